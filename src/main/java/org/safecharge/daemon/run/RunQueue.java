package org.safecharge.daemon.run;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.ExperimentRunner;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.journal.JournalException;
import org.safecharge.journal.RunStatus;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;
import org.safecharge.safety.Trip;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs experiments one at a time, in the order they came. A pause, an abort or a trip ends the
 * active run and holds the queue, so that nothing starts until a person says so.
 */
public final class RunQueue implements AutoCloseable {
  /** For a run that nobody follows as it goes. */
  public static final RunListener UNWATCHED =
      new RunListener() {
        @Override
        public void onEvent(RunEvent event) {}

        @Override
        public void onProgress(String step, int done, int total) {}
      };

  private static final Logger LOG = LoggerFactory.getLogger(RunQueue.class);
  private static final int MAX_WAITING = 100;
  private static final Duration CLOSING_TIME = Duration.ofSeconds(30);

  private final Interlock interlock;
  private final RunPerformer performer;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(job -> new Thread(job, "experiment"));

  /** Keeps a run from being resumed while it is marked aborted. Taken before this object's lock. */
  private final Object stoppedRuns = new Object();

  // Guarded by this, which a pause needs, so it is never held across I/O.
  private final Deque<RunJob> waiting = new ArrayDeque<>();
  private @Nullable RunJob active;
  private @Nullable RunJob awaitingReset;
  private boolean held;
  private long lastTicket;
  private int changesByHand;

  /** The queue at one moment. */
  public record Snapshot(@Nullable Active active, List<Waiting> waiting, boolean held) {}

  /**
   * The run that has the bench.
   *
   * @param runId null for the moment before the journal has given it one
   * @param timeLeft of this step; null until a few of its parts have been timed
   * @param history null until its first event
   */
  public record Active(
      @Nullable Long runId,
      String experiment,
      String step,
      int done,
      int total,
      @Nullable Duration timeLeft,
      @Nullable RunHistory history) {}

  /** A run that has not started, or that goes on after a reset. */
  public record Waiting(long ticket, String experiment) {}

  /** Something that changes the bench by hand. */
  public interface Change<T> {
    T make() throws Refusal;
  }

  public RunQueue(Interlock interlock, RunPerformer performer) {
    this.interlock = interlock;
    this.performer = performer;
  }

  /**
   * Queues a new run, which starts at once if the bench is free and the queue is not held.
   *
   * @throws BadInputException when the experiment could never switch anything on
   */
  public CompletableFuture<FinishedRun> submit(ExperimentSetup setup, RunListener listener)
      throws Refusal {
    ExperimentRunner.requireFeasible(interlock);
    synchronized (this) {
      requireReady();
      if (waiting.size() >= MAX_WAITING) {
        throw new Refusal("the queue is full: it holds " + MAX_WAITING + " experiments");
      }
      RunJob job = new RunJob(++lastTicket, setup, null, listener);
      waiting.add(job);
      startNext();
      return job.result();
    }
  }

  /** Goes on with a stopped run, ahead of any that wait. */
  public CompletableFuture<FinishedRun> resume(
      ExperimentSetup setup, long runId, RunListener listener) throws Refusal {
    synchronized (stoppedRuns) {
      requireReady();
      requireNoRun();
      performer.requireResumable(runId);
      synchronized (this) {
        requireReady();
        requireNoRun();
        RunJob job = new RunJob(++lastTicket, setup, runId, listener);
        waiting.addFirst(job);
        start();
        return job.result();
      }
    }
  }

  /** Lets the active run go on, but starts no other. */
  public synchronized void hold() {
    held = true;
  }

  public synchronized void start() throws Refusal {
    requireReady();
    held = false;
    startNext();
  }

  /** Switches off and stops the active run, which can be resumed. */
  public synchronized void pause() throws Refusal {
    requireRun();
    halt(RunStatus.PAUSED, "someone paused it");
    interlock.beginSwitchOff();
    held = true;
  }

  /** Switches off and ends the active run for good. It keeps its data and gets a report. */
  public synchronized void abort() throws Refusal {
    requireRun();
    halt(RunStatus.ABORTED, "someone aborted it");
    interlock.beginSwitchOff();
  }

  /** The same for any run that is active or could be resumed. */
  public void abort(long runId) throws Refusal {
    if (abortIfActive(runId)) {
      return;
    }
    RunJob suspended = null;
    synchronized (stoppedRuns) {
      synchronized (this) {
        if (abortIfActive(runId)) {
          return;
        }
        if (awaitingReset != null && awaitingReset.isRun(runId)) {
          suspended = awaitingReset;
          awaitingReset = null;
        }
      }
      performer.markAborted(runId);
    }
    FinishedRun finished = performer.finish(runId);
    if (suspended != null) {
      suspended.result().complete(finished);
    }
  }

  private synchronized boolean abortIfActive(long runId) throws Refusal {
    if (active == null || !active.isRun(runId)) {
      return false;
    }
    abort();
    return true;
  }

