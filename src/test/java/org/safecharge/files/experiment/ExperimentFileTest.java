package org.safecharge.files.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.experiment.measure.Sampling;
import org.safecharge.experiment.step.AmbientStep;
import org.safecharge.experiment.step.ApplyStep;
import org.safecharge.experiment.step.Experiment;
import org.safecharge.experiment.step.JudgeStep;
import org.safecharge.experiment.step.MeasureStep;
import org.safecharge.experiment.step.PlanStep;
import org.safecharge.experiment.step.RefitStep;
import org.safecharge.experiment.step.SampleStep;
import org.safecharge.experiment.step.SweepStep;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchFileTest;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Levels;
import org.safecharge.plan.Problem;

class ExperimentFileTest {
  private static final BenchSetup LAB = BenchFile.parse(BenchFileTest.LAB, "lab.yaml");

  @TempDir Path folder;

  private static Experiment parse(String text, BenchSetup bench) {
    return ExperimentFile.parse(text, "trial.yaml", bench).experiment();
  }

  @Test
  void readsEveryKeyAndTheBenchBesideIt() throws IOException {
    Files.writeString(folder.resolve("lab.yaml"), BenchFileTest.LAB);
    Path file =
        Files.writeString(
            Files.createDirectory(folder.resolve("experiments")).resolve("e.yaml"),
            """
            version: 1
            name: full
            bench: ..\\lab.yaml
            meter: guard
            seed: 9007199254740993
            sampling: {settle: 500ms, meterSamples: 3, nodeSamples: 4, timeout: 2min}
            limits: [105, 1.25 W/m2]
            algorithms: [default]
            steps:
              - ambient
              - sample: {distances: [0.3, 1], angles: [-30, 30], arcRadius: 0.5}
              - refit
              - plan: {problem: fair, epsilon: 0.2, timeLimit: 5s}
              - apply
              - measure
              - sweep: {grid: [3, 5], x: [0, 1], y: [-1, 2]}
              - judge
            """);
    ExperimentSetup setup = ExperimentFile.read(file);
    assertThat(setup.bench().bench()).isEqualTo(LAB.bench());
    assertThat(setup.experiment())
        .isEqualTo(
            new Experiment(
                "full",
                "guard",
                new Sampling(Duration.ofMillis(500), 3, 4, Duration.ofMinutes(2)),
                List.of(105.0, 125.0),
                List.of("default"),
                9007199254740993L,
                List.of(
                    new AmbientStep(),
                    new SampleStep(List.of(0.3, 1.0), List.of(-30.0, 30.0), 0.5, null),
                    new RefitStep(),
                    new PlanStep(
                        Problem.FAIR, OptionalDouble.of(0.2), Duration.ofSeconds(5), false),
                    new ApplyStep(null),
                    new MeasureStep(),
                    new SweepStep(new Area(0, 1, -1, 2), 3, 5, 8, List.of(), 0),
                    new JudgeStep()),
                null));
  }

  @Test
  void onlyASimulationMayUseABenchWithoutSwitches() throws IOException {
    Files.copy(
        Path.of("src/test/resources/cases/eight-chargers.yaml"), folder.resolve("bare.yaml"));
    Path file = Files.writeString(folder.resolve("e.yaml"), "bench: bare.yaml\nsteps: [sample]");
    assertThat(ExperimentFile.readForSimulation(file).bench().bench().chargers()).hasSize(8);
    assertThatThrownBy(() -> ExperimentFile.read(file))
        .hasMessageContaining("bare.yaml:8: charger c1 has no switch");
  }

  @Test
  void fillsInDefaults() {
    assertThat(parse("steps: [sample, apply: {levels: {c1: 0.5}}, sweep, judge]", LAB))
        .isEqualTo(
            new Experiment(
                "trial",
                "probe",
                Sampling.DEFAULT,
                List.of(125.0),
                List.of("default"),
                1,
                List.of(
                    SampleStep.DEFAULT,
                    new ApplyStep(Levels.of(0.5, 0)),
                    new SweepStep(new Area(0, 2.4, 0, 2.4), 9, 9, 8, List.of(), 0),
                    new JudgeStep()),
                null));
  }

