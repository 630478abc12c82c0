package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.model.Reading;
import org.safecharge.model.Verdict;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Contradiction;
import org.safecharge.safety.Trip;

/** A reading outranks the model, through the real runner and interlock in simulated rooms. */
class ContradictionTest {
  private static final String TRIAL =
      "plan: adjustable, apply, measure, sweep: {grid: [5, 5]}, judge]";
  private static final String SURVEYED = "steps: [ambient, survey: {spots: 30}, " + TRIAL;

  @TempDir Path folder;

  private LightBench typedBench() throws Exception {
    return new LightBench(StudyRooms.bench(0, true), 0, folder);
  }

  /** From the moment that the plan is on, the operator types something other than the truth. */
  private static void typeInSweep(
      LightBench bench, ToDoubleBiFunction<Prompt.TypeReading, Double> typed) {
    bench.answers =
        (prompt, honest) ->
            prompt instanceof Prompt.TypeReading asked
                    && honest instanceof Answer.Value value
                    && bench.promptsDuring("sweep").contains(prompt)
                ? new Answer.Value(typed.applyAsDouble(asked, value.emr()), value.censoring())
                : honest;
  }

  private static List<String> reasons(LightBench bench) {
    return bench.history().trials().get(0).judgement().orElseThrow().reasons();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"steps: [", "steps: [ambient, sample, refit, ", "steps: [survey: {spots: 30}, "})
  void readingsUnderTheLimitButFarOverTheCertificateSwitchOff(String preparation) throws Exception {
    try (LightBench bench = typedBench()) {
      typeInSweep(bench, (asked, honest) -> 85);

      ExperimentRunner.Ending ending = bench.run(preparation + TRIAL);

      assertThat(ending.verdict()).isEqualTo(Verdict.FAIL);
      assertThat(bench.interlock.status().trip().cause()).isEqualTo(Trip.Cause.MODEL_EXCEEDED);
      await().until(() -> !bench.room.trueLevels().anyOn());
      assertThat(reasons(bench)).anyMatch(reason -> reason.contains("read 85"));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.001, 0, wrong unit", "0, 0, dead meter", "0, 0.5, dead meter"})
  void aSweepFarTooLowIsIncompleteAndNamesTheCause(double factor, double stuckAt, String cause)
      throws Exception {
    try (LightBench bench = typedBench()) {
      typeInSweep(bench, (asked, honest) -> factor * honest + stuckAt);

      assertThat(bench.run(SURVEYED).verdict()).isEqualTo(Verdict.INCOMPLETE);
      assertThat(reasons(bench)).anyMatch(reason -> reason.contains(cause));
    }
  }

  @Test
  void aChargerThatDiesBeforeTheSweepIsNamed() throws Exception {
    try (LightBench bench = typedBench()) {
      bench.answers =
          (prompt, honest) -> {
            if (bench.promptsDuring("sweep").size() == 1) {
              bench.room.scale(3, 1e-6);
            }
            return honest;
          };

      assertThat(bench.run(SURVEYED).verdict()).isEqualTo(Verdict.INCOMPLETE);
      assertThat(reasons(bench))
          .anyMatch(reason -> reason.contains("c4") && reason.contains("dead charger"));
    }
  }

  @Test
  void aSlipOfTheFingerIsAskedAboutAndCorrected() throws Exception {
    try (LightBench bench = typedBench()) {
      AtomicBoolean slipped = new AtomicBoolean();
      typeInSweep(
          bench,
          (asked, honest) -> honest > 50 && !slipped.getAndSet(true) ? honest / 1000 : honest);

      assertThat(bench.run(SURVEYED).verdict()).isEqualTo(Verdict.PASS);
      assertThat(bench.prompts)
          .filteredOn(
              prompt -> prompt instanceof Prompt.TypeReading asked && asked.doubtedEmr() != null)
          .hasSize(1);
    }
  }

  @Test
  void aPlausibleEchoRaisesTheModelAndTheRunGoesOn() throws Exception {
    try (LightBench bench = typedBench()) {
      AtomicBoolean echoed = new AtomicBoolean();
      typeInSweep(
          bench,
          (asked, honest) -> {
            Levels levels = bench.interlock.status().levels();
            double allowed = Exposure.at(bench.interlock.model(), levels, asked.at()).bound();
            return allowed < 60 && allowed > 30 && !echoed.getAndSet(true) ? allowed + 14 : honest;
          });

      assertThat(bench.run(SURVEYED).verdict()).isEqualTo(Verdict.PASS);

      Trial trial = bench.history().trials().get(0);
      Contradiction found =
          trial.events().last(RunEvent.ModelContradicted.class).orElseThrow().contradiction();
      Bench raised = bench.history().safetyModel();
      Levels levels = trial.applied().orElseThrow().certificate().levels();
      assertThat(Exposure.at(raised, levels, found.point()).bound() + raised.limit().ambientEmr())
          .isGreaterThan(0.95 * found.emr());
    }
  }

  @Test
  void aGuardOutranksTheModelWithNoRun() throws Exception {
    try (LightBench bench = typedBench()) {
      Levels two = Levels.off(8).with(0, 1).with(7, 1);
      Bench stated = bench.interlock.model();
      Meter guard = stated.meters().get(0);
      assertThat(stated.emr(two, guard.position())).isLessThan(25);
      bench.interlock.apply(two);

      await()
          .until(
              () -> {
                bench.interlock.observe(
                    new Reading(
                        Reading.Kind.METER_EMR,
                        guard.id(),
                        85,
                        Censoring.EXACT,
                        Reading.Freshness.FRESH,
                        null,
                        2_000_000_000L,
                        Instant.EPOCH,
                        null,
                        null));
                return bench.interlock.status().trip() != null;
              });

      assertThat(bench.interlock.status().trip().cause()).isEqualTo(Trip.Cause.MODEL_EXCEEDED);
      assertThat(bench.interlock.model().emr(two, guard.position())).isGreaterThanOrEqualTo(85);
    }
  }

  @Test
  void aSweepDoesNotGoOnOverChargersThatWereSwitchedOffMeanwhile() throws Exception {
    try (LightBench bench = typedBench()) {
      bench.answers =
          (prompt, honest) -> {
            if (bench.promptsDuring("sweep").size() == 13) {
              bench.interlock.switchOff();
            }
            return honest;
          };

      ExperimentRunner.Ending ending =
          bench.run("steps: [apply: {levels: {c1: 1}}, sweep: {grid: [5, 5]}, judge]");

      assertThat(ending.reason()).contains("levels were lowered");
      assertThat(ending.verdict()).isNotEqualTo(Verdict.PASS);
    }
  }
}
