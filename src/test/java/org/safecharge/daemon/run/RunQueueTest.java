package org.safecharge.daemon.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.daemon.Daemon;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.experiment.history.Trial;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.model.Verdict;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Refusal;

/** Runs on a virtual bench, with the test as the person who answers each prompt. */
class RunQueueTest {
  private static final BenchSetup BENCH =
      BenchFile.parse(
          """
      name: pair
      limit: 125
      model: {alpha: 41.93, beta: 0.6428, range: 4}
      chargers: [{id: c1, x: 0, y: 0}, {id: c2, x: 2, y: 1}]
      nodes: [{id: n1, x: 1, y: 0}]
      meters: [{id: probe, x: 1, y: 1}]
      """,
          "pair.yaml");
  private static final ExperimentSetup SWEEP =
      ExperimentFile.parse(
          "steps: [{apply: {levels: {c1: 1}}}, {sweep: {grid: [2, 2]}}, judge]",
          "sweep.yaml",
          BENCH);

  @TempDir Path data;
  private Daemon daemon;
  private final List<Point> visited = new ArrayList<>();
  private long lastPromptId;

  @BeforeEach
  void start() throws IOException {
    daemon = Daemon.start(BENCH, data, new Mode.Simulated(1, false, true));
    lastPromptId = 0;
  }

  @AfterEach
  void close() {
    daemon.close();
  }

  private Optional<PendingPrompts.Pending> newPrompt() {
    return daemon.prompts().pending().filter(pending -> pending.id() > lastPromptId);
  }

  /** Answers until this many points in all have been visited and the next is asked for. */
  private void walk(int points, Future<FinishedRun> run) {
    while (true) {
      await()
          .pollInterval(Duration.ofMillis(10))
          .atMost(Duration.ofSeconds(60))
          .until(() -> run.isDone() || newPrompt().isPresent());
      if (run.isDone()) {
        return;
      }
      PendingPrompts.Pending pending = newPrompt().orElseThrow();
      lastPromptId = pending.id();
      if (pending.prompt() instanceof Prompt.MoveMeter move) {
        if (visited.size() == points) {
          return;
        }
        visited.add(move.to());
      }
      assertThat(daemon.prompts().answer(pending.id(), "done")).isTrue();
    }
  }

  private Future<FinishedRun> halfSwept() throws Refusal {
    Future<FinishedRun> run = daemon.runs().submit(SWEEP, RunQueue.UNWATCHED);
    walk(2, run);
    assertThat(daemon.virtualBench().orElseThrow().trueLevels().anyOn()).isTrue();
    return run;
  }

