package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.experiment.history.HoldInterval;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Censoring;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.model.Verdict;
import org.safecharge.operator.Prompt;

class HoldTest {
  private static final String SAMPLED = "steps: [sample: {distances: [1], angles: []}, ";
  private static final String ON_OFF =
      SAMPLED + "plan: onoff, apply, hold: {for: 10min, every: 10s, replan: 20%}]";

  /** Two chargers face each other, and only one may be on. The node starts near the first. */
  private static final String BENCH =
      """
      name: pair
      limit: 90
      model: {alpha: 7.5, beta: 0.02, emrPerPower: 4, range: 10, sector: 60, leakage: 0.12, keepOut: 0.6}
      chargers:
        - {id: c1, x: 0, y: 0, heading: 0, switch: {device: relays, channel: 0}, attenuator: {device: foil}}
        - {id: c2, x: 1.6, y: 0, heading: 180, switch: {device: relays, channel: 1}, attenuator: {device: foil}}
      nodes:
        - {id: n1, x: 0.62, y: 0}
      meters:
        - {id: guard, x: 0.8, y: 0.9, staleAfter: 5s}
        - {id: probe, x: 0.8, y: 1.2}
      devices:
        relays: {driver: numato, port: /dev/ttyACM0, channels: 8}
        foil: {driver: manual}
      """;

  private static final Point HOME = new Point(0.62, 0);
  private static final Point BY_C2 = new Point(1.35, 0);

  @TempDir Path folder;
  private LightBench bench;
  private Duration start;

  @BeforeEach
  void open() throws InterruptedException {
    bench = new LightBench(BenchFile.parse(BENCH, "bench.yaml"), 1, folder);
  }

  @AfterEach
  void close() {
    bench.close();
  }

  /** The script gets the seconds since the hold began. */
  private void duringHold(LongConsumer script) {
    bench.meanwhile =
        () -> {
          if (bench.step().equals("hold")) {
            start = start == null ? bench.room.elapsed() : start;
            script.accept(bench.room.elapsed().minus(start).toSeconds());
          }
        };
  }

  private void onceInHold(Runnable script) {
    AtomicBoolean done = new AtomicBoolean();
    duringHold(
        seconds -> {
          if (!done.getAndSet(true)) {
            script.run();
          }
        });
  }

  private List<RunEvent.HoldReplanned> replans() {
    return bench.history().events().all(RunEvent.HoldReplanned.class);
  }

  private RunEvent.HoldEnded ended() {
    return bench.history().events().last(RunEvent.HoldEnded.class).orElseThrow();
  }

  @Test
  void logsTheTrueEnergyAndKeepsNoIntervalAmongTheEvents() throws IOException {
    assertThat(
            bench.run("steps: [apply: {levels: {c1: 1}}, hold: {for: 605s, every: 10s}]").status())
        .isEqualTo(RunStatus.COMPLETED);

    assertThat(ended().energyJ().get("n1"))
        .isCloseTo(0.605 * bench.room.truth().powerMw(Levels.of(1, 0), HOME), withinPercentage(1));
    assertThat(bench.intervals()).hasSize(61);
    assertThat(bench.journal.events(1)).hasSizeLessThan(12);
    assertThat(bench.room.trueLevels().anyOn()).isFalse();
    Path report = bench.report(folder);
    assertThat(report).content().contains("Power during the hold", "Energy during the hold");
    assertThat(Files.readAllLines(report.resolveSibling("hold.csv"))).hasSize(62);
  }

  @Test
  void aMoveChangesThePlanOnceWithNoPromptAndAPauseLosesNothing() {
    AtomicBoolean paused = new AtomicBoolean();
    duringHold(
        seconds -> {
          bench.room.moveNode("n1", seconds < 100 ? HOME : BY_C2);
          if (seconds > 304 && !paused.getAndSet(true)) {
            Thread.currentThread().interrupt();
          }
        });
    assertThat(bench.run(ON_OFF).status()).isEqualTo(RunStatus.INTERRUPTED);
    assertThat(bench.room.trueLevels().anyOn()).isFalse();
    assertThat(bench.promptsDuring("replan")).isEmpty();
    assertThat(bench.prompts).last().isInstanceOf(Prompt.MoveMeter.class);
    int statesBefore = bench.room.states().size();

    assertThat(bench.resume().status()).isEqualTo(RunStatus.COMPLETED);

    assertThat(bench.history().events().all(RunEvent.HoldApplied.class))
        .extracting(applied -> applied.certificate().levels())
        .containsExactly(Levels.of(1, 0), Levels.of(0, 1), Levels.of(0, 1));
    assertThat(bench.room.states().stream().skip(statesBefore))
        .containsExactly(Levels.of(0, 1), Levels.off(2));
    assertThat(replans()).hasSize(1);
    List<HoldInterval> intervals = bench.intervals();
    assertThat(intervals.stream().mapToDouble(HoldInterval::seconds).sum())
        .isCloseTo(600, withinPercentage(0.01));
    assertThat(intervals).extracting(interval -> interval.nodes().get(0).energyJ()).isSorted();
  }

