package org.safecharge.plan.internal.scape;

import java.util.BitSet;
import java.util.List;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.StoppedException;
import org.safecharge.plan.internal.lp.Constraint;
import org.safecharge.plan.internal.lp.LinearProgram;
import org.safecharge.plan.internal.lp.Solution;
import org.safecharge.plan.internal.lp.Solvers;

/** Solves a linear program by row generation: a row is added only when a solution violates it. */
final class RowGeneration {
  private static final double FEASIBILITY_TOLERANCE = 1e-10;

  private RowGeneration() {}

  /**
   * The best values from 0 to 1. As soon as the optimum is known to be {@code cutoff} or less, it
   * returns values whose objective is no more than that, and which may violate rows.
   */
  static double[] maximise(
      double[] objective, List<Constraint> rows, double cutoff, Progress progress) {
    LinearProgram program = new LinearProgram();
    double[] values = new double[objective.length];
    for (int column = 0; column < objective.length; column++) {
      program.addVariable(objective[column], 1, false);
      values[column] = objective[column] > 0 ? 1 : 0;
    }
    BitSet added = new BitSet();
    while (objectiveValue(objective, values) > cutoff
        && addViolatedRows(program, rows, values, added)) {
      Solution solution = Solvers.solve(program, progress);
      StoppedException.check(progress);
      if (!solution.isOptimal()) {
        throw new IllegalStateException("no solver could solve a feasible linear program");
      }
      values = solution.values();
    }
    return values;
  }

  static double objectiveValue(double[] objective, double[] values) {
    double sum = 0;
    for (int column = 0; column < objective.length; column++) {
      sum += objective[column] * values[column];
    }
    return sum;
  }

  /** Of the rows whose largest term has the same variable and sign, adds only the most violated. */
  private static boolean addViolatedRows(
      LinearProgram program, List<Constraint> rows, double[] values, BitSet added) {
    double[] violations = new double[2 * values.length];
    int[] worst = new int[violations.length];
    for (int index = 0; index < rows.size(); index++) {
      double violation = rows.get(index).row().dot(values) - rows.get(index).upperBound();
      if (violation > FEASIBILITY_TOLERANCE && !added.get(index)) {
        int slot = slot(rows.get(index).row());
        if (violation > violations[slot]) {
          violations[slot] = violation;
          worst[slot] = index;
        }
      }
    }
    boolean any = false;
    for (int slot = 0; slot < worst.length; slot++) {
      if (violations[slot] > 0) {
        added.set(worst[slot]);
        program.addAtMost(rows.get(worst[slot]).row(), rows.get(worst[slot]).upperBound());
        any = true;
      }
    }
    return any;
  }

  private static int slot(SparseRow row) {
    boolean floor = row.value(0) < 0;
    int chosen = 0;
    for (int entry = 1; entry < row.size(); entry++) {
      if (floor ? row.value(entry) < row.value(chosen) : row.value(entry) > row.value(chosen)) {
        chosen = entry;
      }
    }
    return 2 * row.column(chosen) + (floor ? 1 : 0);
  }
}
