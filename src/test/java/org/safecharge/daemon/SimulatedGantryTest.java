package org.safecharge.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.daemon.run.Mode;
import org.safecharge.daemon.run.RunQueue;
import org.safecharge.daemon.run.StoppedRun;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;

/** Runs on a virtual bench whose meter has a positioner. */
class SimulatedGantryTest {
  /** The charger's keep-out disc spans the machine's reach, and so cuts it in two. */
  private static final String BENCH =
      """
      limit: 200
      height: 1
      model: {alpha: 40, beta: 0.7, range: 4, keepOut: 0.5}
      chargers: [{id: c1, x: 1, y: 0}]
      nodes: [{id: n1, x: 0, y: 0.3}]
      meters: [{id: probe, x: 0, y: 0, positioner: {device: gantry}}]
      devices:
        gantry: {driver: marlin, port: /dev/ttyUSB0, origin: {x: 0, y: -0.4}, x: [0, 2], y: [-0.4, 0.4], speed: 0.5}
      """;

  @TempDir Path data;

  private static RunRecord run(Daemon daemon, String sweep, RunListener listener) throws Exception {
    String text = "steps: [{apply: {levels: {c1: 1}}}, {sweep: {peaks: 0, " + sweep + "}}, judge]";
    return perform(daemon, text, listener);
  }

  private static RunRecord perform(Daemon daemon, String text, RunListener listener)
      throws Exception {
    return daemon
        .runs()
        .submit(ExperimentFile.parse(text, "test.yaml", daemon.setup()), listener)
        .get(2, TimeUnit.MINUTES)
        .run();
  }

  private Daemon start(String bench) throws IOException {
    return Daemon.start(BenchFile.parse(bench, "bench.yaml"), data, new Mode.Simulated(1, false));
  }

  @Test
  void switchesOffToCrossADiscAndListsWhatItCannotReach() throws Exception {
    try (Daemon daemon = start(BENCH)) {
      RunHistory history =
          run(
                  daemon,
                  "grid: [3, 1], x: [0, 4], y: [0.3, 0.3], heights: [1, 1.3]",
                  RunQueue.UNWATCHED)
              .history();

      Judgement judgement = history.trials().get(0).judgement().orElseThrow();
      assertThat(judgement.verdict()).isEqualTo(Verdict.INCOMPLETE);
      assertThat(judgement.points()).isEqualTo(4);
      assertThat(judgement.missing()).isEqualTo(2);
      assertThat(judgement.excluded()).containsExactly(new Point(0, 0.3));
      assertThat(history.warnings())
          .anyMatch(text -> text.contains("cannot stop at (0, 0.3) m"))
          .anyMatch(text -> text.contains("missing from the sweep: (4, 0.3) m"));
      assertThat(daemon.virtualBench().orElseThrow().states().stream().filter(Levels::anyOn))
          .as("on at first, and again after each of three crossings")
          .hasSize(4);
      assertThat(judgement.heights().layers().get(1).highest().emr().value())
          .isLessThan(0.99 * judgement.highest().emr().value());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "device: gantry | device: crane | not declared under devices",
        "x: [0, 2] | x: [2, 0] | lower first",
        "speed: 0.5 | speed: 6000 | metres a second",
        "speed: 0.5 | z: [1, 2] | needs both z in origin",
        "y: -0.4} | y: -0.4, z: 2}, z: [1.5, 2] | must state the height",
        "{x: 0, y: -0.4} | {x: 0} | both x and y",
        "height: 1 | height: 110 | at most 10 metres",
        "gantry}}] | gantry}}, {id: b, x: 0, y: 0, positioner: {device: gantry}}] | carries another meter",
      })
  void refusesABadBenchWithItsLine(String good, String bad, String cause) {
    assertThatThrownBy(() -> BenchFile.parse(BENCH.replace(good, bad), "bench.yaml"))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching("(?s)bench.yaml:\\d.*")
        .hasMessageContaining(cause);
  }

  @Test
  void measuresFoilWithTheCarriedMeter() throws Exception {
    try (Daemon daemon = start(BENCH)) {
      RunRecord run = applyHalf(daemon);

      assertThat(run.summary().status()).as(run.summary().reason()).isEqualTo(RunStatus.COMPLETED);
      RunEvent.FoilMeasured foil =
          run.history().events().last(RunEvent.FoilMeasured.class).orElseThrow();
      List<Levels> lit =
          daemon.virtualBench().orElseThrow().states().stream().filter(Levels::anyOn).toList();
      assertThat(lit.get(lit.size() - 1).get(0)).isBetween(0.45, foil.certifiedLevel());
      assertThat(foil.certifiedLevel()).isLessThanOrEqualTo(0.5);
    }
  }