  @Test
  void somebodyWalkingPastChangesNothing() {
    duringHold(
        seconds -> bench.delivered = report -> !report.id().equals("n1") || seconds % 100 < 78);
    bench.run(ON_OFF);

    assertThat(replans()).isEmpty();
    assertThat(bench.intervals()).anyMatch(interval -> interval.nodes().get(0).powerMw() == null);
  }

  @Test
  void aNodeThatKeepsMovingIsFollowedLessAndLessOften() {
    duringHold(seconds -> bench.room.moveNode("n1", seconds / 60 % 2 == 0 ? HOME : BY_C2));
    bench.run(ON_OFF.replace("10min", "1h"));

    assertThat(replans()).as("after 60 moves").hasSizeBetween(3, 7);
  }

  @Test
  void aDeadNodeIsMeasuredOnceAndGetsNoEnergy() {
    duringHold(seconds -> bench.delivered = report -> !report.id().equals("n1") || seconds < 60);
    bench.run(ON_OFF);

    assertThat(replans()).singleElement().matches(replan -> !replan.changed());
    assertThat(bench.history().warnings())
        .anyMatch(text -> text.contains("n1 was not heard under any"));
    assertThat(ended().energyJ().get("n1"))
        .isCloseTo(0.06 * bench.room.truth().powerMw(Levels.of(1, 0), HOME), withinPercentage(3));
  }

  @Test
  void anAdjustablePlanAsksForFoilOnlyAfterTheMove() {
    AtomicInteger promptsAtStart = new AtomicInteger();
    duringHold(
        seconds -> {
          promptsAtStart.compareAndSet(0, bench.prompts.size());
          if (seconds < 100) {
            assertThat(bench.prompts).hasSize(promptsAtStart.get());
          }
          bench.room.moveNode("n1", seconds < 100 ? HOME : BY_C2);
        });
    assertThat(bench.run(ON_OFF.replace("onoff", "adjustable")).status())
        .isEqualTo(RunStatus.COMPLETED);

    assertThat(replans()).singleElement().matches(RunEvent.HoldReplanned::changed);
    assertThat(bench.promptsDuring("replan")).isEmpty();
    assertThat(bench.prompts.stream().skip(promptsAtStart.get()))
        .anyMatch(Prompt.SetFoil.class::isInstance);
  }

  @Test
  void aHighReadingEndsTheHoldAndItsLevelsNeverComeBack() throws Exception {
    AtomicBoolean raised = new AtomicBoolean();
    duringHold(
        seconds -> {
          bench.room.moveNode("n1", BY_C2);
          if (seconds > 200 && !raised.getAndSet(true)) {
            bench.room.scale(1, 1000);
          }
        });
    ExperimentRunner.Ending ending = bench.run(ON_OFF);

    assertThat(ending.status()).isEqualTo(RunStatus.TRIPPED);
    assertThat(ending.verdict()).isEqualTo(Verdict.FAIL);
    bench.resetAndResume();
    assertThat(bench.interlock.certify(Levels.of(0, 1), 90).safe()).isFalse();
  }

  @Test
  void anOverflowFailsTheTrialAsAnyHighReadingDoes() throws Exception {
    onceInHold(
        () -> {
          bench.interlock.observeQueued(
              new Reading(
                  Reading.Kind.METER_EMR,
                  "guard",
                  Reading.OVERFLOW,
                  Censoring.AT_LEAST,
                  Reading.Freshness.FRESH,
                  null,
                  0,
                  Instant.EPOCH,
                  null,
                  null));
        });
    assertThat(bench.run(ON_OFF).verdict()).isEqualTo(Verdict.FAIL);

    bench.resetAndResume();
    assertThat(bench.interlock.certify(Levels.of(1, 0), 90).safe()).isFalse();
  }

