package org.safecharge.plan.internal.scape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.agents.Member;
import org.safecharge.plan.internal.lp.Constraint;

/** The linear programs of a head, over the chargers that reported to it, with all others off. */
public final class Zone {
  private final List<ChargerReport> chargers;
  private final Subproblem section;
  private final Progress progress;

  public Zone(List<ChargerReport> dossiers, Progress progress) {
    this.progress = progress;
    chargers = dossiers.stream().sorted(Comparator.comparingInt(ChargerReport::id)).toList();
    section =
        new Subproblem(
            chargers.stream().mapToInt(ChargerReport::id).toArray(), constraintsOf(chargers));
  }

  public static Set<SparseRow> constraintsOf(List<ChargerReport> dossiers) {
    Set<SparseRow> rows = new LinkedHashSet<>();
    dossiers.forEach(dossier -> rows.addAll(dossier.constraints()));
    return rows;
  }

  /** The levels, by charger, with the most utility in all. */
  public Map<Integer, Double> maximiseUtility() {
    double[] objective = new double[chargers.size()];
    Arrays.setAll(objective, place -> chargers.get(place).totalGain() * section.maxLevel(place));
    return solve(objective, section.ceilings());
  }

  /** The levels, by charger, with the most for the worst-off of these nodes. */
  public Map<Integer, Double> fairest(BitSet nodes) {
    List<SparseRow> gains = gainsByNode(nodes);
    double utilityScale = gains.stream().mapToDouble(SparseRow::sum).min().orElse(1);
    int minUtilityColumn = chargers.size();
    List<Constraint> rows = new ArrayList<>(section.ceilings());
    gains.forEach(
        row -> rows.add(new Constraint(row.times(-1 / utilityScale).plus(minUtilityColumn, 1), 0)));
    double[] objective = new double[minUtilityColumn + 1];
    objective[minUtilityColumn] = 1;
    return solve(objective, rows);
  }

  /** For each of these nodes that is reached, its utility from each charger at its highest. */
  public List<SparseRow> gainsByNode(BitSet nodes) {
    Map<Integer, SparseRow> rows = new TreeMap<>();
    SparseRow empty = SparseRow.of();
    for (int place = 0; place < chargers.size(); place++) {
      for (Member.Link link : chargers.get(place).links()) {
        if (nodes.get(link.node())) {
          double gain = link.gain() * section.maxLevel(place);
          rows.put(link.node(), rows.getOrDefault(link.node(), empty).plus(place, gain));
        }
      }
    }
    return List.copyOf(rows.values());
  }

  /** The loads of the chargers at their highest, by their place in order of id. */
  public List<SparseRow> loads() {
    return section.ceilings().stream().map(Constraint::row).toList();
  }

  /** The highest level that a charger could have alone. */
  public double maxLevel(int place) {
    return section.maxLevel(place);
  }

  private Map<Integer, Double> solve(double[] objective, List<Constraint> rows) {
    double[] shares = RowGeneration.maximise(objective, rows, Double.NEGATIVE_INFINITY, progress);
    double load = loads().stream().mapToDouble(row -> row.dot(shares)).max().orElse(0);
    // Rounding fits in the room left for the certificate; a solver's tolerance may not.
    double scale = load > 1 + 1e-7 ? 1 / load : 1;
    Map<Integer, Double> levels = new HashMap<>();
    for (int place = 0; place < chargers.size(); place++) {
      ChargerReport charger = chargers.get(place);
      double share = charger.links().isEmpty() ? 0 : scale * shares[place];
      levels.put(charger.id(), share * section.maxLevel(place));
    }
    return levels;
  }
}
