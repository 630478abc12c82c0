package org.safecharge.plan.internal.lp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.SparseRow;

/**
 * A linear or mixed-integer program: maximise a weighted sum of variables, each from 0 to its upper
 * bound, under linear constraints.
 */
public final class LinearProgram {
  record Variable(double objective, double upperBound, boolean integer) {}

  final List<Variable> variables = new ArrayList<>();
  final List<Constraint> constraints = new ArrayList<>();

  /** Returns the new variable's column. Its upper bound must be finite. */
  public int addVariable(double objective, double upperBound, boolean integer) {
    variables.add(new Variable(objective, upperBound, integer));
    return variables.size() - 1;
  }

  /** Solvers' tolerances are absolute, so scale the row to have its terms near 1. */
  public void addAtMost(SparseRow row, double upperBound) {
    constraints.add(new Constraint(row, upperBound));
  }

  /**
   * For a program with no negative terms: raises variables to their upper bounds while they fit, in
   * order of objective coefficient for the capacity that they use.
   */
  public double[] packGreedily() {
    int size = variables.size();
    double[] columnWeights = new double[size];
    List<List<Integer>> rowsByColumn = new ArrayList<>();
    variables.forEach(variable -> rowsByColumn.add(new ArrayList<>()));
    for (int index = 0; index < constraints.size(); index++) {
      SparseRow row = constraints.get(index).row();
      for (int entry = 0; entry < row.size(); entry++) {
        columnWeights[row.column(entry)] += row.value(entry) / constraints.get(index).upperBound();
        rowsByColumn.get(row.column(entry)).add(index);
      }
    }
    double[] values = new double[size];
    List<Integer> order =
        IntStream.range(0, size)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    i -> -variables.get(i).objective / Math.sqrt(1 + columnWeights[i])))
            .toList();
    for (int column : order) {
      values[column] = variables.get(column).upperBound;
      for (int index : rowsByColumn.get(column)) {
        if (constraints.get(index).row().dot(values) > constraints.get(index).upperBound()) {
          values[column] = 0;
          break;
        }
      }
    }
    return values;
  }

  double objectiveValue(Solution solution) {
    return IntStream.range(0, variables.size())
        .mapToDouble(i -> variables.get(i).objective * solution.value(i))
        .sum();
  }

  boolean hasIntegerVariables() {
    return variables.stream().anyMatch(Variable::integer);
  }

  /** What to divide the objective by, for the sake of solvers' absolute tolerances. */
  double objectiveScale() {
    double maxMagnitude = 0;
    for (Variable variable : variables) {
      maxMagnitude = Math.max(maxMagnitude, Math.abs(variable.objective));
    }
    return maxMagnitude > 0 ? maxMagnitude : 1;
  }

  double[] scaledObjective() {
    double scale = objectiveScale();
    double[] coefficients = new double[variables.size()];
    for (int column = 0; column < coefficients.length; column++) {
      coefficients[column] = variables.get(column).objective / scale;
    }
    return coefficients;
  }

  /** A solver's answer with its rounding removed, or no answer if it does not meet the program. */
  Solution checked(double[] raw, double bound, boolean optimal) {
    double[] values = new double[variables.size()];
    double objectiveValue = 0;
    for (int column = 0; column < values.length; column++) {
      Variable variable = variables.get(column);
      double value = variable.integer ? Math.rint(raw[column]) : raw[column];
      values[column] =
          value <= 0 ? 0 : value > variable.upperBound * (1 - 1e-11) ? variable.upperBound : value;
      objectiveValue += variable.objective * values[column];
    }
    for (Constraint constraint : constraints) {
      if (!(constraint.row().dot(values)
          <= constraint.upperBound() + 1e-5 * (1 + Math.abs(constraint.upperBound())))) {
        return Solution.NONE;
      }
    }
    return new Solution(values, Math.max(bound, objectiveValue), optimal);
  }
}
