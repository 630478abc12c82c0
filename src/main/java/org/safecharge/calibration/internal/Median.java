package org.safecharge.calibration.internal;

import org.hipparchus.util.KthSelector;

/** Finds a median by selection, without sorting. */
public final class Median {
  private Median() {}

  /** NaN if there are no values. Reorders them. */
  public static double of(double[] values) {
    if (values.length == 0) {
      return Double.NaN;
    }
    KthSelector selector = new KthSelector();
    return (selector.select(values, null, (values.length - 1) / 2)
            + selector.select(values, null, values.length / 2))
        / 2;
  }
}
