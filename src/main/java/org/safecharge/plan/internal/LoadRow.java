package org.safecharge.plan.internal;

import java.util.Arrays;
import org.safecharge.exposure.internal.SparseRow;

/**
 * What each charger adds at one place, in whole units of which {@link #CAPACITY} make the limit.
 * Whole numbers can be added and taken away millions of times without drift.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read in inner loops.
record LoadRow(int[] chargers, int[] weights) {
  static final int CAPACITY = 1 << 28;

  /** From shares of the limit. They are rounded down, so no safe state overloads the row. */
  static LoadRow of(SparseRow shares) {
    int[] chargers = new int[shares.size()];
    int[] weights = new int[shares.size()];
    for (int entry = 0; entry < chargers.length; entry++) {
      chargers[entry] = shares.column(entry);
      weights[entry] = (int) Math.min(CAPACITY + 1, shares.value(entry) * CAPACITY);
    }
    return new LoadRow(chargers, weights);
  }

  /** A row that only all of these chargers together overload. */
  static LoadRow notAllOf(int[] chargers) {
    int[] weights = new int[chargers.length];
    Arrays.fill(weights, CAPACITY / chargers.length + 1);
    return new LoadRow(chargers, weights);
  }

  long load(boolean[] on) {
    long load = 0;
    for (int entry = 0; entry < chargers.length; entry++) {
      load += on[chargers[entry]] ? weights[entry] : 0;
    }
    return load;
  }
}
