package org.safecharge.plan.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which chargers are on, and the room that this leaves at each place known to matter. It is the
 * working state of a local search, for one thread.
 */
final class Packing {
  private static final int[] NONE = {};

  private final double[] utilities;
  private final int[] usefulBestFirst;
  private final boolean[] on;
  private double utility;

  private final List<LoadRow> rows = new ArrayList<>();
  private int[] room = new int[64];

  private final LoadColumns columns;

  /** Where in its column each charger last failed to fit. It will most likely fail there again. */
  private final int[] lastBlocked;

  private final int[][] neighbours;
  private final boolean[] neighboursStale;

  /** Everything starts off. A charger with no utility stays off. */
  Packing(double[] utilities) {
    int size = utilities.length;
    this.utilities = utilities;
    usefulBestFirst =
        IntStream.range(0, size)
            .filter(charger -> utilities[charger] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(charger -> -utilities[charger]))
            .mapToInt(Integer::intValue)
            .toArray();
    on = new boolean[size];
    columns = new LoadColumns(size);
    neighbours = new int[size][];
    Arrays.fill(neighbours, NONE);
    lastBlocked = new int[size];
    neighboursStale = new boolean[size];
  }

  int size() {
    return on.length;
  }

  double utility() {
    return utility;
  }

  double utility(int charger) {
    return utilities[charger];
  }

  boolean isOn(int charger) {
    return on[charger];
  }

  boolean[] state() {
    return on.clone();
  }

  /** The chargers that share a row with any other. The rest can simply be on. */
  int[] contested() {
    return Arrays.stream(usefulBestFirst).filter(c -> columns.length(c) > 0).toArray();
  }

  boolean overloads(LoadRow row) {
    return row.load(on) > LoadRow.CAPACITY;
  }

  /** Adds a row, after switching off the least useful of its chargers until it holds. */
  void add(LoadRow row) {
    while (overloads(row)) {
      int worst = -1;
      for (int charger : row.chargers()) {
        if (on[charger] && (worst < 0 || utilities[charger] < utilities[worst])) {
          worst = charger;
        }
      }
      toggle(worst);
    }
    int index = rows.size();
    rows.add(row);
    if (index == room.length) {
      room = Arrays.copyOf(room, 2 * index);
    }
    room[index] = (int) (LoadRow.CAPACITY - row.load(on));
    columns.add(index, row);
    for (int charger : row.chargers()) {
      neighboursStale[charger] = true;
    }
  }

  /** Switches a charger on or off, whether or not it fits. */
  void toggle(int charger) {
    int sign = on[charger] ? -1 : 1;
    on[charger] = !on[charger];
    utility += sign * utilities[charger];
    int[] column = columns.of(charger);
    for (int at = 0, end = columns.length(charger); at < end; at += 2) {
      room[column[at]] -= sign * column[at + 1];
    }
  }

  /** Whether a charger that is off could come on. */
  boolean fits(int charger) {
    int[] column = columns.of(charger);
    int last = lastBlocked[charger];
    if (column.length > 0 && room[column[last]] < column[last + 1]) {
      return false;
    }
    int blocked = nextBlocked(charger, 0);
    lastBlocked[charger] = Math.max(0, blocked);
    return blocked < 0;
  }

  /** The first position from this one on in a charger's column that has no room for it, or -1. */
  int nextBlocked(int charger, int from) {
    int[] column = columns.of(charger);
    for (int at = from, end = columns.length(charger); at < end; at += 2) {
      if (room[column[at]] < column[at + 1]) {
        return at;
      }
    }
    return -1;
  }

  /** The chargers of the row at a position that {@link #nextBlocked} gave. */
  int[] chargersAt(int charger, int position) {
    return rows.get(columns.of(charger)[position]).chargers();
  }

  /** Takes on as much of a state as fits, the most useful chargers first. */
  void moveTo(boolean[] wanted) {
    for (int charger : usefulBestFirst) {
      if (on[charger] && !wanted[charger]) {
        toggle(charger);
      }
    }
    for (int charger : usefulBestFirst) {
      if (!on[charger] && wanted[charger] && fits(charger)) {
        toggle(charger);
      }
    }
  }

  /** Switches on every charger that fits, the most useful first. */
  void fill() {
    for (int charger : usefulBestFirst) {
      if (!on[charger] && fits(charger)) {
        toggle(charger);
      }
    }
  }

  /** The other chargers that share a row with this one. */
  int[] neighbours(int charger) {
    if (neighboursStale[charger]) {
      findNeighbours(charger);
    }
    return neighbours[charger];
  }

  private void findNeighbours(int charger) {
    boolean[] seen = new boolean[on.length];
    seen[charger] = true;
    int[] found = new int[on.length];
    int count = 0;
    for (int at = 0; at < columns.length(charger); at += 2) {
      for (int other : chargersAt(charger, at)) {
        if (!seen[other]) {
          seen[other] = true;
          found[count++] = other;
        }
      }
    }
    neighbours[charger] = Arrays.copyOf(found, count);
    neighboursStale[charger] = false;
  }
}
