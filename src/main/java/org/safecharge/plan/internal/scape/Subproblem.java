package org.safecharge.plan.internal.scape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.internal.lp.Constraint;

/**
 * Constraints as they bear on some chargers, with all the others off. Its variables are shares of
 * the highest level that each could have alone, which keeps programs well scaled under any limit.
 */
final class Subproblem {
  private final double[] maxLevels;
  private final List<Constraint> ceilings = new ArrayList<>();

  /** The chargers must be in rising order. */
  Subproblem(int[] chargers, Collection<SparseRow> rows) {
    maxLevels = new double[chargers.length];
    Arrays.fill(maxLevels, 1);
    int[] places = new int[chargers.length];
    double[] loads = new double[chargers.length];
    List<SparseRow> binding = new ArrayList<>();
    for (SparseRow row : rows) {
      int size = 0;
      double total = 0;
      int place = 0;
      for (int entry = 0; entry < row.size(); entry++) {
        while (place < chargers.length && chargers[place] < row.column(entry)) {
          place++;
        }
        if (place < chargers.length && chargers[place] == row.column(entry)) {
          places[size] = place;
          loads[size++] = row.value(entry);
          total += row.value(entry);
          if (row.value(entry) * maxLevels[place] > 1) {
            maxLevels[place] = 1 / row.value(entry);
          }
        }
      }
      if (total > 1) {
        binding.add(new SparseRow(Arrays.copyOf(places, size), Arrays.copyOf(loads, size)));
      }
    }
    boolean capped = Arrays.stream(maxLevels).anyMatch(level -> level < 1);
    binding.forEach(row -> ceilings.add(new Constraint(capped ? row.weighted(maxLevels) : row, 1)));
  }

  double maxLevel(int place) {
    return maxLevels[place];
  }

  List<Constraint> ceilings() {
    return ceilings;
  }
}
