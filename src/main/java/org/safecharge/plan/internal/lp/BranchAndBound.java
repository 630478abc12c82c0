package org.safecharge.plan.internal.lp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.safecharge.plan.Progress;

/**
 * A depth-first branch and bound on a {@link Tableau}. A plan solves thousands of programs of a few
 * variables, and a library takes longer to set one up than this takes to solve it. It answers as
 * optimal only what duality proves, and leaves the rest to the libraries.
 */
final class BranchAndBound {
  /** Tableau entries to touch before giving up: about the time it takes to load a native solver. */
  private static final long WORK_LIMIT = 1_000_000_000;

  private static final long MAX_ENTRIES = 500_000;
  private static final int MAX_DEPTH = 500;
  private static final double INTEGRALITY_TOLERANCE = 1e-7;
  private static final double ABSOLUTE_GAP = 1e-8;

  private final LinearProgram program;
  private final Progress progress;
  private final Tableau tableau;
  private final double scale;
  private final double[] pseudoCostSums;
  private final int[] branchCounts;
  private Solution best = Solution.NONE;
  private double bestObjective = Double.NEGATIVE_INFINITY;
  private double prunedBound = Double.NEGATIVE_INFINITY;
  private double rootBound = Double.POSITIVE_INFINITY;

  private record Bounds(int column, double lower, double upper) {}

  private BranchAndBound(LinearProgram program, Tableau tableau, Progress progress) {
    this.program = program;
    this.progress = progress;
    this.tableau = tableau;
    this.pseudoCostSums = new double[2 * program.variables.size()];
    this.branchCounts = new int[pseudoCostSums.length];
    this.scale = program.objectiveScale();
  }

  static boolean canSolve(LinearProgram program) {
    long columns = program.variables.size();
    return columns * Math.min(columns, program.constraints.size()) <= MAX_ENTRIES;
  }

  static Solution solve(LinearProgram program, Progress progress) {
    return solve(program, new Tableau(program), progress);
  }

  static Solution solve(LinearProgram program, Tableau tableau, Progress progress) {
    tableau.setWorkLimit(WORK_LIMIT);
    BranchAndBound solver = new BranchAndBound(program, tableau, progress);
    boolean optimal = solver.explore(0, bound -> solver.rootBound = bound) && solver.best.isFound();
    double bound = optimal ? solver.prunedBound : solver.rootBound;
    return new Solution(solver.best.values(), bound * solver.scale, optimal);
  }

  /** False if it gave up before settling everything within the variables' current bounds. */
  private boolean explore(int depth, DoubleConsumer onBound) {
    Tableau.Outcome outcome = tableau.solve();
    if (outcome != Tableau.Outcome.SOLVED) {
      return outcome == Tableau.Outcome.INFEASIBLE;
    }
    double bound = tableau.provenBound();
    onBound.accept(bound);
    if (tryPrune(bound)) {
      return true;
    }
    double[] values = tableau.values();
    int column = branchingColumn(values);
    if (column < 0) {
      updateIncumbent(values);
      return tryPrune(bound);
    }
    if (depth == MAX_DEPTH || progress.shouldStop()) {
      return false;
    }
    List<Bounds> fixed = fixByReducedCost(bound);
    boolean settled = branch(column, values[column], bound, depth);
    fixed.forEach(bounds -> tableau.setBounds(bounds.column, bounds.lower, bounds.upper));
    return settled;
  }

  private boolean branch(int column, double value, double bound, int depth) {
    double lower = tableau.lower(column);
    double upper = tableau.upper(column);
    double below = Math.floor(value);
    boolean settled =
        exploreWithin(new Bounds(column, Math.max(lower, below + 1), upper), value, bound, depth)
            && exploreWithin(
                new Bounds(column, lower, Math.min(upper, below)), value, bound, depth);
    tableau.setBounds(column, lower, upper);
    return settled;
  }

  private boolean exploreWithin(Bounds bounds, double value, double parentBound, int depth) {
    if (bounds.lower > bounds.upper) {
      return true;
    }
    tableau.setBounds(bounds.column, bounds.lower, bounds.upper);
    return explore(depth + 1, bound -> updatePseudoCost(bounds, value, parentBound - bound));
  }

  private void updatePseudoCost(Bounds bounds, double value, double loss) {
    boolean up = bounds.lower > value;
    int index = 2 * bounds.column + (up ? 1 : 0);
    pseudoCostSums[index] += Math.max(0, loss) / (up ? bounds.lower - value : value - bounds.upper);
    branchCounts[index]++;
  }

  /** What a unit step cost the bound on average. An untried branch is assumed to cost a lot. */
  private double pseudoCost(int index) {
    return branchCounts[index] == 0
        ? Math.abs(program.variables.get(index / 2).objective()) / scale + 1e-3
        : pseudoCostSums[index] / branchCounts[index] + 1e-6;
  }

  /** Prunes a subtree with this bound if it cannot beat the incumbent. Returns whether it did. */
  private boolean tryPrune(double bound) {
    boolean prunable =
        best.isFound()
            && bound <= bestObjective + Solvers.GAP * Math.abs(bestObjective) + ABSOLUTE_GAP;
    if (prunable) {
      prunedBound = Math.max(prunedBound, bound);
    }
    return prunable;
  }

  private void updateIncumbent(double[] values) {
    Solution found = program.checked(values, Double.NEGATIVE_INFINITY, true);
    if (found.isFound() && found.bound() / scale > bestObjective) {
      best = found;
      bestObjective = found.bound() / scale;
    }
  }

  private int branchingColumn(double[] values) {
    int chosen = -1;
    double bestScore = 0;
    for (int column = 0; column < values.length; column++) {
      LinearProgram.Variable variable = program.variables.get(column);
      double fraction = Math.abs(values[column] - Math.rint(values[column]));
      double score =
          fraction * (1 - fraction) * pseudoCost(2 * column) * pseudoCost(2 * column + 1);
      if (variable.integer() && fraction > INTEGRALITY_TOLERANCE && score > bestScore) {
        bestScore = score;
        chosen = column;
      }
    }
    return chosen;
  }

  /**
   * Fixes each integer variable that cannot leave its bound without falling under the incumbent.
   */
  private List<Bounds> fixByReducedCost(double bound) {
    List<Bounds> fixed = new ArrayList<>();
    for (int column = 0; column < program.variables.size(); column++) {
      double lower = tableau.lower(column);
      double upper = tableau.upper(column);
      double reduced = tableau.reducedCost(column);
      if (program.variables.get(column).integer()
          && lower < upper
          && tryPrune(bound - Math.abs(reduced))) {
        fixed.add(new Bounds(column, lower, upper));
        double fixedValue = reduced > 0 ? upper : lower;
        tableau.setBounds(column, fixedValue, fixedValue);
      }
    }
    return fixed;
  }
}
