package org.safecharge.exposure.internal;

import java.util.Arrays;

/**
 * Each charger's power at full level, at one place: what is expected, and the margin by which its
 * bound lies above that. Different chargers' echoes are independent, so margins add as a root sum
 * of squares.
 */
public final class Powers {
  final double[] expected;
  final double[] margins;

  Powers(int chargers) {
    expected = new double[chargers];
    margins = new double[chargers];
  }

  public double expected(int charger) {
    return expected[charger];
  }

  public double margin(int charger) {
    return margins[charger];
  }

  public double expected(double[] levels) {
    double sum = 0;
    for (int i = 0; i < levels.length; i++) {
      sum += levels[i] * expected[i];
    }
    return sum;
  }

  public double margin(double[] levels) {
    double squares = 0;
    for (int i = 0; i < levels.length; i++) {
      double margin = levels[i] * margins[i];
      squares += margin * margin;
    }
    return Math.sqrt(squares);
  }

  public double bound(double[] levels) {
    return expected(levels) + margin(levels);
  }

  /** The place {@code fraction} of the way to another. */
  Powers towards(Powers other, double fraction) {
    Powers between = new Powers(expected.length);
    for (int i = 0; i < expected.length; i++) {
      between.expected[i] = expected[i] + fraction * (other.expected[i] - expected[i]);
      between.margins[i] = margins[i] + fraction * (other.margins[i] - margins[i]);
    }
    return between;
  }

  void clear() {
    Arrays.fill(expected, 0);
    Arrays.fill(margins, 0);
  }

  void raiseTo(Powers other) {
    for (int i = 0; i < expected.length; i++) {
      expected[i] = Math.max(expected[i], other.expected[i]);
      margins[i] = Math.max(margins[i], other.margins[i]);
    }
  }
}
