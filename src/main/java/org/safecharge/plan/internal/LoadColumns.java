package org.safecharge.plan.internal;

import java.util.Arrays;

/** Load rows looked up by charger, in flat arrays for the sake of inner loops. */
final class LoadColumns {
  private final int[][] columns;
  private final int[] lengths;

  LoadColumns(int chargers) {
    columns = new int[chargers][];
    Arrays.fill(columns, new int[0]);
    lengths = new int[chargers];
  }

  void add(int index, LoadRow row) {
    for (int entry = 0; entry < row.chargers().length; entry++) {
      int charger = row.chargers()[entry];
      if (lengths[charger] == columns[charger].length) {
        columns[charger] = Arrays.copyOf(columns[charger], 2 * lengths[charger] + 16);
      }
      columns[charger][lengths[charger]++] = index;
      columns[charger][lengths[charger]++] = row.weights()[entry];
    }
  }

  /** Pairs of a row's index and the charger's weight in that row, up to {@link #length}. */
  int[] of(int charger) {
    return columns[charger];
  }

  int length(int charger) {
    return lengths[charger];
  }
}
