/**
 * The true field of a simulated room. It shares no code with the calibration or the certificates.
 */
package org.safecharge.simulation.field;
