/** Fits and envelopes in dB. Not supported API: public only so that the product can reach it. */
package org.safecharge.calibration.internal;
