package org.safecharge.plan.internal.lp;

import org.jspecify.annotations.Nullable;
import org.safecharge.plan.Progress;

/**
 * Solves one program after another, each from where the last ended if it only gained constraints or
 * changed their right-hand sides. For one thread at a time.
 */
public final class WarmSolver {
  private @Nullable Tableau tableau;

  public Solution solve(LinearProgram program, Progress progress) {
    Solution first = Solution.NONE;
    if (BranchAndBound.canSolve(program)) {
      Tableau start =
          tableau != null && tableau.tryWarmStart(program) ? tableau : new Tableau(program);
      first = BranchAndBound.solve(program, start, progress);
      tableau = first.isOptimal() ? start : null;
    }
    return Solvers.fallBackIfUnsolved(program, first, progress);
  }
}
