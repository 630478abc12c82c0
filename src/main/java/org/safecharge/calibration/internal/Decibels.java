package org.safecharge.calibration.internal;

/** Converts between power ratios and decibels. */
public final class Decibels {
  private static final double PER_NEPER = 10 / Math.log(10);

  private Decibels() {}

  public static double of(double ratio) {
    return PER_NEPER * Math.log(ratio);
  }

  public static double toRatio(double db) {
    return Math.exp(db / PER_NEPER);
  }
}
