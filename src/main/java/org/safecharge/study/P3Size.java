package org.safecharge.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.safecharge.model.Area;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;
import org.safecharge.plan.budget.BudgetProblem;
import org.safecharge.plan.budget.PowerLevels;
import org.safecharge.plan.budget.Receiver;
import org.safecharge.plan.budget.Stay;
import org.safecharge.plan.budget.Trajectories;

/** The dimensions of one of the P³ paper's random problems. */
record P3Size(int sites, int nodes, double budget, int maxLevel, double sideM) {
  static final P3Size SMALL = new P3Size(8, 50, 800, 4, 300);
  static final P3Size LARGE = new P3Size(20, 200, 3000, 6, 1000);

  private static final double ALPHA = 0.64;
  private static final double BETA_M = 30;

  P3Size withSites(int count) {
    return new P3Size(count, nodes, budget, maxLevel, sideM);
  }

  P3Size withNodes(int count) {
    return new P3Size(sites, count, budget, maxLevel, sideM);
  }

  P3Size withBudget(double power) {
    return new P3Size(sites, nodes, power, maxLevel, sideM);
  }

  P3Size withMaxLevel(int level) {
    return new P3Size(sites, nodes, budget, level, sideM);
  }

  Area area() {
    return new Area(0, sideM, 0, sideM);
  }

  PowerLevels levels() {
    return new PowerLevels(50, maxLevel, budget, 0.01);
  }

  /** A charger at the highest level. */
  ChargerModel model() {
    return levels().disc(ALPHA, BETA_M);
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

  /** With nodes that move from where {@link #on(Layout)} puts them. */
  private BudgetProblem on(Layout layout, BiFunction<Point, RandomGenerator, List<Stay>> moves) {
    BudgetProblem problem = on(layout);
    RandomGenerator random = layout.random(Layout.Part.MOVES);
    return problem.withNodes(
        problem.nodes().stream()
            .map(node -> node.withStays(moves.apply(node.position(), random)))
            .toList());
  }

  BudgetProblem withWaypoints(Layout layout, int stays) {
    return on(layout, (start, random) -> Trajectories.randomWaypoint(start, area(), stays, random));
  }

  /** {@code stepShare} is the length of a step as a share of the square's side. */
  BudgetProblem withWalks(Layout layout, int stays, double stepShare) {
    return on(
        layout,
        (start, random) ->
            Trajectories.randomWalk(start, area(), stays, stepShare * sideM, random));
  }

  /** With the centres of a square grid's cells in place of the random sites. */
  BudgetProblem withGrid(Layout layout, int cellsPerSide) {
    double cellM = sideM / cellsPerSide;
    List<Charger> centres = new ArrayList<>();
    for (int row = 0; row < cellsPerSide; row++) {
      for (int column = 0; column < cellsPerSide; column++) {
        Point centre = new Point((column + 0.5) * cellM, (row + 0.5) * cellM);
        centres.add(new Charger("c" + (centres.size() + 1), centre, 0, model()));
      }
    }
    return BudgetProblem.of(levels(), centres, on(layout).nodes());
  }
}
