package org.safecharge.plan.budget.internal;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Charger;
import org.safecharge.model.Point;
import org.safecharge.plan.budget.BudgetProblem;
import org.safecharge.plan.budget.Receiver;
import org.safecharge.plan.budget.Stay;

/**
 * What each stay of each node gets from each site. Since quality is a weighted sum over stays, the
 * algorithms need not know whether nodes move.
 */
public final class ReceivedPower {
  private static final long MAX_PAIRS = 50_000_000;
  private static final long MAX_IN_RANGE = 5_000_000;

  final BudgetProblem problem;
  final int sites;
  final int maxLevel;

  /** The budget, in levels. */
  final int budget;

  final double[] demandsMw;
  final double[] weights;

  /** For each site, the stays that it reaches and their power at the highest level. */
  final SparseRow[] reach;

  private final double thresholdMw;

  public ReceivedPower(BudgetProblem problem) {
    this.problem = problem;
    sites = problem.sites().size();
    maxLevel = problem.levels().maxLevel();
    budget =
        Math.min(problem.levels().levelsIn(problem.levels().budget()), sites * maxLevel * maxLevel);
    thresholdMw = problem.levels().thresholdMw() * (1 - 1e-12);
    List<Point> places =
        problem.nodes().stream()
            .flatMap(node -> node.stays().stream())
            .map(Stay::position)
            .toList();
    requireAtMost((long) sites * places.size(), MAX_PAIRS, "pairs of a site and a node's position");
    demandsMw =
        problem.nodes().stream()
            .flatMapToDouble(node -> node.stays().stream().mapToDouble(stay -> node.demandMw()))
            .toArray();
    weights = problem.nodes().stream().flatMapToDouble(ReceivedPower::sharesOfTime).toArray();
    reach = new SparseRow[sites];
    long inRange = 0;
    for (int site = 0; site < sites; site++) {
      reach[site] = reachOf(problem.sites().get(site).charger(), places);
      inRange += reach[site].size();
      requireAtMost(inRange, MAX_IN_RANGE, "pairs of a site and a position in its range");
    }
  }

  private static void requireAtMost(long count, long max, String what) {
    if (count > max) {
      throw new BadInputException(
          "the problem has more than " + max + " " + what + "; use fewer sites, nodes or stays");
    }
  }

  private static DoubleStream sharesOfTime(Receiver node) {
    double total = node.stays().stream().mapToDouble(Stay::duration).sum();
    return node.stays().stream().mapToDouble(stay -> stay.duration() / total);
  }

  private SparseRow reachOf(Charger charger, List<Point> places) {
    double[] powersMw = new double[places.size()];
    for (int stay = 0; stay < powersMw.length; stay++) {
      Point place = places.get(stay);
      double powerMw =
          charger.position().distanceTo(place) > 2 * charger.model().rangeM()
              ? 0
              : charger.powerMw(place);
      powersMw[stay] = powerMw >= thresholdMw ? powerMw : 0;
    }
    return SparseRow.of(powersMw);
  }

  /** What one entry of a site's reach harvests at a level. */
  double powerMw(int site, int entry, int level) {
    double powerMw = reach[site].value(entry) * level / maxLevel;
    return powerMw >= thresholdMw ? powerMw : 0;
  }

  /** The quality gained when a charger at the site goes from one level to another. */
  double gain(double[] receivedMw, int site, int from, int to) {
    double gain = 0;
    for (int entry = 0; entry < reach[site].size(); entry++) {
      int stay = reach[site].column(entry);
      double afterMw = receivedMw[stay] + (powerMw(site, entry, to) - powerMw(site, entry, from));
      gain +=
          weights[stay]
              * (Math.min(afterMw, demandsMw[stay]) - Math.min(receivedMw[stay], demandsMw[stay]));
    }
    return gain;
  }

  void change(double[] receivedMw, int site, int from, int to) {
    for (int entry = 0; entry < reach[site].size(); entry++) {
      receivedMw[reach[site].column(entry)] +=
          powerMw(site, entry, to) - powerMw(site, entry, from);
    }
  }

  double[] receivedMw(int[] levels) {
    double[] receivedMw = new double[weights.length];
    for (int site = 0; site < sites; site++) {
      change(receivedMw, site, 0, levels[site]);
    }
    return receivedMw;
  }

  double quality(int[] levels) {
    double[] receivedMw = receivedMw(levels);
    return IntStream.range(0, weights.length)
        .mapToDouble(stay -> weights[stay] * Math.min(receivedMw[stay], demandsMw[stay]))
        .sum();
  }

  /** Among the sites that pass, the first that loses least by going down a level; or -1. */
  int cheapestToLower(int[] levels, double[] receivedMw, IntPredicate passes) {
    int cheapest = -1;
    double minLoss = Double.POSITIVE_INFINITY;
    for (int site = 0; site < sites; site++) {
      if (levels[site] > 0 && passes.test(site)) {
        double loss = -gain(receivedMw, site, levels[site], levels[site] - 1);
        if (loss < minLoss) {
          minLoss = loss;
          cheapest = site;
        }
      }
    }
    return cheapest;
  }

  /** Moves a site by some levels, in both arrays. */
  void step(int[] levels, double[] receivedMw, int site, int by) {
    change(receivedMw, site, levels[site], levels[site] + by);
    levels[site] += by;
  }
}
