/** Positioners that run Grbl, FluidNC or grblHAL. */
package org.safecharge.hardware.grbl;
