package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.experiment.history.HeightProfile;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;
import org.safecharge.operator.Answer;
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

  /** Both readings are above the survey's bound at their place, and under the certified peak. */
  @ParameterizedTest
  @CsvSource({"22, false", "60, true"})
  void offTheSurveyedHeightOnlyAReadingThatNoEchoExplainsRaisesTheModel(double emr, boolean raises)
      throws Exception {
    String text =
        """
        limit: 150
        height: 1
        model: {alpha: 7.5, beta: 0.02, emrPerPower: 4, range: 10, sector: 60, leakage: 0.3, keepOut: 0.6}
        chargers: [{id: c1, x: 0, y: 0, heading: 0, switch: {device: relays, channel: 0}}]
        nodes: [{id: n1, x: 2, y: 0}]
        meters: [{id: probe, x: 2, y: 1, handheld: true}]
        devices: {relays: {driver: numato, port: /dev/ttyACM0}}
        """;
    try (LightBench bench = new LightBench(BenchFile.parse(text, "bench.yaml"), 1, folder)) {
      bench.answers =
          (prompt, honest) ->
              honest instanceof Answer.Value && bench.step().equals("sweep")
                  ? new Answer.Value(emr, Censoring.EXACT)
                  : honest;
      bench.run(
          """
          steps:
            - survey: {spots: 12}
            - apply: {levels: {c1: 1}}
            - sweep: {grid: [1, 1], x: [1.8, 1.8], y: [0.9, 0.9], peaks: 0, heights: [1.5]}
            - judge
          """);

      Trial trial = bench.history().trials().get(0);
      Certificate certificate = trial.applied().orElseThrow().certificate();
      double boundEmr =
          Exposure.at(trial.safetyModel(), certificate.levels(), new Point(1.8, 0.9)).bound();
      assertThat(emr)
          .isBetween(
              1.25 * boundEmr + 0.05 * certificate.peak().upper(), certificate.peak().upper());
      assertThat(trial.events().contradictions()).hasSize(raises ? 1 : 0);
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