  @Test
  void aHighReadingJustAfterAnotherTripTakesThePassAway() {
    onceInHold(
        () -> {
          bench.interlock.stop("someone pressed stop");
          bench.interlock.observeQueued(
              Reading.fresh(Reading.Kind.METER_EMR, "guard", 300, 0, Instant.EPOCH));
        });
    String swept = ON_OFF.replace("apply,", "apply, sweep: {grid: [2, 2], peaks: 1}, judge,");

    assertThat(bench.run(swept).verdict()).isEqualTo(Verdict.FAIL);
    assertThat(bench.history().events().all(RunEvent.LimitExceeded.class)).hasSize(1);
  }

  @Test
  void aChargerThatReadsHighWhileGainsAreMeasuredIsNotTriedAgain() throws Exception {
    onceInHold(
        () -> {
          bench.room.moveNode("n1", BY_C2);
          bench.room.scale(1, 1000);
        });
    ExperimentRunner.Ending ending = bench.run(ON_OFF);
    assertThat(bench.step()).isEqualTo("replan");
    assertThat(ending.verdict()).isEqualTo(Verdict.FAIL);
    int statesAtTrip = bench.room.states().size();

    assertThat(bench.resetAndResume().reason()).contains("going on would repeat that state");
    assertThat(bench.room.states().stream().skip(statesAtTrip)).noneMatch(Levels::anyOn);
    assertThat(bench.history().events().all(RunEvent.ModelRaised.class))
        .as("c1 is not to blame")
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      apply: {levels: {c1: 1}}, hold: {for: 1h, replan: 20%} | replan needs the step plan
      plan: onoff, apply, hold: {for: 1h}, measure | hold must be the last step
      plan: onoff, apply, hold: {for: 1h, every: 5ms} | at least 1s
      plan: onoff, apply, hold: {for: 1h, replan: 20} | replan
      plan: onoff, hold: {for: 1h} | needs the step apply
      """)
  void aBadHoldIsRefusedWithItsPlace(String steps, String message) {
    assertThatThrownBy(
            () ->
                ExperimentFile.parse(
                    "steps: [" + steps + "]", "e.yaml", BenchFile.parse(BENCH, "bench.yaml")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("e.yaml")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void nothingComesBackOnAfterAStopOrPauseInAReplan(boolean stop) {
    AtomicInteger statesAtHalt = new AtomicInteger();
    bench.meanwhile =
        () -> {
          if (bench.step().equals("hold")) {
            bench.room.moveNode("n1", BY_C2);
          } else if (bench.step().equals("replan")
              && statesAtHalt.compareAndSet(0, bench.room.states().size())) {
            if (stop) {
              bench.interlock.stop("someone pressed stop");
            } else {
              Thread.currentThread().interrupt();
              bench.interlock.switchOff();
            }
          }
        };

    assertThat(bench.run(ON_OFF).status()).isNotEqualTo(RunStatus.COMPLETED);
    Thread.interrupted();

    assertThat(bench.room.states().stream().skip(statesAtHalt.get()))
        .containsExactly(Levels.off(2));
    assertThat(replans()).as("gains that were read in the dark").isEmpty();
  }

  @Test
  void aPassSaysThatItsHoldWasBrokenOffAndChangedTheLevels() throws Exception {
    AtomicBoolean stopped = new AtomicBoolean();
    duringHold(
        seconds -> {
          bench.room.moveNode("n1", BY_C2);
          if (seconds > 200 && !stopped.getAndSet(true)) {
            bench.interlock.stop("someone pressed stop");
          }
        });
    String swept = ON_OFF.replace("apply,", "apply, sweep: {grid: [2, 2], peaks: 1}, judge,");

    assertThat(bench.run(swept).verdict()).isEqualTo(Verdict.PASS);
    assertThat(headline())
        .contains("The bench tripped", "hold did not run to its end", "levels that were not swept");

    assertThat(bench.resetAndResume().status()).isEqualTo(RunStatus.COMPLETED);
    assertThat(headline()).doesNotContain("hold did not run to its end");
    assertThat(bench.history().warnings()).anyMatch(text -> text.contains("was broken off"));
  }

  private String headline() throws IOException {
    String page = Files.readString(bench.report(folder));
    return page.substring(page.indexOf("<header"), page.indexOf("</header>"));
  }
}
