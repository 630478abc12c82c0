/** Fits in amplitude, for rooms with echoes. Not supported API. */
package org.safecharge.calibration.internal.echo;
