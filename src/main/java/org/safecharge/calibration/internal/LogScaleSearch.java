package org.safecharge.calibration.internal;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;

/** Searches over one positive number, on a logarithmic scale. */
final class LogScaleSearch {
  private static final int SCAN_STEPS = 16;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;
  private static final double TOLERANCE = 1e-7;

  private LogScaleSearch() {}

  /** The point {@code fraction} of the way from one number to another. */
  static double interpolate(double from, double to, double fraction) {
    return from * Math.pow(to / from, fraction);
  }

  /** Where the cost is least; exactly {@code low} or {@code high} if it is least there. */
  static double minimum(DoubleUnaryOperator cost, double low, double high) {
    DoubleUnaryOperator costAt =
        step -> cost.applyAsDouble(interpolate(low, high, step / SCAN_STEPS));
    int best = 0;
    double minCost = Double.POSITIVE_INFINITY;
    for (int step = 0; step <= SCAN_STEPS; step++) {
      double value = costAt.applyAsDouble(step);
      if (value < minCost) {
        minCost = value;
        best = step;
      }
    }
    double fraction =
        goldenSection(costAt, Math.max(0, best - 1), Math.min(SCAN_STEPS, best + 1)) / SCAN_STEPS;
    if (fraction < 100 * TOLERANCE) {
      return low;
    }
    return fraction > 1 - 100 * TOLERANCE ? high : interpolate(low, high, fraction);
  }

  private static double goldenSection(DoubleUnaryOperator cost, double from, double to) {
    double inner = from + GOLDEN * (to - from);
    double innerCost = cost.applyAsDouble(inner);
    while (Math.abs(to - from) > TOLERANCE) {
      double probe = to + GOLDEN * (from - to);
      double probeCost = cost.applyAsDouble(probe);
      if (probeCost < innerCost) {
        to = inner;
        inner = probe;
        innerCost = probeCost;
      } else {
        from = to;
        to = probe;
      }
    }
    return inner;
  }

  /** How far one can go from {@code start} towards {@code end} before the excess is positive. */
  static double lastInside(DoubleUnaryOperator excess, double start, double end) {
    if (excess.applyAsDouble(end) <= 0) {
      return end;
    }
    if (excess.applyAsDouble(start) >= 0) {
      return start;
    }
    double fraction =
        new BrentSolver(1e-12, 1e-10, 0)
            .solve(1000, at -> excess.applyAsDouble(interpolate(start, end, at)), 0, 1);
    return interpolate(start, end, fraction);
  }
}
