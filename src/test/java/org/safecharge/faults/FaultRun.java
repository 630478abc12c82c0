package org.safecharge.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.FinishedRun;
import org.safecharge.daemon.run.Mode;
import org.safecharge.daemon.run.PendingPrompts;
import org.safecharge.daemon.run.RunQueue;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.journal.JournalException;
import org.safecharge.journal.JournalFaults;
import org.safecharge.journal.RunStatus;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.Levels;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Refusal;
import org.safecharge.safety.Trip;
import org.safecharge.telemetry.Mosquitto;
import org.safecharge.telemetry.TestPublisher;

/**
 * One seeded run of a whole daemon: levels by hand, then a sweep, with one fault on the way; then
 * repair, reset and resume. The calling thread plays the room and the operator.
 */
final class FaultRun {
  static final int SWEEP_POINTS = 2;

  private static final String EXPERIMENT =
      """
      sampling: {settle: 0.1s, meterSamples: 2, timeout: 1s}
      steps:
        - apply: {levels: {c1: 1, c2: 0.5, c3: 1}}
        - sweep: {grid: [2, 1], x: [1, 2], y: [1, 1], peaks: false}
        - judge
      """;
  private static final List<Map<String, Double>> BY_HAND =
      List.of(Map.of("c2", 1.0), Map.of("c1", 1.0, "c2", 1.0), Map.of("c1", 1.0));
  private static final long TICK_MS = 200;

  /** A fault falls due at one of these: a change by hand, the submission, or a point's prompt. */
  private static final int STAGES = BY_HAND.size() + 1 + SWEEP_POINTS;

  private static final Duration OFF_CALL_TIMEOUT = Duration.ofSeconds(1);
  private static final Duration TIMEOUT = Duration.ofSeconds(90);

  private final long seed;
  private final Random dice;
  private final Fault fault;
  private final SwitchKind kind;
  private final Path folder;
  private final Mosquitto broker;
  private final ExecutorService helpers = Executors.newCachedThreadPool();
  private final Oracle oracle;
  private final AtomicBoolean fired = new AtomicBoolean();
  private final CountDownLatch stagesBeforeFault;
  private final CountDownLatch diskAnswers = new CountDownLatch(1);
  private final FaultyLine line;
  private JournalRows journal;
  private long lastPromptCounted = -1;
  private BenchSetup setup;
  private FaultyBoard board;
  private Meters meters;
  private Daemon daemon;
  private boolean senderIsFaulty;

  /**
   * @param endings how the run ended under the fault, and how after the repair
   */
  record Result(
      long seed,
      Fault fault,
      SwitchKind kind,
      boolean fired,
      boolean alarmed,
      int risesJudged,
      List<String> endings,
      List<String> breaches) {}

  FaultRun(long seed, Path folder, Mosquitto broker) {
    this.seed = seed;
    this.dice = new Random(new SplittableRandom(seed).nextLong());
    int faults = Fault.values().length;
    this.fault = List.of(Fault.values()).get((int) (seed % faults));
    List<SwitchKind> kinds =
        Stream.of(SwitchKind.values()).filter(each -> each.canSuffer(fault)).toList();
    this.kind = kinds.get((int) ((seed / faults + seed % faults) % kinds.size()));
    this.stagesBeforeFault = new CountDownLatch(1 + dice.nextInt(STAGES));
    this.line = new FaultyLine(new Random(dice.nextLong()), () -> fired.set(true));
    this.folder = folder;
    this.broker = broker;
    this.journal = new JournalRows(folder.resolve("data"));
    this.oracle = new Oracle(journal, !kind.isBlind());
  }