  @Test
  void aMissingBenchIsBlamedOnTheLineThatNamesIt() throws IOException {
    Path file = Files.writeString(folder.resolve("e.yaml"), "steps: [ambient]\nbench: gone.yaml");
    assertThatThrownBy(() -> ExperimentFile.read(file))
        .hasMessageStartingWith(file + ":2: there is no bench file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
        refit; sample | 2 | needs the step sample
        apply | 2 | or levels of its own
        plan: fair; measure | 3 | needs the step apply
        plan: fair; sweep; judge | 3 | needs the step apply
        plan: fair; apply; judge | 4 | needs the step sweep
        plan: fair; apply; sweep | 4 | needs the step judge
        plan: fair; ambient | 3 | before plan and apply
        plan: fair; apply; apply | 4 | on line 3
        plan: fair; apply: {levels: {c1: 1}} | 3 | would go unused
        apply: {levels: {c1: 1}}; plan: fair | 3 | before apply
        apply: {levels: {c9: 1}} | 2 | no charger "c9"
        apply: {levels: {c1: 2}} | 2 | from 0 to 1
        plan: {problem: adjustible} | 2 | did you mean "adjustable"?
        plan: {problem: fair, epsilon: 0} | 2 | over 0
        plan: {problem: onoff, timeLimit: 0s} | 2 | longer than 0
        ambiant | 2 | did you mean "ambient"?
        ambient: {seconds: 3} | 2 | unknown key
        {plan: , problem: fair} | 2 | indent its options
        sample: {distances: [0,3, 0,6]} | 2 | greater than 0
        sweep: {grid: [100000, 100000]} | 2 | limit of 100000
        sweep: {grid: [1, 9]} | 2 | at least 2 points
        sweep: {x: [0, 2,4]} | 2 | two numbers
        drift | 2 | needs a saved calibration
        sample; save | 3 | needs the step refit
        sample; refit; save: notes.txt | 4 | .yaml or .json
        sample: {node: n7} | 2 | no node "n7"
        sweep: {exclude: [1.2, 0.3]} | 2 | like [[1.2, 0.3], chargers]
        sweep: {exclude: [charger]} | 2 | did you mean "chargers"?
        sweep: {replan: 11} | 2 | from 0 to 10
        apply: {levels: {c1: 1}}; sweep: {replan: true}; judge | 3 | fixed levels
        sweep: {x: [2, 0]} | 2 | lower end first
        """)
  void refusesStepsThatMakeNoSense(String steps, int line, String cause) {
    assertThatThrownBy(() -> parse("steps:\n- " + steps.replace("; ", "\n- "), LAB))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("trial.yaml:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
        limits: [105, 126] | above the bench's own
        limits: [] | empty
        algorithms: [scp] | unknown fair algorithm "scp"
          algorithms: [defualt] | did you mean "default"?
        meter: prob | did you mean "probe"?
        sampling: {nodeSamples: 0} | from 1 to
        sampling: {timeout: 48h} | at most 24h
        seed: 1.5 | whole number
        chargers: [] | makes this a bench
        """)
  void refusesBadSettings(String line, String cause) {
    assertThatThrownBy(() -> parse("steps: [plan: fair]\n" + line, LAB))
        .hasMessageStartingWith("trial.yaml:2: ")
        .hasMessageContaining(cause);
  }

  @Test
  void aBenchWithoutAMeterCarriesANodeOnlyToRefit() {
    BenchSetup meterless = new BenchSetup(LAB.bench().withMeters(List.of()), LAB.wiring(), "");
    assertThat(parse("steps: [sample]", meterless).meterId()).isNull();
    assertThat(parse("steps: [sample]", meterless).steps()).containsExactly(SampleStep.DEFAULT);
    assertThat(((SampleStep) parse("steps: [sample, refit]", meterless).steps().get(0)).nodeId())
        .isEqualTo("n1");
  }
}
