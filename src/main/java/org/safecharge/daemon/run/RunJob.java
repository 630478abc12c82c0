package org.safecharge.daemon.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.ExperimentRunner;
import org.safecharge.experiment.history.Events;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Verdict;

/** One turn of a run on the bench: how far it has come, and whether it has been told to stop. */
final class RunJob implements RunListener {
  private final long ticket;
  private final ExperimentSetup setup;
  private final RunListener listener;
  private final CompletableFuture<FinishedRun> result;

  // Guarded by this.
  private final List<RunEvent> events = new ArrayList<>();
  private final StepTimer timer = new StepTimer();
  private @Nullable Long runId;
  private String step = "start";
  private int done;
  private int total = 1;
  private @Nullable Thread runner;
  private @Nullable Halt halt;
  private boolean calledOff;
  private @Nullable FinishedRun stoppedAs;

  private record Halt(RunStatus status, String reason) {}

  /** A job for a new run, or with {@code runId} for going on with that one. */
  RunJob(long ticket, ExperimentSetup setup, @Nullable Long runId, RunListener listener) {
    this(ticket, setup, runId, listener, new CompletableFuture<>());
  }

  private RunJob(
      long ticket,
      ExperimentSetup setup,
      @Nullable Long runId,
      RunListener listener,
      CompletableFuture<FinishedRun> result) {
    this.ticket = ticket;
    this.setup = setup;
    this.runId = runId;
    this.listener = listener;
    this.result = result;
  }

  /** The next turn of the same run, for which the same caller waits. */
  synchronized RunJob continuation() {
    return new RunJob(ticket, setup, runId, listener, result);
  }

  long ticket() {
    return ticket;
  }

  ExperimentSetup setup() {
    return setup;
  }

  CompletableFuture<FinishedRun> result() {
    return result;
  }

  synchronized @Nullable Long runId() {
    return runId;
  }

  synchronized boolean isRun(long id) {
    return runId != null && runId == id;
  }

  synchronized void began(long id, List<RunEvent> earlierEvents) {
    runId = id;
    events.addAll(earlierEvents);
  }

  synchronized void stopped(FinishedRun run) {
    stoppedAs = run;
  }

  void completeAsItStands() {
    FinishedRun run;
    synchronized (this) {
      run = Objects.requireNonNull(stoppedAs);
    }
    result.complete(run);
  }

  synchronized RunQueue.Active progress() {
    return new RunQueue.Active(
        runId,
        setup.experiment().name(),
        step,
        done,
        total,
        timer.timeLeft().orElse(null),
        events.isEmpty() ? null : new RunHistory(new Events(events)));
  }

  /** A person wants the run stopped, so no reset may start it again. */
  synchronized void callOff() {
    calledOff = true;
  }

  synchronized boolean isCalledOff() {
    return calledOff;
  }

  /** The first reason to stop stands. */
  synchronized void halt(RunStatus status, String reason) {
    if (halt == null) {
      halt = new Halt(status, reason);
      if (runner != null) {
        runner.interrupt();
      }
    }
  }

  /** Runs on the calling thread, which {@link #halt} interrupts meanwhile and at no other time. */
  ExperimentRunner.Ending runInterruptibly(ExperimentRunner experiment) {
    synchronized (this) {
      runner = Thread.currentThread();
      if (halt != null) {
        runner.interrupt();
      }
    }
    ExperimentRunner.Ending ending;
    Halt asked;
    try {
      ending = experiment.run();
    } finally {
      synchronized (this) {
        runner = null;
        asked = halt;
        Thread.interrupted();
      }
    }
    boolean keepsOwnEnding =
        ending.status() == RunStatus.COMPLETED
            || (ending.status() == RunStatus.TRIPPED && ending.verdict() == Verdict.FAIL);
    return asked == null || keepsOwnEnding
        ? ending
        : new ExperimentRunner.Ending(asked.status(), asked.reason(), ending.verdict(), false);
  }

  @Override
  public void onEvent(RunEvent event) {
    synchronized (this) {
      events.add(event);
    }
    listener.onEvent(event);
  }

  @Override
  public void onProgress(String newStep, int newDone, int newTotal) {
    synchronized (this) {
      step = newStep;
      done = newDone;
      total = newTotal;
      timer.onProgress(newStep, newDone, newTotal, System.nanoTime());
    }
    listener.onProgress(newStep, newDone, newTotal);
  }
}
