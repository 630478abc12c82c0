/** The project's own bridge, with relays and attenuators. */
package org.safecharge.hardware.bridge;
