package org.safecharge.study;

import static org.safecharge.study.P3Size.LARGE;
import static org.safecharge.study.P3Size.SMALL;
import static org.safecharge.study.Sweep.OPTIMUM;
import static org.safecharge.study.Sweep.at;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.safecharge.plan.Planners;
import org.safecharge.plan.budget.Allocation;
import org.safecharge.plan.budget.Allocations;
import org.safecharge.plan.budget.BudgetProblem;
import org.safecharge.plan.budget.GridRefinement;
import org.safecharge.plan.budget.Receiver;
import org.safecharge.plan.budget.Reconfiguration;

/** The simulations in Section 6 of the P³ paper. */
final class P3Paper {
  private static final String TCA = "tca";
  private static final String QUALITY = "Charging quality";
  private static final String SITES_USED = "Sites used";
  private static final int TIMED_REPEATS = 10;
  private static final int STAYS = 5;
  private static final int LAYOUTS = 10;

  static final Paper PAPER =
      new Paper(
          "p3",
          "Zhang et al., charger placement and power allocation (P³)",
          List.of(
              "α = 0.64, β = 30, a threshold of 0.01, levels of 50, and demands from 0.02 to 0.03. The paper averages 10 runs.",
              "8 sites, 50 nodes, a budget of 800 and 4 levels in a 300 m square; in Fig. 8, 20 sites, 200 nodes, 3,000 and 6 levels in a 1,000 m square.",
              "In Fig. 10 a node has 5 stays, by random waypoint, or in 10d by random walk. In Fig. 12 half of the turnover leaves and half joins; F is 400 and δ is 0.3.",
              "Figs. 7, 11 and 14 are maps of single examples, whose positions the paper does not list. Ours show TCA on the first layout, and our numbers are means over all layouts.",
              "The budgets of Fig. 7 are the sums of its published levels, 800 and 9,200; its squares are taken to be those of Figs. 6 and 8. The grids of Fig. 14 are our choice.",
              "Fig. 9 is taken to have the settings of Fig. 8. Each time is the shortest of 10 runs on this computer, so this figure alone differs from one run to the next.",
              "The optimum is the default's exact integer program, and random is the paper's RAN."),
          List.of(
              stationary("6a", "Sites", at(6, 7, 8, 9, 10), p -> SMALL.withSites(p.count())),
              stationary("6b", "Nodes", at(30, 40, 50, 60, 70), p -> SMALL.withNodes(p.count())),
              stationary("6c", "Budget", at(600, 700, 800, 900, 1000), p -> SMALL.withBudget(p.x)),
              stationary("6d", "Levels", at(2, 3, 4, 5, 6), p -> SMALL.withMaxLevel(p.count())),
              example("7a", "9 sites and 50 nodes", SMALL.withSites(9), P3Size::on),
              example(
                  "7b", "50 sites and 200 nodes", LARGE.withSites(50).withBudget(9200), P3Size::on),
              stationary("8a", "Sites", at(10, 20, 30, 40, 50), p -> LARGE.withSites(p.count())),
              stationary(
                  "8b", "Nodes", at(100, 150, 200, 250, 300), p -> LARGE.withNodes(p.count())),
              stationary(
                  "8c", "Budget", at(2000, 2500, 3000, 3500, 4000), p -> LARGE.withBudget(p.x)),
              stationary("8d", "Levels", at(4, 5, 6, 7, 8), p -> LARGE.withMaxLevel(p.count())),
              timed("9a", "Sites", at(10, 20, 30, 40, 50), p -> LARGE.withSites(p.count())),
              timed("9b", "Nodes", at(100, 150, 200, 250, 300), p -> LARGE.withNodes(p.count())),
              timed("9c", "Budget", at(2000, 2500, 3000, 3500, 4000), p -> LARGE.withBudget(p.x)),
              timed("9d", "Levels", at(4, 5, 6, 7, 8), p -> LARGE.withMaxLevel(p.count())),
              new Sweep(
                  "10a",
                  "Sites",
                  QUALITY,
                  at(6, 7, 8, 9, 10),
                  LAYOUTS,
                  p -> qualities(p, SMALL.withSites(p.count()).withWaypoints(p.layout, STAYS))),
              new Sweep(
                  "10b",
                  "Nodes",
                  QUALITY,
                  at(30, 40, 50, 60, 70),
                  LAYOUTS,
                  p -> qualities(p, SMALL.withNodes(p.count()).withWaypoints(p.layout, STAYS))),
              new Sweep(
                  "10c",
                  "Stays",
                  QUALITY,
                  at(3, 4, 5, 6, 7),
                  LAYOUTS,
                  p -> qualities(p, SMALL.withWaypoints(p.layout, p.count()))),
              new Sweep(
                  "10d",
                  "Step, as a share of the side",
                  QUALITY,
                  at(0.1, 0.2, 0.3, 0.4, 0.5),
                  LAYOUTS,
                  p -> qualities(p, SMALL.withWalks(p.layout, STAYS, p.x))),
              example(
                  "11a",
                  "Random waypoint",
                  SMALL,
                  (size, layout) -> size.withWaypoints(layout, STAYS)),
              example(
                  "11b",
                  "Random walk",
                  SMALL,
                  (size, layout) -> size.withWalks(layout, STAYS, 0.2)),
              new Sweep(
                  "12a",
                  "Turnover δ",
                  QUALITY,
                  at(0.1, 0.2, 0.3, 0.4, 0.5),
                  LAYOUTS,
                  p -> reconfigure(p, p.x, 400)),
              new Sweep(
                  "12b",
                  "Allowed cost F",
                  QUALITY,
                  at(200, 300, 400, 500, 600),
                  LAYOUTS,
                  p -> reconfigure(p, 0.3, p.x)),
              new Sweep("13", "Grid side G", QUALITY, Sweep.ONCE, LAYOUTS, P3Paper::grids),
              gridExample("14a", 2),
              gridExample("14b", 4),
              gridExample("14c", 6),
              gridExample("14d", 8)),
          List.of(
              new Claim(
                  "6", "TCA under the optimum, at most", "4.5%", m -> m.maxShortfall(TCA, OPTIMUM)),
              new Claim("6", "TCA under the optimum", "2.0%", m -> m.meanShortfall(TCA, OPTIMUM)),
              new Claim("6", "RAN's share of TCA", "64.4%", m -> m.meanShare("random", TCA)),
              new Claim("7a", "Quality", "0.77", m -> m.mean(QUALITY)),
              new Claim("7a", "Sites used", "6", m -> m.mean(SITES_USED)),
              new Claim("7b", "Quality", "3.34", m -> m.mean(QUALITY)),
              new Claim("7b", "Sites used", "35", m -> m.mean(SITES_USED)),
              new Claim(
                  "10",
                  "TCA under the optimum, at most",
                  "4.4%",
                  m -> m.maxShortfall(TCA, OPTIMUM)),
              new Claim("10", "TCA under the optimum", "3.5%", m -> m.meanShortfall(TCA, OPTIMUM)),
              new Claim("11", "Sites used", "5", m -> m.mean(SITES_USED)),
              new Claim(
                  "12",
                  "IAA under the optimum, at most",
                  "5.0%",
                  m -> m.maxShortfall("iaa", OPTIMUM))));

