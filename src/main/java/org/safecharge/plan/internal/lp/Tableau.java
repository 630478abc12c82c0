package org.safecharge.plan.internal.lp;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.safecharge.exposure.internal.SparseRow;

/**
 * A dense dual simplex for small programs. Every variable has finite lower and upper bounds, so any
 * basis can be made dual feasible, and a branch and bound can change those bounds and carry on from
 * where it is.
 *
 * <p>Variables are numbered columns first, then one slack for each constraint. Only columns have a
 * stored row; a slack's is worked out when its constraint is broken. So the many constraints that
 * never bind cost a pivot nothing, and constraints can be added between solves.
 */
final class Tableau {
  enum Outcome {
    SOLVED,
    INFEASIBLE,
    GAVE_UP
  }

  private static final double FEASIBILITY_TOLERANCE = 1e-10;
  private static final double MIN_PIVOT = 1e-9;
  private static final double TIE_TOLERANCE = 1e-12;
  private static final double ZERO_TOLERANCE = 1e-15;

  /**
   * Breaks ties between equal objective coefficients, on which the method could otherwise cycle.
   */
  private static final double PERTURBATION = 1e-10;

  /** How many of the most violated variables are compared by the length of their rows. */
  private static final int CANDIDATES = 6;

  private final int columns;
  private final double[] objective;
  private final double[] lower;
  private final double[] upper;
  private final double[] values;

  /** Raising {@code nonbasic[k]} by 1 lowers the basic column j by {@code rows[j][k]}. */
  private final double[][] rows;

  /** The basic columns are the first {@code basicCount} of these. */
  private final int[] basic;

  private final int[] nonbasic;
  private final double[] objectiveRow;
  private final double[] reducedCosts;
  private final double[] ratios;
  private final int[] eligible;
  private final double[] pivotRow;
  private Constraint[] constraints = {};

  /** Each variable's index in {@link #nonbasic}, or -1. */
  private int[] nonbasicIndex;

  private int basicCount;
  private long nonZeros;
  private long workLeft;

  Tableau(LinearProgram program) {
    columns = program.variables.size();
    objective = program.scaledObjective();
    lower = new double[columns];
    upper = new double[columns];
    values = new double[columns];
    rows = new double[columns][];
    basic = new int[columns];
    nonbasic = new int[columns];
    objectiveRow = new double[columns];
    reducedCosts = new double[columns];
    ratios = new double[columns];
    eligible = new int[columns];
    pivotRow = new double[columns];
    for (int column = 0; column < columns; column++) {
      nonbasic[column] = column;
      objectiveRow[column] =
          objective[column] + PERTURBATION * (1 + (column * 0.618033988749895) % 1);
    }
    nonbasicIndex = nonbasic.clone();
    load(program);
  }

  /**
   * Carries on with another program, which needs the same objective and every row that binds now,
   * with any right-hand side. False, with nothing changed, if the program does not qualify.
   */
  boolean tryWarmStart(LinearProgram program) {
    if (!Arrays.equals(objective, program.scaledObjective())) {
      return false;
    }
    Map<SparseRow, Integer> binding = new HashMap<>();
    for (int k = 0; k < columns; k++) {
      if (nonbasic[k] >= columns) {
        binding.put(constraints[nonbasic[k] - columns].row(), k);
      }
    }
    int[] renumbered = nonbasic.clone();
    for (int i = 0; i < program.constraints.size(); i++) {
      Integer k = binding.remove(program.constraints.get(i).row());
      if (k != null) {
        renumbered[k] = columns + i;
      }
    }
    if (!binding.isEmpty()) {
      return false;
    }
    System.arraycopy(renumbered, 0, nonbasic, 0, columns);
    load(program);
    return true;
  }

  private void load(LinearProgram program) {
    constraints = program.constraints.toArray(new Constraint[0]);
    nonZeros = 0;
    for (Constraint constraint : constraints) {
      nonZeros += constraint.row().size();
    }
    nonbasicIndex = new int[columns + constraints.length];
    Arrays.fill(nonbasicIndex, -1);
    for (int k = 0; k < columns; k++) {
      setBounds(k, 0, program.variables.get(k).upperBound());
      nonbasicIndex[nonbasic[k]] = k;
      if (nonbasic[k] >= columns) {
        move(k, -slack(nonbasic[k] - columns));
      }
    }
  }

  /** Sets how many entries it may touch before it gives up. */
  void setWorkLimit(long work) {
    workLeft = work;
  }

  double lower(int column) {
    return lower[column];
  }

  double upper(int column) {
    return upper[column];
  }

  void setBounds(int column, double newLower, double newUpper) {
    lower[column] = newLower;
    upper[column] = newUpper;
  }

