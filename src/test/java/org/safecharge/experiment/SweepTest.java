package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.Exposure;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.SafetyEvent;

class SweepTest {
  private static final String CALIBRATED =
      "steps: [ambient, sample, refit, plan: adjustable, apply, measure, sweep: {%s}, judge]";

  private static final String UNCALIBRATED = "steps: [plan: adjustable, apply, sweep: {%s}, judge]";

  @TempDir Path folder;

  private LightBench bench(long seed, String... changes) throws Exception {
    return new LightBench(LightBench.eightChargers(folder, changes), seed, folder.resolve("data"));
  }

  private static List<Point> points(Trial trial, SweepPoint.Role role) {
    return trial.sweep().stream()
        .filter(point -> point.role() == role)
        .map(SweepPoint::point)
        .toList();
  }

  @Test
  void peaksFollowTheGridAndFindWhatItMisses() throws Exception {
    try (LightBench bench = bench(1)) {
      assertThat(
              bench
                  .run(CALIBRATED.formatted("grid: [4, 4], x: [0.3, 2.1], y: [0.3, 2.1]"))
                  .verdict())
          .isEqualTo(Verdict.PASS);
      Trial trial = bench.history().trials().get(0);
      assertThat(trial.sweep().subList(0, 16))
          .allMatch(point -> point.role() == SweepPoint.Role.GRID);
      SweepPoint highest = trial.judgement().orElseThrow().highest();
      assertThat(highest.role()).isEqualTo(SweepPoint.Role.PEAK);
      assertThat(highest.emr().value()).isGreaterThan(0.95 * bench.room.highestTruePeak());
    }
  }

