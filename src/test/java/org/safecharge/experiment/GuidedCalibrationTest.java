package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.experiment.history.Events;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.calibration.CalibrationFile;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.operator.Prompt;
import org.safecharge.simulation.field.HiddenTruth;

class GuidedCalibrationTest {
  private static final String CALIBRATE =
      "steps: [ambient, sample: {node: n1}, refit, save: fits/lab.yaml]";
  private static final String[] NO_METERS = {"(?s)meters:.*devices:", "devices:"};

  @TempDir Path folder;

  private Path calibrate(BenchSetup setup, String experiment) throws Exception {
    try (LightBench bench = new LightBench(setup, 4, folder.resolve("data"))) {
      ExperimentRunner.Ending ending = bench.run(experiment);
      assertThat(ending.status()).as(ending.reason()).isEqualTo(RunStatus.COMPLETED);
      assertThat(bench.prompts).last().isEqualTo(new Prompt.MoveNode("n1", new Point(1.2, 1.2)));
      bench.report(folder);
      return bench.report(folder);
    }
  }

  private BenchSetup under(String calibration, String... changes) throws IOException {
    return LightBench.eightChargers(
        folder,
        Stream.concat(Stream.of("\\z", "calibration: " + calibration + "\n"), Stream.of(changes))
            .toArray(String[]::new));
  }

  private static void assertFindsTheTruth(BenchSetup setup) {
    HiddenTruth truth = new HiddenTruth(setup.stated(), 4);
    Bench best = setup.bestFit();
    for (int i = 0; i < 8; i++) {
      Charger charger = best.chargers().get(i);
      Levels alone = Levels.off(8).with(i, 1);
      assertThat(charger.headingDeg())
          .isCloseTo(truth.headingDeg(i), org.assertj.core.data.Offset.offset(1.0));
      Point ahead = charger.pointAt(1, 0);
      assertThat(best.emr(alone, ahead) / truth.chargerEmr(i, ahead)).isBetween(0.95, 1.05);
      assertThat(setup.bench().emr(alone, charger.position()))
          .isGreaterThan(truth.chargerEmr(i, charger.position()));
    }
  }

  @Test
  void savesAMarkedFileThatOnlyASimulationAcceptsAndReplacesNothing() throws Exception {
    Path report = calibrate(LightBench.eightChargers(folder), CALIBRATE);
    assertThat(report.resolveSibling("calibration.html"))
        .content(StandardCharsets.UTF_8)
        .contains("SIMULATED");
    Path file = folder.resolve("fits/lab.simulated.yaml");
    assertThat(file).hasSameBinaryContentAs(report.resolveSibling("calibration.yaml"));
    assertThat(CalibrationFile.read(file).emrPerPower().emrPerPower()).isBetween(0.98, 1.02);
    BenchSetup calibrated = under("fits/lab.simulated.yaml");
    assertFindsTheTruth(calibrated);
    assertThatThrownBy(() -> BenchFile.readWired(calibrated.file()))
        .hasMessageContaining("simulated samples");

    String first = Files.readString(file);
    Path again = calibrate(calibrated, CALIBRATE);
    assertThat(Files.readString(file)).isEqualTo(first);
    assertThat(again.resolveSibling("calibration-used.yaml")).hasSameBinaryContentAs(file);
    assertThat(folder.resolve("fits").toFile().list())
        .containsExactlyInAnyOrder(
            "lab.simulated.yaml",
            "lab.simulated.html",
            "lab-2.simulated.yaml",
            "lab-2.simulated.html");
    assertFindsTheTruth(under("fits/lab-2.simulated.yaml"));
  }

  @Test
  void pairedSamplesCorrectAWrongRatioWithoutChangingTheField() throws Exception {
    BenchSetup wrong =
        LightBench.eightChargers(folder, "alpha: 41.93", "emrPerPower: 2, alpha: 20.965");
    List<RunEvent> events;
    try (LightBench bench =
        new LightBench(LightBench.eightChargers(folder), 4, folder.resolve("data"))) {
      bench.interlock.adopt(wrong.bench(), bench.interlock.modelSource());
      bench.run(CALIBRATE);
      events = bench.history().events().list();
    }
    Bench best = new RunHistory(new Events(events)).bestModel();
    assertThat(best.emrPerPower()).isBetween(0.98, 1.02);
    assertThat(best.chargers().get(0).model().alpha()).isBetween(25.0, 60.0);
  }

  @Test
  void aBenchWithOnlyNodesCalibratesAndFindsDrift() throws Exception {
    calibrate(
        LightBench.eightChargers(folder, NO_METERS), "steps: [sample, refit, save: lab.json]");
    BenchSetup calibrated = under("lab.simulated.json", NO_METERS);
    assertFindsTheTruth(calibrated);
    try (LightBench bench = new LightBench(calibrated, 4, folder.resolve("data"))) {
      bench.room.turn(2, 15);
      bench.room.scale(4, 0);
      assertThat(bench.run("steps: [drift]").reason()).contains("c3 seems turned");
      assertThat(bench.history().warnings())
          .anyMatch(text -> text.contains("c5") && text.contains("may be dead"));
      assertThat(bench.history().nodesAway()).isEmpty();
    }
  }

  @Test
  void aCopyThatCannotBeWrittenCostsNothingElse() throws Exception {
    Files.writeString(folder.resolve("fits"), "in the way");
    Path report =
        calibrate(
            LightBench.eightChargers(folder),
            CALIBRATE.replace("node: n1", "node: n1, angles: []"));
    assertThat(report.resolveSibling("calibration.yaml")).exists();
    assertThat(report).content(StandardCharsets.UTF_8).contains("could not be written");
  }
}