  @Test
  void leavesAChargerOffWhoseFoilCouldBeMeasuredOnlyOutsideItsBeam() throws Exception {
    try (Daemon daemon = start(BENCH.replace("x: 1, y: 0}", "x: 1, y: 0, heading: 90}"))) {
      RunRecord run = applyHalf(daemon);

      assertThat(run.history().warnings())
          .anyMatch(
              text -> text.contains("c1 stayed off") && text.contains("no place in its beam"));
      assertThat(daemon.virtualBench().orElseThrow().states()).noneMatch(Levels::anyOn);
    }
  }

  @Test
  void aProbeThatAStoppedRunLeftHighIsPutBackBeforeTheNextReading() throws Exception {
    String places = "grid: [2, 1], x: [0.2, 0.3], y: [0, 0]";
    try (Daemon daemon = start(BENCH)) {
      double inPlaneEmr = highestEmr(run(daemon, places, RunQueue.UNWATCHED));
      RunRecord stopped = run(daemon, places + ", heights: [1, 2.5]", stopAtPoint(daemon, 3));
      assertThat(stopped.summary().status()).isEqualTo(RunStatus.TRIPPED);
      daemon.interlock().reset();

      assertThat(highestEmr(run(daemon, places, RunQueue.UNWATCHED)))
          .isCloseTo(inPlaneEmr, withinPercentage(10));
      assertThat(
              run(daemon, places, RunQueue.UNWATCHED)
                  .history()
                  .events()
                  .all(RunEvent.ProbeHeightSet.class))
          .as("nobody is asked once it is back")
          .isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"height: 1 | height: 1.2", "origin: {x: 0, | origin: {x: -0.1,"})
  void aRunCannotGoOnOnceItsPlacesMeanSomethingElse(String before, String after) throws Exception {
    try (Daemon daemon = start(BENCH)) {
      long id =
          run(daemon, "grid: [2, 1], x: [0.2, 0.3], y: [0, 0]", stopAtPoint(daemon, 1))
              .summary()
              .id();
      StoppedRun stopped = StoppedRun.read(daemon.journal(), id);
      Mode mode = new Mode.Simulated(1, false);

      assertThat(
              stopped.experimentOn(
                  BenchFile.parse(BENCH.replace("USB0", "USB1"), "bench.yaml"), mode))
          .isNotNull();
      assertThatThrownBy(
              () ->
                  stopped.experimentOn(
                      BenchFile.parse(BENCH.replace(before, after), "bench.yaml"), mode))
          .hasMessageContaining("height or a positioner's origin has changed");
    }
  }

  private static double highestEmr(RunRecord run) {
    return run.history().trials().get(0).judgement().orElseThrow().highest().emr().value();
  }

  private static RunListener stopAtPoint(Daemon daemon, int point) {
    return onceAt("sweep", point, () -> daemon.interlock().stop("someone pressed stop"));
  }

  private static RunListener onceAt(String wantedStep, int part, Runnable script) {
    AtomicBoolean ran = new AtomicBoolean();
    return new RunListener() {
      @Override
      public void onEvent(RunEvent event) {}

      @Override
      public void onProgress(String step, int done, int total) {
        if (step.equals(wantedStep) && done == part && !ran.getAndSet(true)) {
          script.run();
        }
      }
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", heights: [1.3]"})
  void theProbeGoesOnCheckingTheModelWhereAHoldLeavesIt(String heights) throws Exception {
    String bench =
        BENCH.replace("limit: 200", "limit: 48").replace("y: -0.4}", "y: -0.4, z: 2}, z: [0.5, 2]");
    String text =
        "steps: [{apply: {levels: {c1: 1}}}, {sweep: {peaks: 0, grid: [2, 1], x: [0, 0.1], y: [0, 0]"
            + heights
            + "}}, judge, {hold: {for: 10min, every: 1s}}]";
    try (Daemon daemon = start(bench)) {
      RunListener strongerInTheHold =
          onceAt("hold", 0, () -> daemon.virtualBench().orElseThrow().room().scale(0, 2.5));
      RunRecord run = perform(daemon, text, strongerInTheHold);

      assertThat(run.history().events().all(RunEvent.ModelContradicted.class))
          .anyMatch(event -> event.contradiction().overLimit());
      assertThat(run.history().events().all(RunEvent.LimitExceeded.class))
          .as("the probe itself read under the limit")
          .isEmpty();
      assertThat(run.summary().verdict()).isEqualTo(Verdict.FAIL);
    }
  }

  private static RunRecord applyHalf(Daemon daemon) throws Exception {
    return perform(daemon, "steps: [{apply: {levels: {c1: 0.5}}}]", RunQueue.UNWATCHED);
  }
}
