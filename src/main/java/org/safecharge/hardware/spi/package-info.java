/** What a driver implements, and what it is given. See docs/contributing.md. */
package org.safecharge.hardware.spi;
