package org.safecharge.benchmark.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.benchmark.harness.BenchmarkResult.Outcome;

class SpeedComparisonTest {
  private static final SolverResult PEER = new SolverResult(10, 100, true);

  private static Outcome raced(double seconds, double objective, boolean safe) {
    return new SpeedComparison(new SolverResult(seconds, objective, safe), PEER)
        .figure("work", "2×", 2)
        .outcome();
  }

  @Test
  void speedCountsOnlyWithASafeAndNearlyOptimalAnswer() {
    assertThat(raced(5, 99.95, true)).isEqualTo(Outcome.MET);
    assertThat(raced(6, 100, true)).isEqualTo(Outcome.MISSED);
    assertThat(raced(1, 99.8, true)).isEqualTo(Outcome.MISSED);
    assertThat(raced(1, 100, false)).isEqualTo(Outcome.MISSED);
  }

  @Test
  void aSummaryHasTheMedianTimeAndTheWorstAnswer() {
    assertThat(
            SolverResult.summary(
                List.of(
                    new SolverResult(9, 100, true),
                    new SolverResult(1, 90, true),
                    new SolverResult(2, 100, false))))
        .isEqualTo(new SolverResult(2, 90, false));
  }
}
