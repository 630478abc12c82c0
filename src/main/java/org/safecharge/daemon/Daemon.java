package org.safecharge.daemon;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.agents.AgentBroker;
import org.safecharge.agents.AgentLeader;
import org.safecharge.agents.ChargerAgent;
import org.safecharge.daemon.intake.Broker;
import org.safecharge.daemon.intake.Forwarder;
import org.safecharge.daemon.intake.Ingestion;
import org.safecharge.daemon.intake.Recorder;
import org.safecharge.daemon.run.BacklogAwarePace;
import org.safecharge.daemon.run.FinishedRun;
import org.safecharge.daemon.run.Guidance;
import org.safecharge.daemon.run.Mode;
import org.safecharge.daemon.run.PendingPrompts;
import org.safecharge.daemon.run.RunPerformer;
import org.safecharge.daemon.run.RunQueue;
import org.safecharge.daemon.run.StoppedRun;
import org.safecharge.daemon.status.DiskWatch;
import org.safecharge.daemon.status.Metrics;
import org.safecharge.daemon.status.StatusJson;
import org.safecharge.daemon.status.StatusPublisher;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.experiment.measure.ReadingInbox;
import org.safecharge.experiment.measure.Rig;
import org.safecharge.exposure.Certificate;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.hardware.Devices;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.Positioner;
import org.safecharge.hardware.serial.SerialPorts;
import org.safecharge.hardware.spi.Address;
import org.safecharge.journal.Journal;
import org.safecharge.journal.JournalException;
import org.safecharge.model.BadInputException;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Levels;
import org.safecharge.model.Reading;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.InterlockStatus;
import org.safecharge.safety.Latch;
import org.safecharge.safety.ModelSource;
import org.safecharge.safety.Refusal;
import org.safecharge.safety.SafetyEvent;
import org.safecharge.safety.Trip;
import org.safecharge.simulation.VirtualBench;
import org.safecharge.telemetry.broker.EmbeddedBroker;
import org.safecharge.telemetry.broker.MeterTap;
import org.safecharge.telemetry.client.Telemetry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One bench, wired up and watched: devices, interlock, broker, journal and the queue of runs. */
public final class Daemon implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
  private static final Duration BACKLOG_TIMEOUT = Duration.ofSeconds(5);

  /**
   * No marker travels on the urgent connection, whose copy of a reading can be the last to come.
   */
  private static final Duration URGENT_COPY_LAG = Duration.ofMillis(50);

  private final Deque<AutoCloseable> opened;
  private final BenchSetup setup;
  private final Mode mode;
  private final DataFolder data;
  private final PendingPrompts prompts;
  private final Guidance guidance;
  private final BenchBackend surroundings;
  private final Journal journal;
  private final Interlock interlock;
  private final Ingestion ingestion;
  private final RunQueue runs;
  private final Broker broker;
  private final Telemetry telemetry;
  private final Metrics metrics;
  private final DiskWatch disk;

  /**
   * Starts with everything off.
   *
   * @throws BadInputException when a device, the broker or the data folder is not to be had
   */
  public static Daemon start(BenchSetup setup, Path dataFolder, Mode mode) throws IOException {
    Deque<AutoCloseable> opened = new ArrayDeque<>();
    try {
      return new Daemon(setup, dataFolder, mode, opened);
    } catch (IOException | RuntimeException e) {
      closeAll(opened);
      throw e;
    }
  }

  private Daemon(BenchSetup setup, Path dataFolder, Mode mode, Deque<AutoCloseable> opened)
      throws IOException {
    this.opened = opened;
    this.setup = setup;
    this.mode = mode;
    prompts = new PendingPrompts(setup.antennaGainsDbi());
    if (mode instanceof Mode.Real) {
      keep(opened, SerialPorts.holdThroughExit(setup.wiring()));
      keep(opened, new BenchLock()).claim(setup);
    }
    surroundings = new BenchBackend(mode, setup, prompts);
    Forwarder<JournalException> journalFailures = new Forwarder<>();
    broker = keep(opened, Broker.start(surroundings.mqtt(), surroundings.simulated()));
    String brokerUrl = broker.url();
    keep(opened, surroundings);
    Latch latch;
    try {
      data = keep(opened, DataFolder.claim(dataFolder));
      latch = BenchBackend.latch(mode, data);
      journal = keep(opened, Journal.open(data.path(), journalFailures));
    } catch (IOException | RuntimeException e) {
      // A failing disk may be what killed the last daemon, with its relays still closed.
      Interlock.switchOffUnrecorded(
          setup.bench(),
          surroundings.wiring(),
          Drivers.open(surroundings.wiring(), surroundings.connections(brokerUrl)));
      throw e;
    }

    Forwarder<Trip> trips = new Forwarder<>();
    Forwarder<SafetyEvent.WasReset> resets = new Forwarder<>();
    Recorder recorder = new Recorder(journal, surroundings.simulated(), resets);
    Devices devices = Drivers.open(surroundings.wiring(), surroundings.connections(brokerUrl));
    interlock =
        keep(
            opened,
            new Interlock(
                setup.bench(),
                surroundings.wiring(),
                devices,
                latch,
                recorder,
                System::nanoTime,
                trips));

    journalFailures.deliverTo(
        failure ->
            interlock()
                .trip(
                    Trip.of(
                        Trip.Cause.JOURNAL,
                        "the journal cannot be written: " + failure.getMessage())));
    // A plug may join the broker later, so the bench waits for it instead of refusing to start.
    requireDevices(
        setup,
        interlock.start().stream()
            .filter(device -> !isOnBroker(setup.wiring().devices().get(device.id())))
            .toList());
    rememberRaises(
        new RaiseNote(data.path(), setup.bench(), mode), interlock, surroundings.simulated());
    broker.requireStarted();
    if (surroundings.mqtt().url() == null) {
      EmbeddedBroker.requireRoutable(setup.bench(), surroundings.mqtt());
    }
    journal.markInterrupted();

    ReadingInbox inbox = new ReadingInbox(System::nanoTime);
    ingestion = new Ingestion(setup.bench(), interlock, inbox, recorder);
    broker.tap(new MeterTap(setup.bench().name(), surroundings.mqtt(), interlock::observeQueued));
    telemetry =
        keep(
            opened,
            Telemetry.connect(setup.bench().name(), surroundings.mqtt(), brokerUrl, ingestion));
    // Samples that the broker has acknowledged are stored before the connection goes.
    opened.push(() -> telemetry.awaitBacklog(BACKLOG_TIMEOUT));
    VirtualBench virtualBench = surroundings.virtualBench();
    if (virtualBench != null) {
      keep(opened, virtualBench).connect(brokerUrl, broker.login(), telemetry::received);
    }

    disk = keep(opened, DiskWatch.start(data.path(), journal));
    metrics = keep(opened, new Metrics(setup.bench(), interlock, journal, ingestion));
    Map<String, Positioner> positioners =
        Drivers.openPositioners(
            surroundings.wiring(), surroundings.connections(brokerUrl), surroundings.pace());
    positioners.values().forEach(opened::push);
    Rig rig =
        new Rig(
            interlock,
            inbox,
            surroundings.operator(),
            surroundings.simulated()
                ? surroundings.pace()
                : new BacklogAwarePace(surroundings.pace(), telemetry, interlock),
            ingestion::onReading,
            new AgentLeader(
                    new AgentBroker(setup.bench().name(), surroundings.mqtt(), brokerUrl),
                    ChargerAgent.DEFAULT_TIMEOUT)
                ::plan,
            positioners,
            surroundings.wiring().heightM());
    runs =
        keep(opened, new RunQueue(interlock, new RunPerformer(rig, recorder, data.path(), mode)));
    guidance = new Guidance(interlock, runs, prompts, inbox);
    trips.deliverTo(
        trip -> {
          runs.onTrip(trip);
          metrics.countTrip(trip);
        });
    resets.deliverTo(reset -> runs.onReset());
    keep(opened, new StatusPublisher(surroundings.simulated(), interlock, telemetry));
  }

  /**
   * Waits until every device has confirmed that it is off, or for as long as a person takes to.
   *
   * @throws BadInputException naming the devices that have not by then
   */
  public void awaitDevices(Duration longest) {
    do {
      interlock.awaitReady(longest);
    } while (isStarting() && prompts.pending().isPresent());
    if (isStarting()) {
      requireDevices(
          setup,
          interlock.status().devices().stream().filter(device -> device.fault() != null).toList());
    }
  }

  private boolean isStarting() {
    Trip trip = interlock.status().trip();
    return trip != null && trip.cause() == Trip.Cause.STARTING;
  }

  /**
   * Goes on with a stopped run from its last finished point, with a fresh certificate.
   *
   * @throws BadInputException when there is no such run, or it was made on another bench
   */
  public CompletableFuture<FinishedRun> resume(long runId, RunListener listener) throws Refusal {
    StoppedRun stopped = StoppedRun.read(journal, runId);
    stopped.requireModelUnrefuted(journal);
    stopped.requireNoLaterRaise(interlock);
    return runs.resume(stopped.experimentOn(setup, mode), runId, listener);
  }

  /**
   * Applies levels by hand; chargers left out go off.
   *
   * @throws BadInputException for an unknown charger or a level outside 0..1
   */
  public Certificate applyLevels(Map<String, Double> levelsById) throws Refusal {
    Levels wanted = Levels.byId(setup.bench(), levelsById);
    return runs.whileNoRun(
        () -> {
          for (int i = 0; i < wanted.size(); i++) {
            if (interlock.hasFoil(i) && wanted.get(i) > 0 && wanted.get(i) < 1) {
              throw new Refusal(
                  "the level of "
                      + setup.bench().chargers().get(i).id()
                      + " is set by foil, which counts as full power until it is measured; use an experiment's apply step");
            }
          }
          return interlock.apply(wanted);
        });
  }

  /**
   * Clears the latch, after the queued copies of the reading that tripped the bench have passed.
   */
  public void reset() throws Refusal, InterruptedException {
    if (interlock.status().trip() == null) {
      return;
    }
    long stopsKnown = interlock.stopsPressed();
    broker.awaitRouted(BACKLOG_TIMEOUT);
    telemetry.awaitBacklog(BACKLOG_TIMEOUT);
    Thread.sleep(URGENT_COPY_LAG.toMillis());
    if (interlock.stopsPressed() != stopsKnown) {
      throw new Refusal("someone pressed stop during the reset");
    }
    interlock.reset();
  }

  /** The body of {@code GET /api/status}. */
  public Map<String, Object> status() {
    Map<String, Object> status =
        StatusJson.of(interlock, surroundings.simulated(), interlock.status());
    status.put(
        "samples",
        Map.of(
            "stored",
            journal.storedSamples(),
            "rejected",
            ingestion.rejected(),
            "dropped",
            journal.droppedSamples()));
    status.put("brokerConnected", telemetry.isConnected());
    disk.latest().ifPresent(space -> status.put("disk", space.fields()));
    return status;
  }

  public BenchSetup setup() {
    return setup;
  }

  public Interlock interlock() {
    return interlock;
  }

  public RunQueue runs() {
    return runs;
  }

  public Guidance guidance() {
    return guidance;
  }

  public PendingPrompts prompts() {
    return prompts;
  }

  public Journal journal() {
    return journal;
  }

  public boolean simulated() {
    return surroundings.simulated();
  }

  /** The newest reading of each node and meter that the bench lists. */
  public List<Reading> latestReadings() {
    return ingestion.latest();
  }

  public String brokerUrl() {
    return broker.publicUrl();
  }

  /** The virtual bench, with its hidden truth, when this is a simulation. */
  public Optional<VirtualBench> virtualBench() {
    return Optional.ofNullable(surroundings.virtualBench());
  }

  public DataFolder data() {
    return data;
  }

  public String metricsText() {
    return metrics.scrape();
  }

  /** Switches off at once, then winds down the run and the rest. It may be called again. */
  @Override
  public synchronized void close() {
    interlock.beginShutdown();
    if (!opened.isEmpty()
        && !simulated()
        && interlock.modelSource().kind() == ModelSource.Kind.RAISED) {
      LOG.warn(
          "The model in force was {}. The next start goes back to the bench file's: calibrate first.",
          interlock.modelSource().description());
    }
    closeAll(opened);
  }

  private static void rememberRaises(RaiseNote note, Interlock interlock, boolean simulated) {
    Optional<String> dropped = note.read();
    dropped.ifPresent(interlock.modelWatch()::noteDroppedRaise);
    if (dropped.isPresent() && !simulated) {
      LOG.warn("The model in force is {}.", interlock.modelSource().description());
    }
    interlock.modelWatch().onRaise(note::write);
  }

  private static boolean isOnBroker(@Nullable DeviceSpec device) {
    return device != null && Drivers.addressOf(device) instanceof Address.Mqtt;
  }

  private static void requireDevices(BenchSetup setup, List<InterlockStatus.DeviceHealth> faulty) {
    if (!faulty.isEmpty()) {
      throw new BadInputException(
          faulty.stream()
              .map(
                  device ->
                      setup.placeOfDevice(device.id())
                          + ": device "
                          + device.id()
                          + ": "
                          + device.fault())
              .collect(Collectors.joining("\n")));
    }
  }

  private static <T extends AutoCloseable> T keep(Deque<AutoCloseable> opened, T part) {
    opened.push(part);
    return part;
  }

  private static void closeAll(Deque<AutoCloseable> opened) {
    for (AutoCloseable part = opened.poll(); part != null; part = opened.poll()) {
      try {
        part.close();
      } catch (Exception e) {
        LOG.error("{} did not close cleanly: {}", part.getClass().getSimpleName(), e.toString());
      }
    }
  }
}