  double[] values() {
    return values.clone();
  }

  Outcome solve() {
    for (int k = 0; k < columns; k++) {
      if (nonbasic[k] < columns) {
        move(
            k,
            (objectiveRow[k] > 0 ? upper[nonbasic[k]] : lower[nonbasic[k]]) - values[nonbasic[k]]);
      }
    }
    for (int pivots = 20 * nonbasicIndex.length; pivots >= 0 && workLeft > 0; pivots--) {
      int leaving = chooseLeaving();
      if (leaving < 0) {
        return Outcome.SOLVED;
      }
      double shortfall = shortfall(leaving);
      loadRow(leaving);
      int entering = chooseEntering(shortfall);
      if (entering < 0) {
        return provesInfeasible(leaving, shortfall) ? Outcome.INFEASIBLE : Outcome.GAVE_UP;
      }
      pivot(leaving, entering);
    }
    return Outcome.GAVE_UP;
  }

  /**
   * An upper bound on the scaled objective, by weak duality. It is worked out from the program
   * itself, so it holds whatever rounding has done to the tableau.
   */
  double provenBound() {
    System.arraycopy(objective, 0, reducedCosts, 0, columns);
    return dualValue(objectiveRow, -1);
  }

  /** What a unit of the column adds to the last {@link #provenBound}. */
  double reducedCost(int column) {
    return reducedCosts[column];
  }

  private boolean provesInfeasible(int leaving, double shortfall) {
    Arrays.fill(reducedCosts, 0);
    double own = leaving >= columns ? price(leaving - columns, 1) : 0;
    return own + dualValue(pivotRow, Math.signum(shortfall)) < 0;
  }

  private double dualValue(double[] prices, double sign) {
    double sum = 0;
    for (int k = 0; k < columns; k++) {
      if (nonbasic[k] >= columns && sign * prices[k] > 0) {
        sum += price(nonbasic[k] - columns, sign * prices[k]);
      }
    }
    for (int column = 0; column < columns; column++) {
      sum += reducedCosts[column] * (reducedCosts[column] > 0 ? upper[column] : lower[column]);
    }
    return sum;
  }

  private double price(int constraint, double price) {
    SparseRow row = constraints[constraint].row();
    for (int entry = 0; entry < row.size(); entry++) {
      reducedCosts[row.column(entry)] -= price * row.value(entry);
    }
    return price * constraints[constraint].upperBound();
  }

  private double slack(int constraint) {
    return constraints[constraint].upperBound() - constraints[constraint].row().dot(values);
  }

  /** What must be added to a variable to bring it within its bounds. */
  private double shortfall(int variable) {
    if (variable >= columns) {
      double slack = slack(variable - columns);
      return slack < 0 ? -slack : 0;
    }
    double value = values[variable];
    return value < lower[variable]
        ? lower[variable] - value
        : value > upper[variable] ? upper[variable] - value : 0;
  }

  /** The steepest edge among the few most violated variables; -1 if none is violated. */
  private int chooseLeaving() {
    int[] candidates = new int[CANDIDATES];
    double[] violations = new double[CANDIDATES];
    Arrays.fill(violations, FEASIBILITY_TOLERANCE);
    for (int variable = 0; variable < nonbasicIndex.length; variable++) {
      double violation = nonbasicIndex[variable] < 0 ? Math.abs(shortfall(variable)) : 0;
      int rank = CANDIDATES - 1;
      if (violation > violations[rank]) {
        for (; rank > 0 && violation > violations[rank - 1]; rank--) {
          violations[rank] = violations[rank - 1];
          candidates[rank] = candidates[rank - 1];
        }
        violations[rank] = violation;
        candidates[rank] = variable;
      }
    }
    workLeft -= 4 * nonZeros + 10L * nonbasicIndex.length;
    int chosen = -1;
    double steepest = 0;
    for (int rank = 0;
        rank < CANDIDATES && violations[rank] > Math.max(FEASIBILITY_TOLERANCE, steepest);
        rank++) {
      loadRow(candidates[rank]);
      double steepness = violations[rank] / Math.sqrt(1 + squaredLength(pivotRow));
      if (chosen < 0 || steepness > steepest) {
        steepest = steepness;
        chosen = candidates[rank];
      }
    }
    return chosen;
  }

