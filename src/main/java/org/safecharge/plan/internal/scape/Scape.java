package org.safecharge.plan.internal.scape;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Region;
import org.safecharge.plan.internal.agents.Round;

/** The (1 − ε) algorithm of Section VI, and the two baselines of Section VII. */
public final class Scape {
  /** Chargers in this column and this row of squares, in every m-grid, are turned off. */
  record Policy(long m, long column, long row) {
    boolean turnsOff(Region square) {
      return Math.floorMod(square.column(), m) == column || Math.floorMod(square.row(), m) == row;
    }

    Region newGrid(Region square) {
      return new Region(
          0, Math.floorDiv(square.column() - column, m), Math.floorDiv(square.row() - row, m));
    }
  }

  /** The most that a square's chargers could give if they were alone. */
  record LocalUtility(int head, Region square, double utility) {}

  private Scape() {}

  /** The side of an m-grid in squares (Eq. 19). */
  public static long gridSide(double epsilon) {
    return (long) Math.ceil(2 * (2 + Math.sqrt(4 - epsilon / 2)) / (epsilon / 2));
  }

  public static Proposal run(Network network) {
    Progress progress = network.progress();
    Drr drr = Drr.run(network, network.terms().epsilon() / 2);
    Squares squares = new Squares(drr, 2 * network.rangeM());
    long m = gridSide(network.terms().epsilon());
    Mail<LocalUtility> utilities =
        network.open(
            Round.toSink(LocalUtility.class),
            squares.heads(),
            (head, outbox) -> outbox.send(Network.SINK, utility(head, progress)));
    Mail<Policy> policies =
        network.round(
            Round.fromSink(Policy.class),
            network.sink(),
            utilities,
            (sink, reports, outbox) -> {
              Policy policy = minLossPolicy(reports, m);
              reports.forEach(report -> outbox.send(report.head(), policy));
            });
    progress.report("solving the m-grids");
    double[] levels =
        squares.planInZones(
            policies,
            (head, policy) ->
                policy.get(0).turnsOff(head.square())
                    ? Map.of()
                    : Map.of(policy.get(0).newGrid(head.square()), head.members()),
            () -> (grid, chargers) -> new Zone(chargers, progress).maximiseUtility(),
            1);
    return drr.proposal(levels).withCount("gridSide", m);
  }

  /** A quarter of each square's own optimum, since no point is reached from over four squares. */
  public static Proposal lightweight(Network network) {
    Drr drr = Drr.run(network, network.terms().epsilon() / 2);
    Squares squares = new Squares(drr, 2 * network.rangeM());
    return drr.proposal(
        squares.planAlone(
            head -> {
              Map<Integer, Double> levels =
                  new Zone(head.members(), network.progress()).maximiseUtility();
              levels.replaceAll((charger, level) -> level / 4);
              return levels;
            }));
  }

  /** The sink raises each charger as far as it can, those that reach the most nodes first. */
  public static Proposal setCover(Network network) {
    Drr drr = Drr.run(network, network.terms().epsilon() / 2);
    Mail<Double> levels =
        network.round(
            Round.fromSink(Double.class),
            network.sink(),
            drr.reportToSink(),
            (sink, chargers, outbox) -> raiseInTurn(chargers, outbox));
    return drr.proposal(network.levels(levels));
  }

  private static void raiseInTurn(List<ChargerReport> chargers, Network.Outbox<Double> outbox) {
    double[] levels = new double[chargers.size()];
    for (ChargerReport charger :
        chargers.stream().sorted(Comparator.comparingInt(c -> -c.links().size())).toList()) {
      double level = charger.links().isEmpty() ? 0 : 1;
      for (SparseRow row : charger.constraints()) {
        double room = 1 - row.dot(levels);
        level = Math.min(level, room < 1e-12 ? 0 : room / row.at(charger.id()));
      }
      levels[charger.id()] = level;
      outbox.send(charger.id(), level);
    }
  }

  static LocalUtility utility(Squares.Head head, Progress progress) {
    Map<Integer, Double> levels = new Zone(head.members(), progress).maximiseUtility();
    double utility =
        head.members().stream()
            .mapToDouble(c -> c.totalGain() * levels.getOrDefault(c.id(), 0.0))
            .sum();
    return new LocalUtility(head.id(), head.square(), utility);
  }

  /** Eq. 12, minimised. */
  static Policy minLossPolicy(List<LocalUtility> reports, long m) {
    Map<Long, Double> columns = new TreeMap<>();
    Map<Long, Double> rows = new TreeMap<>();
    Map<Region, Double> crossings = new HashMap<>();
    for (LocalUtility report : reports) {
      long column = Math.floorMod(report.square().column(), m);
      long row = Math.floorMod(report.square().row(), m);
      columns.merge(column, report.utility(), Double::sum);
      rows.merge(row, report.utility(), Double::sum);
      crossings.merge(new Region(0, column, row), report.utility(), Double::sum);
    }
    addAnEmptyLine(columns, m);
    addAnEmptyLine(rows, m);
    Policy best = new Policy(m, 0, 0);
    double minLoss = Double.POSITIVE_INFINITY;
    for (Map.Entry<Long, Double> column : columns.entrySet()) {
      for (Map.Entry<Long, Double> row : rows.entrySet()) {
        double twice = crossings.getOrDefault(new Region(0, column.getKey(), row.getKey()), 0.0);
        double loss = column.getValue() + row.getValue() - twice;
        if (loss < minLoss) {
          minLoss = loss;
          best = new Policy(m, column.getKey(), row.getKey());
        }
      }
    }
    return best;
  }

  /** Lines with no charger all lose nothing, so one stands for them all. */
  private static void addAnEmptyLine(Map<Long, Double> losses, long m) {
    for (long line = 0; line < m; line++) {
      if (losses.putIfAbsent(line, 0.0) == null) {
        return;
      }
    }
  }
}
