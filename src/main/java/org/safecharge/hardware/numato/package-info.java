/** Numato USB relay boards. */
package org.safecharge.hardware.numato;