  /** Puts a basic variable's row in {@link #pivotRow}. */
  private void loadRow(int variable) {
    if (variable < columns) {
      System.arraycopy(rows[variable], 0, pivotRow, 0, columns);
      return;
    }
    Arrays.fill(pivotRow, 0);
    SparseRow row = constraints[variable - columns].row();
    for (int entry = 0; entry < row.size(); entry++) {
      int column = row.column(entry);
      if (nonbasicIndex[column] < 0) {
        subtract(pivotRow, row.value(entry), rows[column]);
      } else {
        pivotRow[nonbasicIndex[column]] += row.value(entry);
      }
    }
  }

  /**
   * The ratio test, which also moves the variables until the shortfall is made up. One that is too
   * small for that is flipped to its other bound.
   */
  private int chooseEntering(double shortfall) {
    double sign = -Math.signum(shortfall);
    int count = findEligible(sign);
    double left = Math.abs(shortfall);
    while (count > 0) {
      int index = minRatioIndex(count);
      int k = eligible[index];
      double span =
          nonbasic[k] < columns
              ? upper[nonbasic[k]] - lower[nonbasic[k]]
              : Double.POSITIVE_INFINITY;
      if (span * Math.abs(pivotRow[k]) >= left - FEASIBILITY_TOLERANCE) {
        move(k, sign * left / pivotRow[k]);
        return k;
      }
      move(k, Math.copySign(span, sign * pivotRow[k]));
      left -= span * Math.abs(pivotRow[k]);
      eligible[index] = eligible[--count];
    }
    return -1;
  }

  /** Lists the nonbasic variables that may enter the basis, with their ratios. Returns how many. */
  private int findEligible(double sign) {
    int count = 0;
    for (int k = 0; k < columns; k++) {
      if (Math.abs(pivotRow[k]) > MIN_PIVOT) {
        double direction = freeDirection(nonbasic[k]);
        double pivot = sign * direction * pivotRow[k];
        if (pivot > 0) {
          ratios[k] = Math.max(0, -direction * objectiveRow[k]) / pivot;
          eligible[count++] = k;
        }
      }
    }
    return count;
  }

  /** 1 for a nonbasic variable that can rise, -1 for one that can fall, and 0 if it is fixed. */
  private double freeDirection(int variable) {
    if (variable >= columns) {
      return 1;
    }
    if (lower[variable] >= upper[variable]) {
      return 0;
    }
    return values[variable] - lower[variable] <= upper[variable] - values[variable] ? 1 : -1;
  }

  /** The least ratio, and among near ties the largest pivot, which loses the least precision. */
  private int minRatioIndex(int count) {
    int best = 0;
    double minRatio = ratios[eligible[0]];
    for (int index = 1; index < count; index++) {
      int k = eligible[index];
      if (ratios[k] <= minRatio + TIE_TOLERANCE
          && (ratios[k] < minRatio - TIE_TOLERANCE
              || Math.abs(pivotRow[k]) > Math.abs(pivotRow[eligible[best]]))) {
        best = index;
        minRatio = Math.min(minRatio, ratios[k]);
      }
    }
    return best;
  }

  private void move(int k, double step) {
    if (step != 0) {
      if (nonbasic[k] < columns) {
        values[nonbasic[k]] += step;
      }
      for (int i = 0; i < basicCount; i++) {
        values[basic[i]] -= rows[basic[i]][k] * step;
      }
    }
  }

  private void pivot(int leaving, int k) {
    double inverse = 1 / pivotRow[k];
    pivotRow[k] = 1;
    for (int other = 0; other < columns; other++) {
      // Rounding would otherwise fill the rows, and make far parts of a group cost each other work.
      pivotRow[other] = Math.abs(pivotRow[other]) > ZERO_TOLERANCE ? pivotRow[other] * inverse : 0;
    }
    int kept = 0;
    for (int i = 0; i < basicCount; i++) {
      if (basic[i] != leaving) {
        eliminate(rows[basic[i]], k);
        basic[kept++] = basic[i];
      }
    }
    basicCount = kept;
    eliminate(objectiveRow, k);
    int entering = nonbasic[k];
    if (entering < columns) {
      rows[entering] = pivotRow.clone();
      basic[basicCount++] = entering;
    }
    nonbasicIndex[entering] = -1;
    nonbasicIndex[leaving] = k;
    nonbasic[k] = leaving;
  }

  private void eliminate(double[] row, int k) {
    double factor = row[k];
    row[k] = 0;
    if (Math.abs(factor) > ZERO_TOLERANCE) {
      subtract(row, factor, pivotRow);
    }
  }

  private void subtract(double[] row, double factor, double[] other) {
    for (int k = 0; k < row.length; k++) {
      row[k] -= factor * other[k];
    }
    workLeft -= columns;
  }

  private static double squaredLength(double[] row) {
    double sum = 0;
    for (double entry : row) {
      sum += entry * entry;
    }
    return sum;
  }
}
