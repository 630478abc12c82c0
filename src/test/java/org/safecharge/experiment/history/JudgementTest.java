package org.safecharge.experiment.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;

class JudgementTest {
  private static SweepPoint read(double x, double emr, Censoring censoring) {
    return new SweepPoint(
        new Point(x, 0), SweepPoint.Role.GRID, new Observation(emr, censoring, 1, 0));
  }

  private static final SweepPoint LOW = read(0, 10, Censoring.EXACT);
  private static final SweepPoint HOLE =
      new SweepPoint(new Point(9, 9), SweepPoint.Role.GRID, null);

  @Test
  void passesAtTheLimitUnlessTheMeterIsUncertain() {
    List<SweepPoint> sweep = List.of(LOW, read(1, 100, Censoring.EXACT));
    assertThat(Judgement.of(sweep, 100, 0).verdict()).isEqualTo(Verdict.PASS);
    assertThat(Judgement.of(sweep, 100, 0).highest().point().x()).isEqualTo(1);
    assertThat(Judgement.of(sweep, 100, 0.01).verdict()).isEqualTo(Verdict.FAIL);
  }

  @Test
  void aHoleNeverPassesAndNeverHidesAFailure() {
    assertThat(Judgement.of(List.of(LOW, HOLE), 100, 0).verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(Judgement.of(List.of(LOW, HOLE), 5, 0).verdict()).isEqualTo(Verdict.FAIL);
    assertThat(Judgement.of(List.of(), 100, 0).verdict()).isEqualTo(Verdict.INCOMPLETE);
  }

  @Test
  void anOverRangeReadingNeverPasses() {
    List<SweepPoint> sweep = List.of(LOW, read(1, 50, Censoring.AT_LEAST));
    assertThat(Judgement.of(sweep, 100, 0).verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(Judgement.of(sweep, 40, 0).verdict()).isEqualTo(Verdict.FAIL);
  }

  @Test
  void anExcludedPointIsListedAndIsNoHole() {
    Judgement judgement =
        Judgement.of(
            List.of(LOW, new SweepPoint(new Point(2, 2), SweepPoint.Role.EXCLUDED, null)), 100, 0);
    assertThat(judgement.verdict()).isEqualTo(Verdict.PASS);
    assertThat(judgement.excluded()).containsExactly(new Point(2, 2));
    assertThat(judgement.points()).isEqualTo(1);
  }
}