  /** Drops a run that has not started; false when there is none with this ticket. */
  public synchronized boolean cancel(long ticket) {
    Optional<RunJob> found = waiting.stream().filter(job -> job.ticket() == ticket).findFirst();
    found.ifPresent(
        job -> {
          waiting.remove(job);
          job.result().completeExceptionally(new Refusal("the run was cancelled"));
        });
    return found.isPresent();
  }

  public synchronized Snapshot snapshot() {
    List<Waiting> names =
        Stream.concat(Stream.ofNullable(awaitingReset), waiting.stream())
            .map(job -> new Waiting(job.ticket(), job.setup().experiment().name()))
            .toList();
    return new Snapshot(active == null ? null : active.progress(), names, held);
  }

  /** Whether a run that tripped will go on once the trip is reset. */
  public synchronized boolean awaitsReset() {
    return awaitingReset != null;
  }

  /** Makes a change unless a run has the bench, and keeps a run from starting meanwhile. */
  public <T> T whileNoRun(Change<T> change) throws Refusal {
    synchronized (this) {
      requireNoRun();
      changesByHand++;
    }
    try {
      return change.make();
    } finally {
      synchronized (this) {
        changesByHand--;
        notifyAll();
      }
    }
  }

  private synchronized void awaitChangesByHand() throws InterruptedException {
    while (changesByHand > 0) {
      wait();
    }
  }

  /** Ends the active run. The runs behind it wait for a person to start them. */
  public synchronized void onTrip(Trip trip) {
    endActiveRun(RunStatus.TRIPPED, trip.reason());
    if (trip.cause() == Trip.Cause.STOP) {
      callOffRestart();
    }
  }

  /** A person has reset the trip. Only a run whose experiment asked for it goes on by itself. */
  public synchronized void onReset() {
    if (awaitingReset != null && active == null && !thread.isShutdown()) {
      RunJob job = awaitingReset.continuation();
      awaitingReset = null;
      begin(job);
    }
    // If another run got in first, this one must not spring to life at some later reset.
    dropAwaitingRun();
  }

  private void halt(RunStatus status, String reason) {
    endActiveRun(status, reason);
    callOffRestart();
  }

  private void endActiveRun(RunStatus status, String reason) {
    held |= !waiting.isEmpty();
    if (active != null) {
      active.halt(status, reason);
    }
  }

  private void callOffRestart() {
    if (active != null) {
      active.callOff();
    }
    dropAwaitingRun();
  }

  private void dropAwaitingRun() {
    RunJob job = awaitingReset;
    awaitingReset = null;
    if (job != null) {
      job.completeAsItStands();
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      halt(RunStatus.INTERRUPTED, "the daemon was shut down");
      List.copyOf(waiting).forEach(job -> cancel(job.ticket()));
      thread.shutdown();
    }
    try {
      if (!thread.awaitTermination(CLOSING_TIME.toSeconds(), TimeUnit.SECONDS)) {
        LOG.error("The run did not end in time, and its report may be missing.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void startNext() {
    if (active == null && !held && !waiting.isEmpty() && !thread.isShutdown()) {
      begin(waiting.remove());
    }
  }

  private void begin(RunJob job) {
    active = job;
    thread.execute(() -> perform(job));
  }

  private void perform(RunJob job) {
    try {
      awaitChangesByHand();
      RunPerformer.Outcome outcome = performer.perform(job);
      job.stopped(outcome.run());
      if (!moveOn(job, outcome)) {
        job.completeAsItStands();
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      interlock.trip(
          Trip.of(
              e instanceof JournalException ? Trip.Cause.JOURNAL : Trip.Cause.INTERNAL_ERROR,
              "a run failed: " + e));
      synchronized (this) {
        active = null;
        held |= !waiting.isEmpty();
      }
      job.result().completeExceptionally(e);
    }
  }

  /** Frees the bench, and says whether the job waits for a reset rather than being over. */
  private synchronized boolean moveOn(RunJob job, RunPerformer.Outcome outcome) {
    active = null;
    if (outcome.run().run().summary().status() != RunStatus.COMPLETED
        || interlock.status().trip() != null) {
      held |= !waiting.isEmpty();
    }
    // A reset that came before this point did not know of the run, and must not restart it.
    if (outcome.awaitsReset()
        && !job.isCalledOff()
        && interlock.status().trip() != null
        && !thread.isShutdown()) {
      awaitingReset = job;
      return true;
    }
    startNext();
    return false;
  }

  private void requireReady() throws Refusal {
    Trip trip = interlock.status().trip();
    if (thread.isShutdown()) {
      throw new Refusal("the daemon is shutting down");
    }
    if (trip != null) {
      throw new Refusal(
          "the bench is tripped (" + trip.reason() + "); `safecharge reset` clears that");
    }
  }

  private synchronized void requireNoRun() throws Refusal {
    if (active != null) {
      throw new Refusal("an experiment is running");
    }
  }

  private void requireRun() throws Refusal {
    if (active == null) {
      throw new Refusal("no experiment is running");
    }
  }
}
