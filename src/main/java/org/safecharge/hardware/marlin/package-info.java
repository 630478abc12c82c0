/** Positioners that run Marlin. */
package org.safecharge.hardware.marlin;
