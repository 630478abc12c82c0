package org.safecharge.plan.internal.lp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.Progress;

class SolversTest {
  @Property(tries = 150, seed = "1")
  void theSolversAgree(@ForAll long seed, @ForAll boolean whole) {
    LinearProgram program = randomProgram(new Random(seed), whole);
    Solution small = BranchAndBound.solve(program, Progress.NONE);
    double objective = program.objectiveValue(small);
    assertThat(small.isOptimal()).isTrue();
    assertThat(small.bound()).isBetween(objective - 1e-9, objective + 1e-5);

    Solution fallback = OjAlgoSolver.solve(program, Progress.NONE);
    if (whole) {
      assertThat(program.objectiveValue(fallback)).isLessThan(objective + 1e-5);
      assertThat(fallback.bound()).isInfinite();
    } else {
      assertReaches(program, fallback, objective);
    }
    if (OrToolsSolver.isAvailable()) {
      assertReaches(program, OrToolsSolver.solve(program, Progress.NONE), objective);
    }
  }

  private static void assertReaches(LinearProgram program, Solution solution, double objective) {
    assertThat(solution.isOptimal()).isTrue();
    assertThat(program.objectiveValue(solution)).isBetween(objective - 1e-5, objective + 1e-5);
    assertThat(solution.bound()).isBetween(objective - 1e-5, objective + 1e-5);
  }

  @Test
  void anInfeasibleProgramHasNoSolution() {
    LinearProgram program = new LinearProgram();
    program.addVariable(1, 1, false);
    program.addAtMost(SparseRow.of(-1), -2);

    assertThat(Solvers.solve(program, Progress.NONE).isFound()).isFalse();
  }

  private static LinearProgram randomProgram(Random random, boolean whole) {
    LinearProgram program = new LinearProgram();
    int columns = random.nextInt(2, 12);
    for (int column = 0; column < columns; column++) {
      program.addVariable(random.nextInt(-1, 6), random.nextInt(1, 4), whole && column > 0);
    }
    for (int row = random.nextInt(1, 10); row > 0; row--) {
      program.addAtMost(
          SparseRow.of(random.ints(columns, -1, 5).asDoubleStream().toArray()), random.nextInt(12));
    }
    return program;
  }
}