  @Test
  void nobodyIsSentToAnExcludedPointOrInsideAKeepOutRadius() throws Exception {
    try (LightBench bench = bench(1, "sector: 60", "sector: 60, keepOut: 0.32")) {
      bench.run(
          "steps: [apply: {levels: {c1: 1, c5: 1}}, sweep: {exclude: [[1.2, 1.2], {x: 1, y: 1}]}, judge]");
      Trial trial = bench.history().trials().get(0);
      assertThat(trial.verdict()).isEqualTo(Verdict.PASS);
      assertThat(trial.judgement().orElseThrow().excluded())
          .contains(new Point(1.2, 1.2), new Point(1, 1), new Point(0, 0), new Point(0.3, 0));
      assertThat(points(trial, SweepPoint.Role.PEAK)).isNotEmpty();
      List<Point> visited =
          bench.prompts.stream()
              .filter(Prompt.MoveMeter.class::isInstance)
              .map(prompt -> ((Prompt.MoveMeter) prompt).to())
              .toList();
      assertThat(visited).doesNotContain(new Point(1.2, 1.2)).doesNotHaveDuplicates();
      for (Charger charger : trial.bestModel().chargers()) {
        assertThat(visited).allMatch(point -> point.distanceTo(charger.position()) >= 0.32);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"c1", "c4", "c7"})
  void aLoneChargersPeakIsReadOnItsAxis(String id) throws Exception {
    try (LightBench bench = bench(1, "sector: 60", "sector: 60, keepOut: 0.5")) {
      bench.run("steps: [apply: {levels: {" + id + ": 1}}, sweep: {grid: [2, 2]}, judge]");
      Trial trial = bench.history().trials().get(0);
      Charger charger = trial.bestModel().chargers().get(trial.bestModel().indexOfCharger(id));
      assertThat(points(trial, SweepPoint.Role.PEAK))
          .anyMatch(point -> point.distanceTo(charger.pointAt(0.5, 0)) < 0.01);
    }
  }

  @Test
  void aPeakThatIsLeftOutIsNamedOnTheRimWhereItCouldBeRead() throws Exception {
    try (LightBench bench = bench(1, "sector: 60", "sector: 60, keepOut: 0.5")) {
      bench.run("steps: [apply: {levels: {c1: 1}}, sweep: {grid: [2, 2], peaks: false}, judge]");
      assertThat(bench.history().warnings())
          .anyMatch(text -> text.matches(".*peak at \\(0\\.\\d+, [12]\\.\\d+\\) m is left out.*"));
    }
  }

  @Test
  void aPeakOnTheGridIsNotVisitedTwiceAndAnExcludedOneIsOwnedUpTo() throws Exception {
    try (LightBench bench = bench(1)) {
      bench.run("steps: [apply: {levels: {c1: 1}}, sweep: {grid: [3, 3]}, judge]");
      assertThat(bench.history().trials().get(0).sweep()).hasSize(9);
      bench.run(
          "steps: [apply: {levels: {c1: 1}}, sweep: {grid: [3, 3], exclude: chargers}, judge]");
      assertThat(points(bench.history().trials().get(0), SweepPoint.Role.EXCLUDED)).hasSize(8);
      assertThat(bench.history().warnings())
          .anyMatch(text -> text.contains("peak at (0, 2.4) m is left out"));
    }
  }

  @Test
  void aMeterAtItsCeilingCannotPass() throws Exception {
    try (LightBench bench = bench(1, "uncertainty: 2%", "ceiling: 80")) {
      assertThat(
              bench
                  .run("steps: [apply: {levels: {c1: 1}}, sweep: {grid: [2, 2]}, judge]")
                  .verdict())
          .isEqualTo(Verdict.INCOMPLETE);
      assertThat(bench.history().warnings()).anyMatch(text -> text.contains("saturates"));
    }
  }

  @Test
  void aTrippedSweepIsPlannedAgainUnderAModelThatCoversIt() throws Exception {
    try (LightBench bench = LightBench.strongerThanItsFile(folder)) {
      ExperimentRunner.Ending ending =
          bench.run(
              UNCALIBRATED.formatted("grid: [5, 5], replan: 5, exclude: [[1.2, 1.2], [1, 0.9]]"));
      assertThat(ending.status()).isEqualTo(RunStatus.TRIPPED);
      assertThat(ending.awaitsReset()).isTrue();
      while (ending.awaitsReset()) {
        ending = bench.resetAndResume();
      }
      assertThat(ending.status()).isEqualTo(RunStatus.COMPLETED);
      assertThat(ending.verdict()).isEqualTo(Verdict.FAIL);
      List<Trial> trials = bench.history().trials();
      Trial failed = trials.get(0);
      Trial last = trials.get(trials.size() - 1);
      assertThat(last.verdict()).isEqualTo(Verdict.PASS);
      assertThat(last.began().replanOf()).isEqualTo(trials.size() - 1);
      RunEvent.LimitExceeded excess =
          failed.events().last(RunEvent.LimitExceeded.class).orElseThrow();
      assertThat(
              last.safetyModel()
                  .emr(failed.applied().orElseThrow().estimatedLevels(), excess.position()))
          .isGreaterThan(excess.emr());
      Path report = bench.report(Path.of(System.getProperty("reports", folder.toString())));
      assertThat(report)
          .content(StandardCharsets.UTF_8)
          .contains("re-plan of trial 1", "was raised");
    }
  }

  @Test
  void replansAreBounded() throws Exception {
    try (LightBench bench = LightBench.strongerThanItsFile(folder)) {
      assertThat(bench.run(UNCALIBRATED.formatted("replan: 1")).awaitsReset()).isTrue();
      IntStream.range(0, 8).forEach(charger -> bench.room.scale(charger, 1.4));
      assertThat(bench.resetAndResume())
          .matches(ending -> ending.status() == RunStatus.TRIPPED && !ending.awaitsReset());
      assertThat(bench.history().trials()).hasSize(2);
    }
  }

  @Test
  void aSweepThatFailsOnUncertaintyAloneIsPlannedAgainWithoutAReset() throws Exception {
    try (LightBench bench = bench(1, "uncertainty: 2%", "uncertainty: 12%")) {
      assertThat(bench.run(CALIBRATED.formatted("grid: [3, 3], replan: 3")).status())
          .isEqualTo(RunStatus.COMPLETED);
      assertThat(bench.history().trials())
          .extracting(Trial::verdict)
          .startsWith(Verdict.FAIL)
          .endsWith(Verdict.PASS);
    }
  }

  @Test
  void withoutAReplanTheFailedLevelsNeverComeOnAgainEvenIfTheRunDiedAtTheTrip() throws Exception {
    String experiment = "algorithms: [default, default]\n" + UNCALIBRATED.formatted("grid: [3, 3]");
    try (LightBench bench = LightBench.strongerThanItsFile(folder)) {
      assertThat(bench.run(experiment))
          .matches(ending -> ending.status() == RunStatus.TRIPPED && !ending.awaitsReset());
      Levels failed = bench.history().trials().get(0).applied().orElseThrow().estimatedLevels();
      List<Object> crashed = new ArrayList<>(bench.history().events().list());
      crashed.set(crashed.size() - 1, new SafetyEvent.Tripped(bench.interlock.status().trip()));
      try (LightBench restarted = LightBench.strongerThanItsFile(folder)) {
        assertThat(restarted.runFrom(experiment, crashed).verdict()).isEqualTo(Verdict.FAIL);
        List<Trial> trials = restarted.history().trials();
        assertThat(trials).hasSize(2);
        assertThat(trials.get(0).events().all(RunEvent.Applied.class)).hasSize(1);
        assertThat(Exposure.certify(trials.get(1).safetyModel(), failed).safe()).isFalse();
      }
    }
  }

  @Test
  void aRunThatTrippedWhileSamplingCannotGoOn() throws Exception {
    try (LightBench bench = bench(1)) {
      bench.room.scale(0, 3);
      assertThat(bench.run(CALIBRATED.formatted("replan: 1")).awaitsReset()).isFalse();
      int states = bench.room.states().size();
      assertThat(bench.resetAndResume().reason()).contains("going on would repeat");
      assertThat(bench.room.states()).hasSize(states);
    }
  }

  @Test
  void aFieldWhereTheModelHasNoneIsCoveredToo() throws Exception {
    try (LightBench bench = bench(1, "heading: 63.44", "heading: 243.44")) {
      bench.room.turn(5, 180);
      bench.room.scale(5, 2.5);
      bench.run(
          "limits: [125, 125]\nsteps: [apply: {levels: {c6: 1}}, sweep: {grid: [1, 1], x: [0.05, 0.05], y: [0.1, 0.1]}, judge]");
      assertThat(bench.resetAndResume().reason()).contains("these levels could reach");
    }
  }

  @Test
  void aPlanWithNothingOnDoesNotPass() throws Exception {
    try (LightBench bench = bench(1)) {
      ExperimentRunner.Ending ending =
          bench.run("{limits: [20], steps: [plan: onoff, apply, sweep: {grid: [2, 2]}, judge]}");
      assertThat(ending.verdict()).isEqualTo(Verdict.INCOMPLETE);
      assertThat(Files.readString(bench.report(folder)))
          .contains(
              "INCOMPLETE", "Every charger was off", "none that may be on under the limit of 20");
    }
  }

  @Test
  void levelsThatRoundDownToNothingDoNotPassButLevelsThatAskForNothingDo() throws Exception {
    String steps = "steps: [apply: {levels: {c1: %s}}, sweep: {grid: [2, 2]}, judge]";
    try (LightBench bench = bench(1, ", attenuator: \\{device: foil}", "")) {
      assertThat(bench.run(steps.formatted(0.5)).verdict()).isEqualTo(Verdict.INCOMPLETE);
      assertThat(bench.history().trials().get(0).judgement().orElseThrow().reasons())
          .singleElement()
          .asString()
          .contains("Every charger was off", "could be set as low as");
      assertThat(bench.run(steps.formatted(0)).verdict()).isEqualTo(Verdict.PASS);
    }
  }
}
