/** Plugs and power strips that run Tasmota. */
package org.safecharge.hardware.tasmota;
