package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.lp.LinearProgram;
import org.safecharge.plan.internal.lp.Solution;
import org.safecharge.plan.internal.lp.Solvers;

/**
 * Solves PESA's knapsack. The paper's dynamic program is exponential in the number of constraints,
 * so the integer solver takes its place, given only the constraints that turn out to bind. It gets
 * all the items of a small knapsack, and of a large one those that a local search found best.
 */
final class PesaKnapsack {
  private static final int CORE_ITEMS = 80;
  private static final int WORK_PER_BRANCH = 100_000;
  private static final int MAX_ROUNDS = 60;
  private static final int REBUILDS_PER_ITEM = 10;
  private static final double SKIP_PROBABILITY = 0.3;

  /** {@code proven} says that no choice of items is better. */
  record Packing(List<Pose> poses, boolean proven) {}

  private final PlacementContext ground;
  private final PesaLoad load;
  private final int items;
  private final SplittableRandom random;
  private final Progress progress;
  private final List<Integer> promising = new ArrayList<>();
  private List<Integer> best = List.of();

  PesaKnapsack(PlacementContext ground, PesaGrid grid, SplittableRandom random, Progress progress) {
    this.ground = ground;
    this.random = random;
    this.progress = progress;
    load = new PesaLoad(ground, grid);
    items = grid.items.size();
  }

  /** Call with counts that rise: each search starts from the last answer. */
  Packing solve(int count, long work) {
    if (items == 0) {
      return new Packing(List.of(), true);
    }
    load.setChosen(best);
    fill(count, 0, 0);
    keepIfBest();
    boolean proven = totalUtility(best) >= count * load.pose(0).utility() * (1 - 1e-12);
    if (!proven) {
      rebuild(count, work);
      List<Integer> core =
          items <= CORE_ITEMS
              ? IntStream.range(0, items).boxed().toList()
              : promising.stream().distinct().limit(CORE_ITEMS).toList();
      proven = solveExactly(core, count, work / WORK_PER_BRANCH) && core.size() == items;
    }
    return new Packing(best.stream().map(load::pose).toList(), proven);
  }

  /** Takes out a few neighbours and refills greedily, over and over. */
  private void rebuild(int count, long work) {
    long startWork = load.work();
    for (long round = 0;
        round < (long) REBUILDS_PER_ITEM * items && !load.chosen.isEmpty();
        round++) {
      double left = 1 - (double) (load.work() - startWork) / (double) work;
      if (left <= 0 || progress.shouldStop()) {
        return;
      }
      List<Integer> before = new ArrayList<>(load.chosen);
      Pose centre = load.pose(before.get(random.nextInt(before.size())));
      before.sort(
          Comparator.comparingDouble(item -> load.pose(item).distanceTo(centre.x(), centre.y())));
      before.subList(0, 1 + random.nextInt(Math.min(5, before.size()))).forEach(load::remove);
      fill(count, (int) (items * random.nextDouble() * random.nextDouble()), SKIP_PROBABILITY);
      fill(count, 0, 0);
      double acceptableLoss =
          0.2 * left * random.nextDouble() * totalUtility(before) / before.size();
      if (totalUtility(load.chosen) < totalUtility(before) - acceptableLoss) {
        load.setChosen(before);
      }
      keepIfBest();
    }
  }

  /** With a chance to skip, it adds one item at most. */
  private void fill(int count, int firstItem, double skip) {
    for (int item = firstItem; item < items && load.chosen.size() < count; item++) {
      while (load.chosen.size() < count && load.fits(item) && random.nextDouble() >= skip) {
        load.add(item);
        if (skip > 0) {
          return;
        }
      }
    }
  }

  private void keepIfBest() {
    if (totalUtility(load.chosen) > totalUtility(best) * (1 + 1e-12)) {
      best = List.copyOf(load.chosen);
      promising.addAll(0, best);
    }
  }

  private double totalUtility(List<Integer> chosen) {
    return chosen.stream().mapToDouble(item -> load.pose(item).utility()).sum();
  }

  /** True if the best choice among the core's items was found and proven. */
  private boolean solveExactly(List<Integer> core, int count, long branches) {
    LinearProgram program = new LinearProgram();
    core.forEach(
        item ->
            program.addVariable(
                load.pose(item).utility(), ground.problem.minSpacingM() > 0 ? 1 : count, true));
    program.addAtMost(row(core, item -> 1), count);
    AtomicLong left = new AtomicLong(branches);
    Progress counted = () -> left.decrementAndGet() < 0 || progress.shouldStop();
    for (int round = 0; round < MAX_ROUNDS && !counted.shouldStop(); round++) {
      Solution solution = Solvers.solve(program, counted);
      if (!solution.isFound()) {
        return false;
      }
      List<Integer> chosen = new ArrayList<>();
      for (int column = 0; column < core.size(); column++) {
        chosen.addAll(Collections.nCopies((int) solution.value(column), core.get(column)));
      }
      load.setChosen(chosen);
      if (!cutOffBreaches(program, core)) {
        keepIfBest();
        return solution.isOptimal();
      }
    }
    return false;
  }

  private boolean cutOffBreaches(LinearProgram program, List<Integer> core) {
    int[] squares =
        load.chosen.stream()
            .mapToInt(load::worstSquare)
            .filter(square -> square >= 0)
            .distinct()
            .toArray();
    for (int square : squares) {
      program.addAtMost(row(core, item -> load.weight(item, square)), 1);
    }
    boolean breached = squares.length > 0;
    for (int first : load.chosen) {
      for (int second : load.chosen) {
        if (first < second && ground.areTooClose(load.pose(first), load.pose(second))) {
          program.addAtMost(row(core, item -> item == first || item == second ? 1 : 0), 1);
          breached = true;
        }
      }
    }
    return breached;
  }

  private static SparseRow row(List<Integer> core, IntToDoubleFunction weight) {
    return SparseRow.of(core.stream().mapToDouble(weight::applyAsDouble).toArray());
  }
}