  private P3Paper() {}

  private static Sweep stationary(
      String figure, String xLabel, List<Double> settings, Function<SweepRun, P3Size> size) {
    return new Sweep(
        figure,
        xLabel,
        QUALITY,
        settings,
        LAYOUTS,
        probe -> qualities(probe, size.apply(probe).on(probe.layout)));
  }

  private static void qualities(SweepRun probe, BudgetProblem problem) {
    for (String algorithm : List.of(Planners.DEFAULT, TCA, "fla", "random")) {
      probe.put(Sweep.seriesOf(algorithm), allocate(probe, problem, algorithm).objective());
    }
  }

  private static Sweep timed(
      String figure, String xLabel, List<Double> settings, Function<SweepRun, P3Size> size) {
    return new Sweep(
        figure,
        xLabel,
        "Running time (ms)",
        settings,
        LAYOUTS,
        probe -> times(probe, size.apply(probe).on(probe.layout)));
  }

  /** The shortest time is the one least disturbed by the compiler and by other work. */
  private static void times(SweepRun probe, BudgetProblem problem) {
    for (String algorithm : List.of(TCA, "fla", "random")) {
      long shortestNs = Long.MAX_VALUE;
      for (int i = 0; i < TIMED_REPEATS; i++) {
        long startNs = System.nanoTime();
        allocate(probe, problem, algorithm);
        shortestNs = Math.min(shortestNs, System.nanoTime() - startNs);
      }
      probe.put(algorithm, shortestNs / 1e6);
    }
  }

  private static Sweep gridExample(String figure, int cellsPerSide) {
    return example(
        figure,
        "A grid with G = " + cellsPerSide,
        SMALL,
        (size, layout) -> size.withGrid(layout, cellsPerSide));
  }

  private static Sweep example(
      String figure, String what, P3Size size, BiFunction<P3Size, Layout, BudgetProblem> problem) {
    return Sweep.ofMap(
        figure,
        what,
        LAYOUTS,
        probe -> {
          Allocation allocation = allocate(probe, problem.apply(size, probe.layout), TCA);
          probe.put(QUALITY, allocation.objective());
          probe.put(
              SITES_USED, (double) allocation.levels().stream().filter(level -> level > 0).count());
          probe.putMap(() -> AllocationMap.draw(what, size, allocation));
        });
  }

  private static Allocation allocate(SweepRun probe, BudgetProblem problem, String algorithm) {
    return Allocations.allocate(problem, algorithm, probe.layout.algorithmSeed(), probe.progress);
  }

  private static void reconfigure(SweepRun probe, double turnover, double maxCost) {
    int moved = (int) Math.round(turnover * SMALL.nodes());
    int leaving = moved / 2;
    List<Receiver> all = SMALL.withNodes(SMALL.nodes() + moved - leaving).on(probe.layout).nodes();
    Reconfiguration change =
        new Reconfiguration(
            all.stream().limit(leaving).map(Receiver::id).collect(Collectors.toSet()),
            all.subList(SMALL.nodes(), all.size()),
            null,
            maxCost,
            0);
    for (String algorithm : Allocations.RECONFIGURING_ALGORITHMS) {
      probe.put(
          Sweep.seriesOf(algorithm),
          Allocations.reconfigure(
                  SMALL.on(probe.layout),
                  change,
                  algorithm,
                  probe.layout.algorithmSeed(),
                  probe.progress)
              .allocation()
              .objective());
    }
  }

  private static void grids(SweepRun probe) {
    GridRefinement grid = new GridRefinement(SMALL.area(), SMALL.model(), -1, 12);
    List<Double> objectives =
        Allocations.refine(SMALL.on(probe.layout), grid, TCA, 0, probe.progress).objectives();
    for (int i = 0; i < objectives.size(); i++) {
      probe.put(TCA, i + 1, objectives.get(i));
    }
  }
}
