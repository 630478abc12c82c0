package org.safecharge.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  @Test
  void oneAlgorithmRunningOutOfTimeLeavesTheOthersTheirOwn() {
    ComparedProblem contest =
        new ComparedProblem(
            "toy",
            "utility",
            List.of("slow", "quick"),
            (algorithm, progress) -> {
              while (algorithm.equals("slow") && !progress.shouldStop()) {
                Thread.onSpinWait();
              }
              return new ComparedProblem.Answer(
                  progress.shouldStop() ? 1 : 2, null, null, Map.of(), List.of());
            });

    Comparison comparison =
        Comparison.run(
            contest,
            () -> {
              AtomicInteger asked = new AtomicInteger();
              return () -> asked.incrementAndGet() > 3;
            });

    assertThat(comparison.rows())
        .extracting(Comparison.Row::status)
        .containsExactly(Comparison.Status.STOPPED, Comparison.Status.DONE);
    assertThat(comparison.rows().get(0).runs()).isEqualTo(1);
    assertThat(comparison.rows().get(1).runs()).isGreaterThan(1);
    assertThat(comparison.best()).hasValue(2);
    assertThat(comparison.bound()).isEmpty();
  }
}
