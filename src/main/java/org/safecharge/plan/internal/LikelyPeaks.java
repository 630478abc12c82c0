package org.safecharge.plan.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.plan.Progress;

/**
 * Places where EMR often peaks: where two chargers' rims cross, and midway between them. Trying a
 * state at these is far quicker than a proof, and finds most of what a proof would.
 */
final class LikelyPeaks {
  /** Bounds the time and memory. What is left out is found by the proofs. */
  private static final int MAX_ENTRIES = 2_000_000;

  /** Keeps a crossing inside both rims in spite of rounding. */
  private static final double INSIDE = 1 - 1e-9;

  private final List<LoadRow> rows = new ArrayList<>();
  private final LoadColumns columns;
  private final EmrField field;
  private final double[] usable;
  private final double perPower;
  private long entries;

  /** A surveyed bound has no rims, so it gives no places. */
  LikelyPeaks(Bench bench, EmrField field, double[] usable, Progress progress) {
    this.field = field;
    this.usable = usable;
    perPower = bench.emrPerPower() / bench.limit().allowedEmr();
    columns = new LoadColumns(usable.length);
    if (bench.hasSurvey()) {
      return;
    }
    List<Charger> westFirst = new ArrayList<>();
    double maxRangeM = 0;
    for (int i = 0; i < usable.length; i++) {
      if (usable[i] > 0) {
        westFirst.add(bench.chargers().get(i));
        maxRangeM = Math.max(maxRangeM, bench.chargers().get(i).model().rangeM());
      }
    }
    westFirst.sort(Comparator.comparingDouble(charger -> charger.position().x()));
    for (int i = 0; i < westFirst.size() && entries < MAX_ENTRIES && !progress.shouldStop(); i++) {
      Charger first = westFirst.get(i);
      double maxX = first.position().x() + 2 * maxRangeM;
      for (int j = i + 1; j < westFirst.size() && westFirst.get(j).position().x() <= maxX; j++) {
        addPair(first, westFirst.get(j));
      }
    }
  }

  /** The loads that one packing puts on these places. For one thread. */
  final class Watch {
    private final Packing packing;
    private final boolean[] counted = new boolean[usable.length];
    private final long[] loads = new long[rows.size()];

    Watch(Packing packing) {
      this.packing = packing;
    }

    /** Gives the packing the places that it overloads, which lowers it. False if there is none. */
    boolean enforce() {
      for (int charger = 0; charger < counted.length; charger++) {
        if (counted[charger] != packing.isOn(charger)) {
          recount(charger);
        }
      }
      boolean found = false;
      for (int index = 0; index < loads.length; index++) {
        if (loads[index] > LoadRow.CAPACITY && packing.overloads(rows.get(index))) {
          packing.add(rows.get(index));
          found = true;
        }
      }
      return found;
    }

    private void recount(int charger) {
      counted[charger] = !counted[charger];
      long sign = counted[charger] ? 1 : -1;
      int[] column = columns.of(charger);
      for (int at = 0, end = columns.length(charger); at < end; at += 2) {
        loads[column[at]] += sign * column[at + 1];
      }
    }
  }

  private void addPair(Charger first, Charger second) {
    double x = first.position().x();
    double y = first.position().y();
    double dx = second.position().x() - x;
    double dy = second.position().y() - y;
    double squared = dx * dx + dy * dy;
    double firstM = first.model().rangeM() * INSIDE;
    double secondM = second.model().rangeM() * INSIDE;
    if (squared > (firstM + secondM) * (firstM + secondM)) {
      return;
    }
    add(x + dx / 2, y + dy / 2);
    // Both are in units of the distance between the chargers.
    double along = (firstM * firstM - secondM * secondM + squared) / (2 * squared);
    double across = Math.sqrt(firstM * firstM / squared - along * along);
    if (Double.isFinite(across)) {
      add(x + along * dx - across * dy, y + along * dy + across * dx);
      add(x + along * dx + across * dy, y + along * dy - across * dx);
    }
  }

  private void add(double x, double y) {
    SparseRow shares = field.tangentAt(x, y, usable, perPower).weighted(usable);
    entries += shares.size();
    if (shares.sum() > 1) {
      LoadRow row = LoadRow.of(shares);
      columns.add(rows.size(), row);
      rows.add(row);
    }
  }
}
