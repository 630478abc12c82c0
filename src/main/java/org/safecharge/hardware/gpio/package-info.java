/** Relays on a Raspberry Pi's pins. */
package org.safecharge.hardware.gpio;
