package org.safecharge.calibration.internal;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;

/**
 * The standard normal distribution function Φ, tabulated because a fit evaluates it for every
 * censored sample.
 */
final class NormalTail {
  private static final double MIN_Z = -20;
  private static final double MAX_Z = 8;
  private static final int KNOTS_PER_UNIT = 32;
  private static final int KNOTS = (int) ((MAX_Z - MIN_Z) * KNOTS_PER_UNIT) + 2;
  private static final double[] LOG_CDF = tabulate(z -> Math.log(cdf(z)));
  private static final double[] HAZARD = tabulate(NormalTail::exactHazard);
  private static final double[] HAZARD_SLOPE =
      tabulate(z -> -exactHazard(z) * (exactHazard(z) + z));

  private NormalTail() {}

  static double logCdf(double z) {
    if (z >= MAX_Z) {
      return 0;
    }
    return z > MIN_Z ? interpolate(LOG_CDF, HAZARD, z) : logDensity(z) - Math.log(hazard(z));
  }

  /** The slope of {@link #logCdf}. */
  static double hazard(double z) {
    if (z >= MAX_Z) {
      return 0;
    }
    return z > MIN_Z ? interpolate(HAZARD, HAZARD_SLOPE, z) : -z - 1 / z;
  }

  /**
   * Cubic Hermite interpolation. Evenly spaced knots avoid the search that slows a library's
   * spline.
   */
  private static double interpolate(double[] values, double[] slopes, double z) {
    double position = (z - MIN_Z) * KNOTS_PER_UNIT;
    int knot = (int) position;
    double t = position - knot;
    double rise = values[knot + 1] - values[knot];
    double startBend = slopes[knot] / KNOTS_PER_UNIT - rise;
    double endBend = rise - slopes[knot + 1] / KNOTS_PER_UNIT;
    return values[knot] + t * (rise + (1 - t) * ((1 - t) * startBend + t * endBend));
  }

  private static double cdf(double z) {
    return Erf.erfc(-z / Math.sqrt(2)) / 2;
  }

  private static double exactHazard(double z) {
    return Math.exp(logDensity(z)) / cdf(z);
  }

  private static double logDensity(double z) {
    return -(z * z + Math.log(2 * Math.PI)) / 2;
  }

  private static double[] tabulate(DoubleUnaryOperator function) {
    return IntStream.range(0, KNOTS)
        .mapToDouble(knot -> function.applyAsDouble(MIN_Z + (double) knot / KNOTS_PER_UNIT))
        .toArray();
  }
}
