/** Modbus RTU relay boards. */
package org.safecharge.hardware.modbus;
