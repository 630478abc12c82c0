/** Tables of samples, and the calibration files that are fitted from them. */
package org.safecharge.files.calibration;
