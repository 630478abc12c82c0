package org.safecharge.plan.internal.lp;

import java.math.BigDecimal;
import java.util.Arrays;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.integer.IntegerStrategy;
import org.ojalgo.type.context.NumberContext;
import org.safecharge.plan.Progress;

/**
 * Solves a program with ojAlgo, which is pure Java, so it runs anywhere and has nothing to load.
 */
final class OjAlgoSolver {
  static {
    // Otherwise ojAlgo prints a notice on machines for which it has no hardware profile.
    System.setProperty("shut.up.ojAlgo", "true");
  }

  /** ojAlgo's Gomory cuts can cut off the optimum, or even every feasible point. */
  private static final IntegerStrategy.GMICutConfiguration NO_CUTS =
      new IntegerStrategy.GMICutConfiguration()
          .withFractionality(0.5)
          .withViolation(BigDecimal.ZERO);

  private OjAlgoSolver() {}

  static Solution solve(LinearProgram program, Progress progress) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    // One thread, so that ties are broken the same way every time.
    model.options.integer(
        IntegerStrategy.newConfigurable()
            .withParallelism(() -> 1)
            .withGMICutConfiguration(NO_CUTS)
            .withGapTolerance(NumberContext.of(8)));
    double scale = program.objectiveScale();
    for (LinearProgram.Variable variable : program.variables) {
      model
          .addVariable()
          .lower(0)
          .upper(variable.upperBound())
          .weight(variable.objective() / scale)
          .integer(variable.integer());
    }
    for (Constraint constraint : program.constraints) {
      Expression sum = model.addExpression().upper(constraint.upperBound());
      for (int entry = 0; entry < constraint.row().size(); entry++) {
        sum.set(constraint.row().column(entry), constraint.row().value(entry));
      }
    }
    Optimisation.Result result =
        SolverInterrupter.run(model::maximise, () -> model.options.time_abort = 0, progress);
    if (!result.getState().isFeasible()) {
      return Solution.NONE;
    }
    double[] values = new double[program.variables.size()];
    Arrays.setAll(values, result::doubleValue);
    // After an abort, ojAlgo's state and objective cannot be trusted.
    boolean optimal = result.getState().isOptimal() && model.options.time_abort > 0;
    // With integer variables it can call a poorer answer optimal, so that proves no bound.
    boolean proven = optimal && !program.hasIntegerVariables();
    return program.checked(
        values, proven ? result.getValue() * scale : Double.POSITIVE_INFINITY, optimal);
  }
}
