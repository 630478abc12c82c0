package org.safecharge.plan.internal.lp;

import org.safecharge.plan.Progress;

/** Solves a program with the built-in solver, and falls back on a library where that fails. */
public final class Solvers {
  /** How near, as a fraction, an answer must be to its bound to count as optimal. */
  public static final double GAP = 1e-7;

  private Solvers() {}

  public static Solution solve(LinearProgram program, Progress progress) {
    return new WarmSolver().solve(program, progress);
  }

  /** Hands a program to a library if the first attempt did not settle it. */
  static Solution fallBackIfUnsolved(LinearProgram program, Solution first, Progress progress) {
    if (first.isOptimal() || progress.shouldStop()) {
      return first;
    }
    Solution second =
        OrToolsSolver.isAvailable()
            ? OrToolsSolver.solve(program, progress)
            : OjAlgoSolver.solve(program, progress);
    boolean secondIsBetter =
        (second.isOptimal() && !program.hasIntegerVariables())
            || !first.isFound()
            || (second.isFound() && program.objectiveValue(second) > program.objectiveValue(first));
    return new Solution(
        (secondIsBetter ? second : first).values(),
        Math.min(first.bound(), second.bound()),
        second.isOptimal());
  }
}
