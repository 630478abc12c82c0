package org.safecharge.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.FinishedRun;
import org.safecharge.daemon.Mode;
import org.safecharge.daemon.PromptDesk;
import org.safecharge.daemon.RunQueue;
import org.safecharge.files.BenchFile;
import org.safecharge.files.BenchSetup;
import org.safecharge.files.ExperimentFile;
import org.safecharge.journal.JournalException;
import org.safecharge.journal.JournalFaults;
import org.safecharge.journal.RunStatus;
import org.safecharge.journal.RunSummary;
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
        - apply: {levels: {c1: 1, c2: 0.5}}
        - sweep: {grid: [2, 1], x: [1, 2], y: [1, 1], peaks: false}
        - judge
      """;
  private static final List<Map<String, Double>> BY_HAND =
      List.of(Map.of("c2", 1.0), Map.of("c1", 1.0, "c2", 1.0), Map.of("c1", 1.0));
  private static final long TICK_MS = 200;
  private static final int LATEST_FAULT_MS = 2800;
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final long seed;
  private final Random dice;
  private final Fault fault;
  private final SwitchKind kind;
  private final Path folder;
  private final Mosquitto broker;
  private final ExecutorService helpers = Executors.newCachedThreadPool();
  private final Oracle oracle;
  private final AtomicBoolean fired = new AtomicBoolean();
  private JournalRows journal;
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
    List<SwitchKind> kinds = List.of(SwitchKind.values());
    SwitchKind inTurn = kinds.get((int) ((seed / faults + seed % faults) % kinds.size()));
    this.kind =
        fault == Fault.SPLIT_REPLIES && inTurn == SwitchKind.TASMOTA ? SwitchKind.BRIDGE : inTurn;
    this.folder = folder;
    this.broker = broker;
    this.journal = new JournalRows(folder.resolve("data"));
    this.oracle = new Oracle(journal);
  }

  Result perform() throws Exception {
    Path port = folder.resolve("port");
    setup = BenchFile.parse(kind.benchText(port, broker.url()), "lab.yaml");
    List<String> endings = new ArrayList<>();
    boolean alarmed;
    try (FaultyBoard newBoard =
            new FaultyBoard(
                kind,
                port,
                broker.url(),
                oracle,
                new Random(dice.nextLong()),
                () -> fired.set(true));
        Meters newMeters = new Meters(broker.url(), oracle)) {
      board = newBoard;
      meters = newMeters;
      retain(fault == Fault.RETAINED_MESSAGES ? String.valueOf(Meters.DECOY_EMR) : "");
      daemon = Daemon.start(setup, journal.dataFolder(), new Mode.Real());
      try {
        endings.add(runIntoFault());
        alarmed = checkAftermath();
        repair();
        if (!endings.contains("pass")) {
          endings.add(finish(helpers.submit(this::goOn)));
          checkAftermath();
        }
      } finally {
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
    long dueNanos =
        System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(dice.nextInt(LATEST_FAULT_MS));
    Future<FinishedRun> run = helpers.submit(this::work);
    boolean struck = false;
    while (!struck && !run.isDone()) {
      tick(
          Math.min(
              TICK_MS, Math.max(10, TimeUnit.NANOSECONDS.toMillis(dueNanos - System.nanoTime()))));
      struck = System.nanoTime() - dueNanos >= 0 && !run.isDone() && strike();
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
      try {
        own.applyLevels(levels);
      } catch (Refusal e) {
        // One of them is unsafe, and any may meet the fault. The oracle judges what came on.
      }
    }
    return submit(own).get();
  }

  private Future<FinishedRun> submit(Daemon to) throws Refusal {
    return to.runs()
        .submit(ExperimentFile.parse(EXPERIMENT, "sweep.yaml", setup), RunQueue.UNWATCHED);
  }

  /** False when the fault has to wait for a relay to close. */
  private boolean strike() throws Exception {
    switch (fault) {
      case UNPLUGGED -> {
        board.unplug();
        fired.set(true);
      }
      case STUCK_ON, STUCK_OFF -> {
        fired.set(board.jam(fault == Fault.STUCK_ON));
        return fired.get();
      }
      case GARBLED_REPLIES -> board.garble();
      case SPLIT_REPLIES -> board.split();
      case BROKER_RESTART -> {
        broker.restart();
        fired.set(true);
      }
      case SILENT_GUARD, SILENT_PROBE, DUPLICATE_MESSAGES, LATE_MESSAGES -> {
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
    }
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
    board.unplug();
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
    daemon = Daemon.start(setup, copy, new Mode.Real());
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
    long deadlineNanos = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadlineNanos > 0) {
        return false;
      }
      tick(TICK_MS);
    }
    return true;
  }

  private void tick(long millis) throws InterruptedException {
    board.keepTime();
    // With the operator away, nothing but a trip can end a run whose guard has fallen silent.
    if (!(senderIsFaulty && fault == Fault.SILENT_GUARD)) {
      daemon.prompts().pending().ifPresent(this::obey);
    }
    if (meters.report(board.levels()[0] > 0) && senderIsFaulty) {
      fired.set(true);
    }
    Thread.sleep(millis);
  }

  private void obey(PromptDesk.Pending pending) {
    if (pending.prompt() instanceof Prompt.MoveMeter move) {
      meters.moveProbe(move.to());
    }
    daemon.prompts().answer(pending.id(), "done");
  }
}
