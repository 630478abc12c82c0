/** Shelly plugs and relays of the second generation and later. */
package org.safecharge.hardware.shelly;
