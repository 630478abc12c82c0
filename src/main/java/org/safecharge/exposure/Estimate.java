package org.safecharge.exposure;

/**
 * The chargers' EMR at one place, without the ambient field. Under a sector model the two values
 * are the same.
 *
 * @param expected what a meter should read there
 * @param bound the most that a certificate allows for there
 */
public record Estimate(double expected, double bound) {}