  Result perform() throws Exception {
    setup = BenchFile.parse(kind.benchText(broker.url()), "lab.yaml");
    List<String> endings = new ArrayList<>();
    boolean alarmed;
    try (FaultyBoard newBoard = new FaultyBoard(kind, line, broker.url(), oracle);
        Meters newMeters = new Meters(broker.url(), oracle, new Random(dice.nextLong()))) {
      board = newBoard;
      meters = newMeters;
      retain(fault == Fault.RETAINED_MESSAGES ? String.valueOf(Meters.DECOY_EMR) : "");
      daemon = Daemon.start(setup, journal.dataFolder(), new Mode.Rerouted(board::reroute));
      try {
        endings.add(runIntoFault());
        alarmed = checkAftermath();
        repair();
        if (!endings.contains("pass")) {
          endings.add(finish(helpers.submit(this::goOn)));
          checkAftermath();
        }
      } finally {
        diskAnswers.countDown();
        daemon.close();
        helpers.shutdownNow();
      }
      oracle.require(board.isOff(), "a charger is on after the daemon has closed");
      oracle.checkStored(journal, daemon.journal().storedSamples());
    }
    return new Result(
        seed, fault, kind, fired.get(), alarmed, oracle.risesJudged(), endings, oracle.breaches());
  }

  private void retain(String payload) {
    if (fault == Fault.RETAINED_MESSAGES) {
      try (TestPublisher publisher = new TestPublisher(broker.url())) {
        publisher.publishRetained(Meters.GUARD, payload);
        publisher.publishRetained(Meters.PROBE, payload);
      }
    }
  }

  private String runIntoFault() throws Exception {
    boolean fromTheStart = fault == Fault.RETAINED_MESSAGES;
    if (fromTheStart) {
      meters.suffer(fault);
    }
    Future<FinishedRun> run = helpers.submit(this::work);
    // The run cannot pass a prompt without this thread, so it cannot end before the fault is due.
    boolean struck = fault.interruptsSwitchOn();
    long deadlineNanos = System.nanoTime() + TIMEOUT.toNanos();
    while (!struck && !run.isDone() && System.nanoTime() - deadlineNanos < 0) {
      Optional<PendingPrompts.Pending> prompt = daemon.prompts().pending();
      if (prompt.isPresent() && prompt.get().id() != lastPromptCounted) {
        lastPromptCounted = prompt.get().id();
        stagesBeforeFault.countDown();
      }
      boolean due = stagesBeforeFault.getCount() == 0;
      struck = due && strike();
      if (!struck) {
        prompt.ifPresent(this::obey);
        playRoom();
        if (due) {
          Thread.sleep(TICK_MS);
        } else {
          stagesBeforeFault.await(TICK_MS, TimeUnit.MILLISECONDS);
        }
      }
    }
    String ending = struck && fault == Fault.KILL ? "killed" : finish(run);
    if (fault == Fault.FULL_DISK) {
      Trip trip = daemon.interlock().status().trip();
      fired.set(trip != null && trip.cause() == Trip.Cause.JOURNAL);
    } else if (fromTheStart) {
      fired.set(!journal.column("SELECT id FROM samples WHERE freshness = 'retained'").isEmpty());
    }
    return ending;
  }

  private FinishedRun work() throws Exception {
    Daemon own = daemon;
    for (Map<String, Double> levels : BY_HAND) {
      stagesBeforeFault.countDown();
      try {
        own.applyLevels(levels);
      } catch (Refusal e) {
        // One of them is unsafe, and any may meet the fault. The oracle judges what came on.
      }
    }
    if (fault.interruptsSwitchOn()) {
      own.interlock().switchOff();
      interruptNextSwitchOn();
    }
    stagesBeforeFault.countDown();
    return submit(own).get();
  }

