package org.safecharge.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.benchmark.Figure.Outcome;

class RaceTest {
  private static final Answer PEER = new Answer(10, 100, true);

  private static Outcome raced(double seconds, double objective, boolean safe) {
    return new Race(new Answer(seconds, objective, safe), PEER).figure("work", "2×", 2).outcome();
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
            Answer.summary(
                List.of(
                    new Answer(9, 100, true), new Answer(1, 90, true), new Answer(2, 100, false))))
        .isEqualTo(new Answer(2, 90, false));
  }
}