  private void assertStopped(Future<FinishedRun> run, RunStatus status) throws Exception {
    assertThat(run.get().run().summary().status()).isEqualTo(status);
    assertThat(run.get().run().summary().verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(run.get().report()).exists();
    assertThat(daemon.virtualBench().orElseThrow().trueLevels().anyOn()).isFalse();
  }

  private void assertResumesWhereItStopped() throws Exception {
    Future<FinishedRun> rest = daemon.resume(1, RunQueue.UNWATCHED);
    walk(Integer.MAX_VALUE, rest);
    RunRecord run = rest.get().run();
    assertThat(run.summary().verdict()).isEqualTo(Verdict.PASS);
    assertThat(visited).hasSizeGreaterThanOrEqualTo(4).doesNotHaveDuplicates();
    assertThat(run.history().events().all(RunEvent.Applied.class)).hasSize(2);
  }

  private Future<FinishedRun> trippedAndAwaitingReset() throws Refusal {
    ExperimentSetup replanning =
        ExperimentFile.parse(
            "steps: [{plan: onoff}, apply, {sweep: {grid: [2, 2], replan: 1}}, judge]",
            "replan.yaml",
            BENCH);
    Future<FinishedRun> run = daemon.runs().submit(replanning, RunQueue.UNWATCHED);
    while (daemon.runs().snapshot().active() == null
        || !daemon.runs().snapshot().active().step().equals("sweep")) {
      assertThat(run).isNotDone();
      await().until(() -> newPrompt().isPresent());
      PendingPrompts.Pending pending = newPrompt().orElseThrow();
      lastPromptId = pending.id();
      daemon.prompts().answer(pending.id(), "done");
    }
    daemon
        .interlock()
        .observe(
            new Reading(
                Reading.Kind.METER_EMR,
                "probe",
                130,
                Censoring.EXACT,
                Reading.Freshness.FRESH,
                new Point(0, 0),
                System.nanoTime(),
                Instant.now(),
                null,
                null));
    await().atMost(Duration.ofSeconds(60)).until(daemon.runs()::awaitsReset);
    return run;
  }

  @Test
  void aResetLetsAFailedSweepPlanAgain() throws Exception {
    Future<FinishedRun> run = trippedAndAwaitingReset();
    assertThat(daemon.virtualBench().orElseThrow().trueLevels().anyOn()).isFalse();

    daemon.interlock().reset();
    walk(Integer.MAX_VALUE, run);

    List<Trial> trials = run.get().run().history().trials();
    assertThat(trials).extracting(Trial::verdict).containsExactly(Verdict.FAIL, Verdict.PASS);
    assertThat(trials.get(1).applied().orElseThrow().estimatedLevels())
        .isNotEqualTo(trials.get(0).applied().orElseThrow().estimatedLevels());
  }

  @Test
  void aPausedRunCannotBringBackAModelThatALaterRunRefuted() throws Exception {
    Future<FinishedRun> paused = halfSwept();
    daemon.runs().pause();
    assertStopped(paused, RunStatus.PAUSED);
    daemon.runs().start();
    Future<FinishedRun> later = trippedAndAwaitingReset();
    daemon.reset();
    walk(Integer.MAX_VALUE, later);

    assertThatThrownBy(() -> daemon.resume(1, RunQueue.UNWATCHED))
        .hasMessageContaining("run 2 has since found the room to exceed its model");
  }

  @Test
  void aStopCallsOffTheReplanThatAResetWouldStart() throws Exception {
    Future<FinishedRun> run = trippedAndAwaitingReset();

    daemon.interlock().stop("pressed");
    daemon.interlock().reset();

    assertThat(daemon.runs().snapshot().active()).isNull();
    assertThat(run).isDone();
  }

  @Test
  void aPausedRunGoesOnFromItsLastPoint() throws Exception {
    Future<FinishedRun> run = halfSwept();
    assertThatThrownBy(() -> daemon.applyLevels(Map.of()))
        .hasMessageContaining("experiment is running");
    daemon.runs().pause();
    assertStopped(run, RunStatus.PAUSED);
    assertResumesWhereItStopped();
  }

  @Test
  void aRunGoesOnInAnotherDaemonButOnlyOnTheSameBench() throws Exception {
    Future<FinishedRun> run = halfSwept();
    daemon.close();
    assertStopped(run, RunStatus.INTERRUPTED);

    daemon =
        Daemon.start(
            BenchFile.parse(BENCH.text().replace("x: 2", "x: 3"), "moved.yaml"),
            data,
            new Mode.Simulated(1, false));
    assertThatThrownBy(() -> daemon.resume(1, RunQueue.UNWATCHED))
        .hasMessageContaining("have changed");
    daemon.close();
    start();
    assertResumesWhereItStopped();
  }

  @Test
  void anAbortedRunKeepsItsPointsAndCannotGoOn() throws Exception {
    Future<FinishedRun> run = halfSwept();
    daemon.runs().abort();
    assertStopped(run, RunStatus.ABORTED);
    assertThat(run.get().run().history().trials().get(0).judgement().orElseThrow().points())
        .isEqualTo(2);
    assertThatThrownBy(() -> daemon.resume(1, RunQueue.UNWATCHED)).hasMessageContaining("aborted");
  }

  @Test
  void afterAStopAndAResetNothingStartsUntilAPersonSaysSo() throws Exception {
    Future<FinishedRun> run = halfSwept();
    Future<FinishedRun> next = daemon.runs().submit(SWEEP, RunQueue.UNWATCHED);
    daemon.interlock().stop("pressed");
    assertStopped(run, RunStatus.TRIPPED);
    assertThatThrownBy(daemon.runs()::start).hasMessageContaining("tripped");

    daemon.interlock().reset();
    assertThat(daemon.runs().snapshot().active()).isNull();
    assertThat(daemon.runs().snapshot().waiting()).hasSize(1);
    daemon.runs().start();
    walk(Integer.MAX_VALUE, next);
    assertThat(next.get().run().summary().status()).isEqualTo(RunStatus.COMPLETED);
  }

  @Test
  void aPauseSwitchesOffWhileTheRunIsStuck() throws Exception {
    Semaphore stuck = new Semaphore(0);
    Semaphore released = new Semaphore(0);
    RunListener blocking =
        new RunListener() {
          @Override
          public void onEvent(RunEvent event) {
            if (event instanceof RunEvent.Applied) {
              stuck.release();
              released.acquireUninterruptibly();
            }
          }

          @Override
          public void onProgress(String step, int done, int total) {}
        };
    Future<FinishedRun> run = daemon.runs().submit(SWEEP, blocking);
    try {
      await()
          .until(
              () -> {
                newPrompt().ifPresent(pending -> daemon.prompts().answer(pending.id(), "done"));
                return stuck.tryAcquire();
              });
      assertThat(daemon.virtualBench().orElseThrow().trueLevels().anyOn()).isTrue();
      daemon.runs().pause();
      await().until(() -> !daemon.virtualBench().orElseThrow().trueLevels().anyOn());
    } finally {
      released.release();
    }
    assertStopped(run, RunStatus.PAUSED);
  }

  private void raiseTheModelOutsideAnyRun() throws Refusal {
    daemon.applyLevels(Map.of("c1", 1.0));
    daemon.interlock().modelWatch().weigh(BENCH.bench().meters().get(0), new Point(2, 0), 15);
    daemon.applyLevels(Map.of());
    assertThat(daemon.interlock().model()).isNotEqualTo(BENCH.bench());
    assertThat(daemon.interlock().status().trip()).isNull();
  }

  @Test
  void aNewRunKeepsARaisedModelAndSaysSo() throws Exception {
    assertThat(daemon.status().get("modelSource")).asString().contains("bench-file");
    raiseTheModelOutsideAnyRun();
    Bench raised = daemon.interlock().model();

    Future<FinishedRun> run =
        daemon
            .runs()
            .submit(
                ExperimentFile.parse("steps: [{apply: {levels: {c1: 0}}}]", "idle.yaml", BENCH),
                RunQueue.UNWATCHED);

    walk(Integer.MAX_VALUE, run);
    assertThat(run.get().run().history().safetyModel()).isEqualTo(raised);
    assertThat(run.get().report()).content().contains("raised by a reading of meter probe");
    assertThat(daemon.status().get("modelSource"))
        .asString()
        .contains("raised by a reading of meter probe");
  }

  @Test
  void aRestartSaysThatItHasDroppedARaiseUntilTheBenchFileChanges() throws Exception {
    raiseTheModelOutsideAnyRun();
    for (int restart = 0; restart < 2; restart++) {
      daemon.close();
      start();
      assertThat(daemon.status().get("modelSource"))
          .asString()
          .contains("bench-file", "raised by a reading of meter probe", "calibrate");
    }

    daemon.close();
    BenchSetup calibrated = BenchFile.parse(BENCH.text().replace("41.93", "45"), "pair.yaml");
    daemon = Daemon.start(calibrated, data, new Mode.Simulated(1, false, true));
    assertThat(daemon.status().get("modelSource")).asString().doesNotContain("raised");
  }

  @Test
  void aPausedRunCannotUndoARaiseThatCameAfterIt() throws Exception {
    Future<FinishedRun> run = halfSwept();
    daemon.runs().pause();
    assertStopped(run, RunStatus.PAUSED);
    raiseTheModelOutsideAnyRun();

    assertThatThrownBy(() -> daemon.resume(1, RunQueue.UNWATCHED))
        .hasMessageContaining("raised by a reading")
        .hasMessageContaining("start a new run");
  }
}
