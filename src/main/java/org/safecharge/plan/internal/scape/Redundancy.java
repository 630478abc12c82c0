package org.safecharge.plan.internal.scape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.StoppedException;

/**
 * Section V's test for redundant constraints. A constraint is a row of loads, by rising charger,
 * whose sum at the chargers' levels may be 1 at most.
 */
public final class Redundancy {
  private static final double MAX_IMPLIED_LOAD = 1 + 1e-9;

  private Redundancy() {}

  /** The centralised version: both stages, with every constraint in view. */
  public static Set<SparseRow> reduce(Collection<SparseRow> rows, Progress progress) {
    List<SparseRow> sifted = sift(rows, progress);
    return needed(sifted, sifted, progress);
  }

  /** Drops trivial rows, and those that heavier rows imply. Some redundant ones may remain. */
  static List<SparseRow> sift(Collection<SparseRow> rows, Progress progress) {
    List<SparseRow> kept = new ArrayList<>();
    List<SparseRow> heaviestFirst =
        rows.stream().distinct().sorted(Comparator.comparingDouble(row -> -row.sum())).toList();
    for (SparseRow row : heaviestFirst) {
      if (!isImplied(row, kept, progress)) {
        kept.add(row);
      }
    }
    return kept;
  }

  /** The rows that the rest of the pool does not imply. */
  static Set<SparseRow> needed(
      Collection<SparseRow> rows, Collection<SparseRow> pool, Progress progress) {
    Set<SparseRow> needed = new LinkedHashSet<>();
    for (SparseRow row : rows) {
      // Skip rows that this one dominates, or two nearly equal rows would drop each other.
      List<SparseRow> others = pool.stream().filter(other -> !covers(row, other)).toList();
      if (!isImplied(row, others, progress)) {
        needed.add(row);
      }
    }
    return needed;
  }

  /** Maximises the row under the others. Chargers outside it only take room, so they stay off. */
  private static boolean isImplied(SparseRow row, List<SparseRow> others, Progress progress) {
    StoppedException.check(progress);
    if (row.sum() <= MAX_IMPLIED_LOAD || others.stream().anyMatch(other -> covers(other, row))) {
      return true;
    }
    int[] chargers = new int[row.size()];
    Arrays.setAll(chargers, row::column);
    Subproblem section = new Subproblem(chargers, others);
    double[] objective = new double[chargers.length];
    Arrays.setAll(objective, place -> row.value(place) * section.maxLevel(place));
    double[] best =
        RowGeneration.maximise(objective, section.ceilings(), MAX_IMPLIED_LOAD, progress);
    return RowGeneration.objectiveValue(objective, best) <= MAX_IMPLIED_LOAD;
  }

  private static boolean covers(SparseRow high, SparseRow low) {
    int at = 0;
    for (int entry = 0; entry < low.size(); entry++) {
      while (at < high.size() && high.column(at) < low.column(entry)) {
        at++;
      }
      if (at == high.size()
          || high.column(at) != low.column(entry)
          || high.value(at) < low.value(entry)) {
        return false;
      }
    }
    return true;
  }
}
