package org.safecharge.plan.internal.lp;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import java.util.Arrays;
import org.safecharge.plan.Progress;
import org.safecharge.platform.NativeLibraries;

/**
 * Solves large programs with OR-Tools' GLOP and SCIP. Their native library is loaded on first use
 * of this class.
 */
final class OrToolsSolver {
  private static final boolean AVAILABLE = load();

  private OrToolsSolver() {}

  static boolean isAvailable() {
    return AVAILABLE;
  }

  static Solution solve(LinearProgram program, Progress progress) {
    boolean integer = program.hasIntegerVariables();
    MPSolver solver = MPSolver.createSolver(integer ? "SCIP" : "GLOP");
    MPSolverParameters parameters = new MPSolverParameters();
    try {
      if (integer) {
        parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, Solvers.GAP);
        // SCIP would otherwise take Ctrl-C from the process, which must switch the bench off.
        solver.setSolverSpecificParametersAsString("misc/catchctrlc = FALSE");
      }
      MPVariable[] variables = buildModel(program, solver);
      MPSolver.ResultStatus status =
          SolverInterrupter.run(() -> solver.solve(parameters), solver::interruptSolve, progress);
      boolean optimal = status == MPSolver.ResultStatus.OPTIMAL;
      if (!optimal && !(integer && status == MPSolver.ResultStatus.FEASIBLE)) {
        return Solution.NONE;
      }
      double bound = integer ? solver.objective().bestBound() : solver.objective().value();
      double[] values = Arrays.stream(variables).mapToDouble(MPVariable::solutionValue).toArray();
      return program.checked(values, bound * program.objectiveScale(), optimal);
    } finally {
      parameters.delete();
      solver.delete();
    }
  }

  private static MPVariable[] buildModel(LinearProgram program, MPSolver solver) {
    double scale = program.objectiveScale();
    MPVariable[] variables = new MPVariable[program.variables.size()];
    for (int column = 0; column < variables.length; column++) {
      LinearProgram.Variable variable = program.variables.get(column);
      variables[column] = solver.makeVar(0, variable.upperBound(), variable.integer(), "");
      solver.objective().setCoefficient(variables[column], variable.objective() / scale);
    }
    solver.objective().setMaximization();
    for (Constraint constraint : program.constraints) {
      MPConstraint sum = solver.makeConstraint(Double.NEGATIVE_INFINITY, constraint.upperBound());
      for (int entry = 0; entry < constraint.row().size(); entry++) {
        sum.setCoefficient(
            variables[constraint.row().column(entry)], constraint.row().value(entry));
      }
    }
    return variables;
  }

  private static boolean load() {
    try {
      Loader.loadNativeLibraries();
      NativeLibraries.deleteUnpacked("ortools-java[0-9]{10,}");
      // The loader can fail in silence, so make a native call.
      return MPSolver.infinity() > 0;
    } catch (RuntimeException | LinkageError e) {
      return false;
    }
  }
}
