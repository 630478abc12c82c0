package org.safecharge.study;

import static org.safecharge.study.Sweep.OPTIMUM;
import static org.safecharge.study.Sweep.at;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.safecharge.model.Area;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;
import org.safecharge.plan.Planners;
import org.safecharge.plan.budget.Allocations;
import org.safecharge.plan.budget.BudgetProblem;
import org.safecharge.plan.budget.GridRefinement;
import org.safecharge.plan.budget.PowerLevels;
import org.safecharge.plan.budget.Receiver;
import org.safecharge.plan.budget.Reconfiguration;
import org.safecharge.plan.budget.Stay;
import org.safecharge.plan.budget.Trajectories;

/** The simulations in Section 6 of the P³ paper. */
final class P3Paper {
  private static final String TCA = "tca";
  private static final String QUALITY = "Charging quality";
  private static final int STAYS = 5;
  private static final int LAYOUTS = 10;

  private record Size(int sites, int nodes, double budget, int maxLevel, double sideM) {
    Size withSites(SweepRun probe) {
      return new Size(probe.count(), nodes, budget, maxLevel, sideM);
    }

    Size withNodes(int count) {
      return new Size(sites, count, budget, maxLevel, sideM);
    }

    Size withBudget(SweepRun probe) {
      return new Size(sites, nodes, probe.x, maxLevel, sideM);
    }

    Size withMaxLevel(SweepRun probe) {
      return new Size(sites, nodes, budget, probe.count(), sideM);
    }

    Area area() {
      return new Area(0, sideM, 0, sideM);
    }

    PowerLevels levels() {
      return new PowerLevels(50, maxLevel, budget, 0.01);
    }

    ChargerModel model() {
      return levels().disc(0.64, 30);
    }

    BudgetProblem on(Layout layout) {
      RandomGenerator demands = layout.random(Layout.Part.DEMANDS);
      return BudgetProblem.of(
          levels(),
          layout.chargers(sites, sideM, model()),
          layout.nodes(nodes, sideM).stream()
              .map(node -> Receiver.at(node.id(), node.position(), demands.nextDouble(0.02, 0.03)))
              .toList());
    }
  }

  private static final Size SMALL = new Size(8, 50, 800, 4, 300);
  private static final Size LARGE = new Size(20, 200, 3000, 6, 1000);

  static final Paper PAPER =
      new Paper(
          "p3",
          "Zhang et al., charger placement and power allocation (P³)",
          List.of(
              "α = 0.64, β = 30, a threshold of 0.01, levels of 50, and demands from 0.02 to 0.03. The paper averages 10 runs.",
              "8 sites, 50 nodes, a budget of 800 and 4 levels in a 300 m square; in Fig. 8, 20 sites, 200 nodes, 3,000 and 6 levels in a 1,000 m square.",
              "In Fig. 10 a node has 5 stays, by random waypoint, or in 10d by random walk. In Fig. 12 half of the turnover leaves and half joins; F is 400 and δ is 0.3.",
              "The optimum is the default's exact integer program, and random is the paper's RAN."),
          List.of(
              stationary("6a", "Sites", at(6, 7, 8, 9, 10), SMALL::withSites),
              stationary("6b", "Nodes", at(30, 40, 50, 60, 70), p -> SMALL.withNodes(p.count())),
              stationary("6c", "Budget", at(600, 700, 800, 900, 1000), SMALL::withBudget),
              stationary("6d", "Levels", at(2, 3, 4, 5, 6), SMALL::withMaxLevel),
              stationary("8a", "Sites", at(10, 20, 30, 40, 50), LARGE::withSites),
              stationary(
                  "8b", "Nodes", at(100, 150, 200, 250, 300), p -> LARGE.withNodes(p.count())),
              stationary("8c", "Budget", at(2000, 2500, 3000, 3500, 4000), LARGE::withBudget),
              stationary("8d", "Levels", at(4, 5, 6, 7, 8), LARGE::withMaxLevel),
              new Sweep(
                  "10a",
                  "Sites",
                  QUALITY,
                  at(6, 7, 8, 9, 10),
                  LAYOUTS,
                  p -> waypoints(p, SMALL.withSites(p), STAYS)),
              new Sweep(
                  "10b",
                  "Nodes",
                  QUALITY,
                  at(30, 40, 50, 60, 70),
                  LAYOUTS,
                  p -> waypoints(p, SMALL.withNodes(p.count()), STAYS)),
              new Sweep(
                  "10c",
                  "Stays",
                  QUALITY,
                  at(3, 4, 5, 6, 7),
                  LAYOUTS,
                  p -> waypoints(p, SMALL, p.count())),
              new Sweep(
                  "10d",
                  "Step, as a share of the side",
                  QUALITY,
                  at(0.1, 0.2, 0.3, 0.4, 0.5),
                  LAYOUTS,
                  p ->
                      mobile(
                          p,
                          SMALL,
                          (start, random) ->
                              Trajectories.randomWalk(
                                  start, SMALL.area(), STAYS, p.x * SMALL.sideM, random))),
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
              new Sweep("13", "Grid side G", QUALITY, Sweep.ONCE, LAYOUTS, P3Paper::grids)),
          List.of(
              new Claim(
                  "6", "TCA under the optimum, at most", "4.5%", m -> m.maxShortfall(TCA, OPTIMUM)),
              new Claim("6", "TCA under the optimum", "2.0%", m -> m.meanShortfall(TCA, OPTIMUM)),
              new Claim("6", "RAN's share of TCA", "64.4%", m -> m.meanShare("random", TCA)),
              new Claim(
                  "10",
                  "TCA under the optimum, at most",
                  "4.4%",
                  m -> m.maxShortfall(TCA, OPTIMUM)),
              new Claim("10", "TCA under the optimum", "3.5%", m -> m.meanShortfall(TCA, OPTIMUM)),
              new Claim(
                  "12",
                  "IAA under the optimum, at most",
                  "5.0%",
                  m -> m.maxShortfall("iaa", OPTIMUM))));

  private P3Paper() {}

  private static Sweep stationary(
      String figure, String xLabel, List<Double> settings, Function<SweepRun, Size> size) {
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
      probe.put(
          Sweep.seriesOf(algorithm),
          Allocations.allocate(problem, algorithm, probe.layout.algorithmSeed(), probe.progress)
              .objective());
    }
  }

  private static void waypoints(SweepRun probe, Size size, int stays) {
    mobile(
        probe,
        size,
        (start, random) -> Trajectories.randomWaypoint(start, size.area(), stays, random));
  }

  private static void mobile(
      SweepRun probe, Size size, BiFunction<Point, RandomGenerator, List<Stay>> moves) {
    BudgetProblem problem = size.on(probe.layout);
    RandomGenerator random = probe.layout.random(Layout.Part.MOVES);
    qualities(
        probe,
        problem.withNodes(
            problem.nodes().stream()
                .map(node -> node.withStays(moves.apply(node.position(), random)))
                .toList()));
  }

  private static void reconfigure(SweepRun probe, double turnover, double maxCost) {
    int moved = (int) Math.round(turnover * SMALL.nodes);
    int leaving = moved / 2;
    List<Receiver> all = SMALL.withNodes(SMALL.nodes + moved - leaving).on(probe.layout).nodes();
    Reconfiguration change =
        new Reconfiguration(
            all.stream().limit(leaving).map(Receiver::id).collect(Collectors.toSet()),
            all.subList(SMALL.nodes, all.size()),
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