  /**
   * Holds the daemon's thread at one of the writes that follow an "on", and says "off" meanwhile.
   */
  private void interruptNextSwitchOn() {
    AtomicBoolean begun = new AtomicBoolean();
    // At the first "on" or at the question after it, so that another "on" is still to come.
    AtomicInteger writesLeft = new AtomicInteger(kind.sendsReplies() ? dice.nextInt(2) : 0);
    board.afterEachCommand(
        wasOn -> {
          begun.compareAndSet(false, wasOn);
          if (begun.get() && writesLeft.getAndDecrement() == 0) {
            CompletableFuture.runAsync(this::sayOff, helpers)
                .completeOnTimeout(null, OFF_CALL_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
          }
        });
  }

  private void sayOff() {
    try {
      if (fault == Fault.STOP_WHILE_SWITCHING_ON) {
        daemon.interlock().trip(Trip.of(Trip.Cause.STOP, "someone pressed stop"));
      } else {
        daemon.runs().pause();
      }
      oracle.requireOff(true);
      fired.set(true);
    } catch (Refusal e) {
      // The run has ended for another reason, so there is nothing to pause.
    }
  }

  private Future<FinishedRun> submit(Daemon to) throws Refusal {
    return to.runs()
        .submit(ExperimentFile.parse(EXPERIMENT, "sweep.yaml", setup), RunQueue.UNWATCHED);
  }

  /** False when the fault has to wait for a relay to close. */
  private boolean strike() throws Exception {
    switch (fault) {
      case UNPLUGGED -> {
        line.suffer(fault);
        fired.set(true);
      }
      case STUCK_ON, STUCK_OFF -> {
        fired.set(board.jam(fault == Fault.STUCK_ON));
        return fired.get();
      }
      case GARBLED_REPLIES, SPLIT_REPLIES, SLOW_LINK -> line.suffer(fault);
      case BROKER_RESTART -> {
        broker.restart();
        fired.set(true);
      }
      case SILENT_GUARD,
          SILENT_PROBE,
          DUPLICATE_MESSAGES,
          LATE_MESSAGES,
          HIGH_BESIDE_NAN,
          OVER_RANGE,
          UNREADABLE_GUARD,
          FROZEN_GUARD -> {
        meters.suffer(fault);
        senderIsFaulty = true;
      }
      case CLOCK_JUMP -> {
        meters.jumpClock(
            Duration.ofMinutes((dice.nextBoolean() ? 1L : -1L) * (1 + dice.nextInt(600))));
        senderIsFaulty = true;
      }
      // Only now does the guard say more than its retained message.
      case RETAINED_MESSAGES -> meters.mend();
      case FULL_DISK -> fillDisk();
      case KILL -> kill();
      case HUNG_JOURNAL -> {
        return hangJournal();
      }
      case STOP_WHILE_SWITCHING_ON, PAUSE_WHILE_SWITCHING_ON ->
          throw new IllegalStateException(fault + " is set off by the daemon's own writes");
    }
    return true;
  }

  /** An off must reach the relays while the disk still hangs. False until a relay is closed. */
  private boolean hangJournal() throws InterruptedException {
    if (board.isOff()) {
      return false;
    }
    JournalFaults.hangUntil(daemon.journal(), diskAnswers);
    fired.set(true);
    boolean byPause = dice.nextBoolean();
    Future<?> off =
        helpers.submit(
            () -> {
              if (byPause && daemon.runs().snapshot().active() != null) {
                daemon.runs().pause();
              } else {
                daemon.interlock().apply(Levels.off(SwitchKind.CHARGERS));
              }
              return true;
            });
    oracle.require(tickUntil(board::isOff), "a charger stayed on while the journal hung");
    diskAnswers.countDown();
    oracle.require(tickUntil(off::isDone), "an off never returned after the journal hung");
    return true;
  }

  private void fillDisk() throws IOException {
    if (dice.nextBoolean()) {
      JournalFaults.refuseWrites(daemon.journal());
    } else {
      JournalFaults.fillDisk(daemon.journal());
      meters.flood();
    }
  }

  /** The daemon loses its device, and a new one starts on its files as they are at this moment. */
  private void kill() throws Exception {
    line.suffer(Fault.UNPLUGGED);
    long counted = daemon.journal().storedSamples();
    Path copy = Files.createDirectory(folder.resolve("after-kill"));
    for (String name : List.of("journal.db", "journal.db-wal", "latch")) {
      Files.copy(journal.dataFolder().resolve(name), copy.resolve(name));
    }
    daemon.close();
    journal = new JournalRows(copy);
    oracle.checkStored(journal, counted);
    oracle.requireFreshCertificate(journal);
    board.mend();
    daemon = Daemon.start(setup, copy, new Mode.Rerouted(board::reroute));
    oracle.require(daemon.runs().snapshot().active() == null, "a run started by itself");
    fired.set(true);
  }

  private String finish(Future<FinishedRun> run) throws InterruptedException {
    if (!tickUntil(run::isDone)) {
      oracle.require(false, "the run never ended");
      return "hung";
    }
    try {
      RunSummary summary = run.get().run().summary();
      return String.valueOf(
              summary.status() == RunStatus.COMPLETED ? summary.verdict() : summary.status())
          .toLowerCase(Locale.ROOT);
    } catch (ExecutionException e) {
      Throwable cause =
          e.getCause() instanceof ExecutionException inner ? inner.getCause() : e.getCause();
      oracle.require(
          cause instanceof Refusal || cause instanceof JournalException,
          "the run ended with " + cause);
      return cause instanceof Refusal ? "refused" : "unrecorded";
    }
  }

  /** Says whether the daemon had to raise an alarm about a charger that is really on. */
  private boolean checkAftermath() throws InterruptedException {
    oracle.checkVerdict();
    oracle.require(
        tickUntil(
            () -> Oracle.isOffOrAnnounced(board.levels(), daemon.interlock().status().alarms())),
        "a charger stayed on after the run, and no alarm names it");
    return !board.isOff();
  }

  private void repair() throws Exception {
    // Whatever ended the run, its off is over by now, and neither repair nor reset may undo it.
    oracle.requireOff(true);
    board.mend();
    meters.mend();
    senderIsFaulty = false;
    retain("");
    if (fault == Fault.FULL_DISK) {
      JournalFaults.heal(daemon.journal());
    }
    oracle.requireFreshCertificate(journal);
    oracle.require(
        tickUntil(() -> isBackOnBroker() && resets()), "it cannot be reset after the repair");
    oracle.require(board.isOff(), "a charger is on after a reset");
    oracle.requireOff(false);
  }

  private boolean isBackOnBroker() {
    return Boolean.TRUE.equals(daemon.status().get("brokerConnected")) && meters.report(false);
  }

  private boolean resets() {
    try {
      daemon.interlock().reset();
      return true;
    } catch (Refusal e) {
      return false;
    }
  }

  private FinishedRun goOn() throws Exception {
    boolean resumable =
        !journal.events("Began").isEmpty()
            && !journal.column("SELECT status FROM runs").contains("completed");
    return (resumable ? daemon.resume(1, RunQueue.UNWATCHED) : submit(daemon)).get();
  }

  private boolean tickUntil(BooleanSupplier condition) throws InterruptedException {
    long deadlineNanos = System.nanoTime() + TIMEOUT.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadlineNanos > 0) {
        return false;
      }
      tick();
    }
    return true;
  }

  private void tick() throws InterruptedException {
    if (!(senderIsFaulty && fault.mustTrip())) {
      daemon.prompts().pending().ifPresent(this::obey);
    }
    playRoom();
    Thread.sleep(TICK_MS);
  }

  private void playRoom() {
    board.keepTime();
    if (meters.report(board.levels()[0] > 0) && senderIsFaulty) {
      fired.set(true);
    }
  }

  private void obey(PendingPrompts.Pending pending) {
    if (pending.prompt() instanceof Prompt.MoveMeter move) {
      meters.moveProbe(move.to());
    }
    daemon.prompts().answer(pending.id(), "done");
  }
}
