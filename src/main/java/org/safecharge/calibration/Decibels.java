package org.safecharge.calibration;

/** Converts between power ratios and decibels. */
final class Decibels {
  private static final double PER_NEPER = 10 / Math.log(10);

  private Decibels() {}

  static double of(double ratio) {
    return PER_NEPER * Math.log(ratio);
  }

  static double toRatio(double db) {
    return Math.exp(db / PER_NEPER);
  }
}
