package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.experiment.history.HeightProfile;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;
import org.safecharge.operator.Prompt;

/** A sweep with heights, with the meter carried by hand. */
class HeightSweepTest {
  @TempDir Path folder;

  @Test
  void asksForEachHeightAndReportsTheLayersAndTheWorstAverage() throws Exception {
    BenchSetup setup = LightBench.eightChargers(folder, "(?m)^chargers:", "height: 1\nchargers:");
    try (LightBench bench = new LightBench(setup, 1, folder)) {
      bench.run(
          """
          steps:
            - apply: {levels: {c4: 1}}
            - sweep: {grid: [2, 1], x: [0.4, 1], y: [1.4, 1.4], peaks: 0, heights: [1.7, 1, 150 cm]}
            - judge
          """);

      assertThat(bench.promptsDuring("sweep"))
          .extracting(prompt -> ((Prompt.MoveMeter) prompt).heightM())
          .containsExactly(1.0, 1.5, 1.7, 1.0, 1.5, 1.7);
      Trial trial = bench.history().trials().get(0);
      Judgement judgement = trial.judgement().orElseThrow();
      List<Double> atPeak =
          trial.sweep().subList(0, 3).stream().map(point -> point.emr().value()).toList();
      assertThat(judgement.verdict()).isEqualTo(Verdict.PASS);
      assertThat(judgement.highest().heightM()).isEqualTo(1.0);
      assertThat(atPeak.get(2)).isLessThan(atPeak.get(0) / 2);
      assertThat(judgement.heights().layers())
          .extracting(HeightProfile.Layer::points)
          .containsExactly(2, 2, 2);
      assertThat(judgement.heights().worstAverage().emr())
          .isCloseTo((atPeak.get(0) + atPeak.get(1) + atPeak.get(2)) / 3, within(1e-9));
      Path report = bench.report(folder);
      assertThat(report)
          .content()
          .contains("Measured EMR at a height of 1.5 m", "average over the heights");
      assertThat(Files.readAllLines(report.resolveSibling("sweep-1.csv")).get(0)).contains("z_m");
    }
  }

  @Test
  void aLowAverageDoesNotSaveAHighPeak() {
    Judgement judgement =
        Judgement.of(List.of(at(1.1, 101.0), at(1.5, 10.0), at(1.7, 9.0)), 100, 0);
    assertThat(judgement.verdict()).isEqualTo(Verdict.FAIL);
    assertThat(judgement.heights().worstAverage().emr()).isEqualTo(40);
  }

  @Test
  void aMissingHeightLeavesNoAverage() {
    Judgement judgement = Judgement.of(List.of(at(1.1, 50.0), at(1.5, null)), 100, 0);
    assertThat(judgement.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(judgement.heights().worstAverage()).isNull();
  }

  private static SweepPoint at(double heightM, Double emr) {
    return new SweepPoint(
        new Point(1, 1),
        SweepPoint.Role.GRID,
        emr == null ? null : Observation.exactly(emr),
        heightM);
  }
}
