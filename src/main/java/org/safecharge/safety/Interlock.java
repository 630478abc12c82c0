package org.safecharge.safety;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.safecharge.exposure.Certificate;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.Devices;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Reading;
import org.safecharge.model.Wiring;
import org.safecharge.model.internal.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one door to the devices. It energises only what it has itself certified, and switches
 * everything off, and latches, on any doubt.
 *
 * <p>Changes take turns on one lock. Neither a trip nor an ordinary "off" takes it: each withdraws
 * the permission that every "on" command asks for, and then sends "off" to all devices at once.
 */
public final class Interlock implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Interlock.class);
  private static final Duration START_GRACE = Duration.ofSeconds(3);
  private static final Duration GUARD_GRACE = Duration.ofSeconds(1);
  private static final Duration OFF_TIMEOUT = Duration.ofSeconds(10);
  private static final String CALLED_OFF = "the change was called off";

  private final Certifier certifier;
  private final DeviceReport devices;
  private final Outputs outputs;
  private final MeterWatch meters;
  private final ModelWatch modelWatch;
  private final TimedLog log;
  private final TripState tripState;
  private final ControlLoop controlLoop;
  private final ReentrantLock changeLock = new ReentrantLock();
  private final CommandedState state = new CommandedState();
  private final AtomicLong stopsPressed = new AtomicLong();

  private volatile Levels lastTarget;
  private volatile boolean brokerConnected;

  /**
   * @param nanoClock the monotonic clock that readings are stamped with
   * @param onTrip told of each trip, after the devices have been, and once of a stop or a reading
   *     over the limit that follows it
   */
  public Interlock(
      Bench bench,
      Wiring wiring,
      Devices devices,
      Latch latch,
      SafetyLog log,
      LongSupplier nanoClock,
      Consumer<Trip> onTrip) {
    this.outputs = new Outputs(bench, wiring, devices);
    this.certifier = new Certifier(bench, outputs);
    this.devices = new DeviceReport(outputs);
    this.meters = new MeterWatch(bench.meters(), nanoClock);
    this.log = new TimedLog(log);
    this.lastTarget = Levels.off(bench.chargers().size());
    this.tripState = new TripState(outputs, latch, this.log, nanoClock, onTrip);
    this.controlLoop = new ControlLoop(outputs, meters, tripState, this::isEnergised);
    this.modelWatch =
        new ModelWatch(
            certifier,
            () -> Optional.ofNullable(state.inForce()).filter(certificate -> isEnergised()),
            nanoClock,
            this::trip,
            this::record);
  }

  /**
   * Switches everything off, whatever state it was found in, and starts watching.
   *
   * @return the devices that failed to, for which the bench then waits
   */
  public List<InterlockStatus.DeviceHealth> start() {
    changeLock.lock();
    try {
      List<String> failures = outputs.switchAllOff();
      List<InterlockStatus.DeviceHealth> faulty =
          devices.health().stream().filter(device -> device.fault() != null).toList();
      if (!failures.isEmpty()) {
        tripState.holdUntilReady(String.join("; ", failures));
      }
      controlLoop.start();
      modelWatch.start();
      return faulty;
    } finally {
      changeLock.unlock();
    }
  }

  /** For a start that has failed before there could be an interlock. It closes the devices. */
  public static void switchOffUnrecorded(Bench bench, Wiring wiring, Devices devices) {
    Outputs outputs = new Outputs(bench, wiring, devices);
    outputs.switchAllOff();
    new DeviceReport(outputs).alarms().forEach(LOG::error);
    outputs.close();
  }

  /** Applies the levels under the bench's own limit. */
  public Certificate apply(Levels wanted) throws Refusal {
    return apply(wanted, certifier.benchLimitEmr());
  }

  /**
   * Rounds the levels down to what the attenuators can give, certifies that state and applies it.
   *
   * @param limitEmr holds, for readings too, until the next change; never above the bench's limit
   */
  public Certificate apply(Levels wanted, double limitEmr) throws Refusal {
    BooleanSupplier permit = state.newPermit();
    Levels to = roundDown(wanted);
    boolean lowers = !to.anyOn() || isLowering(commandedLevels(), to);
    boolean endsAll = !to.anyOn() && isEnergised();
    if (endsAll || !changeLock.tryLock()) {
      if (lowers || isLowering(lastTarget, to)) {
        // A change in progress may be stuck anywhere, so only "all off" is sure to be lower.
        permit = state.beginOff(permit);
        finishOff(outputs.startOnAll(DeviceLane::allOff));
      }
      changeLock.lock();
    } else if (lowers) {
      permit = state.withdrawOthers(permit);
    }
    try {
      lastTarget = to;
      return change(to, limitEmr, permit);
    } finally {
      changeLock.unlock();
    }
  }

  /** What only goes down needs no proof, so it waits for neither certificate nor journal. */
  private Certificate change(Levels to, double limitEmr, BooleanSupplier permit) throws Refusal {
    awaitReady(START_GRACE);
    waitWhile(state::isSwitchingOff, OFF_TIMEOUT);
    requireNotTripped();
    if (state.isSwitchingOff()) {
      throw new Refusal("the bench is still being switched off");
    }
    Levels from = commandedLevels();
    modelWatch.noteLevels(from);
    List<SafetyEvent> commands = new ArrayList<>();
    try {
      boolean onlyLowers = isLowering(from, to);
      if (onlyLowers) {
        move(outputs::lower, from, to, permit, commands);
      }
      Bench certifiedUnder = model();
      Certificate certificate = certify(to, limitEmr);
      if (!certificate.safe()) {
        if (onlyLowers) {
          switchOff();
        }
        throw new Refusal(certificate);
      }
      if (onlyLowers) {
        modelWatch.noteLevels(from);
        state.setIfPermitted(certificate, permit);
        record(new SafetyEvent.Certified(certificate));
      } else {
        lowerThenRaise(from, certificate, certifiedUnder, permit, commands);
      }
      modelWatch.recheck(certifiedUnder);
      commands.forEach(this::record);
      commands.clear();
      requireNotTripped();
      if (to.anyOn() && !permit.getAsBoolean()) {
        throw new Refusal(CALLED_OFF);
      }
      return certificate;
    } finally {
      modelWatch.setComing(null);
      // A change that is refused half-way has still sent these.
      commands.forEach(this::record);
    }
  }

  /** Lowers what goes down, stores the certificate, and only then raises what goes up. */
  private void lowerThenRaise(
      Levels from,
      Certificate certificate,
      Bench certifiedUnder,
      BooleanSupplier permit,
      List<SafetyEvent> commands)
      throws Refusal {
    Levels to = certificate.levels();
    if (to.anyOn()) {
      requireWatchers();
      if (Thread.currentThread().isInterrupted() || !permit.getAsBoolean()) {
        throw new Refusal(CALLED_OFF);
      }
    }
    move(outputs::lower, from, to, permit, commands);
    record(new SafetyEvent.Certified(certificate));
    modelWatch.noteLevels(to);
    if (!from.anyOn()) {
      // The watch on the guards and the broker must begin before the first relay closes.
      state.setIfPermitted(certificate, permit);
    }
    // While the certificate was being written, the broker may have gone or the model been raised.
    tripIfUnheard();
    modelWatch.setComing(certificate);
    modelWatch.recheck(certifiedUnder);
    move(outputs::raise, from, to, permit, commands);
    modelWatch.noteLevels(from);
    state.setIfPermitted(certificate, permit);
  }

  /** One half of a change. */
  private interface Move {
    void send(Levels from, Levels to, BooleanSupplier permitted, Consumer<SafetyEvent> confirmed)
        throws DeviceException;
  }

  private void move(
      Move half, Levels from, Levels to, BooleanSupplier permit, List<SafetyEvent> commands) {
    try {
      half.send(from, to, () -> permit.getAsBoolean() && !tripState.isTripped(), commands::add);
    } catch (DeviceException | RuntimeException e) {
      // An "off" may cut a command short. Its own read-back then tells whether the device is sound.
      if (permit.getAsBoolean()) {
        trip(Trip.of(Trip.Cause.DEVICE, String.valueOf(e.getMessage())));
      }
    }
  }

  private static boolean isLowering(Levels from, Levels to) {
    return !to.equals(from)
        && IntStream.range(0, to.size()).allMatch(i -> to.get(i) <= from.get(i));
  }

  /** The certificate that {@link #apply} would judge these levels by. It changes nothing. */
  public Certificate certify(Levels wanted, double limitEmr) {
    return certifier.certify(wanted, limitEmr);
  }

  /** Waits up to this long for devices that have not confirmed "off" since the start. */
  public void awaitReady(Duration longest) {
    waitWhile(tripState::isStarting, longest);
  }

  /** Switches everything off without latching, and waits until the devices confirm it. */
  public void switchOff() {
    state.beginOff();
    finishOff(outputs.startOnAll(DeviceLane::allOff));
  }

  /** As {@link #switchOff}, but it returns as soon as the commands are on their way. */
  public void beginSwitchOff() {
    state.beginOff();
    Map<DeviceLane, CompletableFuture<Void>> jobs = outputs.startOnAll(DeviceLane::allOff);
    Threads.named("switch-off").newThread(() -> finishOff(jobs)).start();
  }

  private void finishOff(Map<DeviceLane, CompletableFuture<Void>> jobs) {
    Certificate ended;
    try {
      awaitOrTrip(jobs);
      modelWatch.noteLevels(commandedLevels());
    } finally {
      ended = state.endOff();
    }
    if (ended != null && ended.levels().anyOn() && !tripState.isTripped()) {
      outputs.lanes().stream()
          .filter(DeviceLane::hasRelays)
          .forEach(lane -> record(new SafetyEvent.Commanded(lane.id(), "all off", null, null)));
    }
  }

  /** Reads every device back now. A measurement counts only if this passes after it. */
  public void confirm() throws Refusal {
    changeLock.lock();
    try {
      requireNotTripped();
      awaitOrTrip(outputs.startOnAll(lane -> lane.check(this::isEnergised)));
      requireNotTripped();
      if (Thread.currentThread().isInterrupted()) {
        // A pause interrupts the run and then switches off, maybe in the middle of the measurement.
        throw new Refusal("the measurement was called off");
      }
    } finally {
      changeLock.unlock();
    }
  }

  /** Sends "off" to every device and latches. It returns at once, and any thread may call it. */
  public void trip(Trip trip) {
    tripState.trip(trip);
  }

  /** Trips, and waits until the devices have answered and the latch is on disk. */
  public void stop(String reason) {
    stopsPressed.incrementAndGet();
    trip(Trip.of(Trip.Cause.STOP, reason));
    tripState.awaitRecorded();
  }

  public long stopsPressed() {
    return stopsPressed.get();
  }

  /** Clears the latch, if every device confirms that it is off. Nothing comes on. */
  public void reset() throws Refusal {
    // Counted before the wait for the lock: nobody can have meant to clear a trip that comes later.
    long causesKnown = tripState.causesSeen();
    changeLock.lock();
    try {
      if (tripState.isTripped()) {
        state.clear();
        tripState.reset(causesKnown);
        record(new SafetyEvent.WasReset());
        requireNotTripped();
      }
    } finally {
      changeLock.unlock();
    }
  }

  public void observe(Reading reading) {
    observeQueued(reading);
    meters.noteHeard(reading);
    modelWatch.observe(reading);
  }

  /** A reading that may have waited in a queue can trip, but cannot show that a guard is alive. */
  public void observeQueued(Reading reading) {
    meters.judge(reading, limitEmr()).ifPresent(this::trip);
  }

  /** A meter that sends nothing usable raises an alarm while the bench is energised. */
  public void observeUnusable(String meterId, String reason) {
    meters.noteUnusable(meterId, reason);
  }

  public void onBrokerConnection(boolean connected) {
    brokerConnected = connected;
    tripIfUnheard();
  }

  /** The model that certificates now rest on, under the bench's own limit. */
  public Bench model() {
    return certifier.model();
  }

  public ModelSource modelSource() {
    return certifier.source();
  }

  /** Compares readings with certificates. It can only raise the model, or trip. */
  public ModelWatch modelWatch() {
    return modelWatch;
  }

  /** Certifies under this model from now on. The bench's limit and margin stay as they are. */
  public void adopt(Bench newModel, ModelSource source) throws Refusal {
    changeLock.lock();
    try {
      requireAllOff("the model");
      certifier.adopt(newModel, source);
    } finally {
      changeLock.unlock();
    }
    if (source.kind() == ModelSource.Kind.RAISED) {
      modelWatch.announceRaise();
    }
  }

  /** The state that asking for these levels would really give. */
  public Levels roundDown(Levels wanted) {
    return outputs.roundDown(wanted);
  }

  public boolean hasAttenuator(int charger) {
    return outputs.hasAttenuator(charger);
  }

  public boolean hasFoil(int charger) {
    return outputs.foil(charger).isPresent();
  }

  /** Notes the most that a charger's foil lets through. 1 also stands for "not known". */
  public void declareFoil(int charger, double level) throws Refusal {
    changeLock.lock();
    try {
      requireAllOff("foil");
      Outputs.FoilChannel channel = outputs.foil(charger).orElseThrow();
      channel.foil().declare(channel.number(), level);
    } finally {
      changeLock.unlock();
    }
  }

  /** Counts all foil as absent again. That raises what is assumed, so everything goes off first. */
  public void forgetFoil() {
    changeLock.lock();
    try {
      if (isEnergised()) {
        switchOff();
      }
      IntStream.range(0, model().chargers().size())
          .mapToObj(outputs::foil)
          .flatMap(Optional::stream)
          .forEach(channel -> channel.foil().forget(channel.number()));
    } finally {
      changeLock.unlock();
    }
  }

  /** A sentence for each device that cannot be read back, or outlasts the daemon switched on. */
  public List<String> leaseWarnings() {
    return devices.leaseWarnings();
  }

  public InterlockStatus status() {
    Trip trip = tripState.current();
    if (trip != null) {
      return new InterlockStatus(
          InterlockStatus.State.TRIPPED,
          outputs.unconfirmed(),
          limitEmr(),
          null,
          trip,
          devices.health(),
          tripState.alarms());
    }
    Levels levels = commandedLevels();
    return new InterlockStatus(
        levels.anyOn() ? InterlockStatus.State.ENERGISED : InterlockStatus.State.IDLE,
        levels,
        limitEmr(),
        state.inForce(),
        null,
        devices.health(),
        levels.anyOn() ? meters.alarms() : List.of());
  }

  /** Sends "off" to every device, for good but without latching, and returns at once. */
  public void beginShutdown() {
    tripState.holdForShutdown();
  }

  /** Waits, for a bounded time, until a trip is in the journal. */
  public void awaitTripRecord() {
    tripState.awaitLogged();
  }

  /** Waits for the devices to confirm that they are off, and lets go of them. */
  @Override
  public void close() {
    beginShutdown();
    controlLoop.close();
    modelWatch.close();
    tripState.close(commandedLevels().anyOn());
    log.close();
    outputs.close();
  }

  private boolean isEnergised() {
    return !tripState.isTripped() && commandedLevels().anyOn();
  }

  private Levels commandedLevels() {
    Certificate certificate = state.inForce();
    return certificate == null ? Levels.off(model().chargers().size()) : certificate.levels();
  }

  private double limitEmr() {
    Certificate certificate = state.inForce();
    return certificate == null ? certifier.benchLimitEmr() : certificate.limit().emr();
  }

  private void record(SafetyEvent event) {
    try {
      log.record(event);
    } catch (RuntimeException e) {
      LOG.debug("the journal refused {}", event, e);
      trip(Trip.of(Trip.Cause.JOURNAL, "the journal cannot be written: " + e.getMessage()));
    }
  }

  private void tripIfUnheard() {
    if (!brokerConnected && isEnergised()) {
      trip(Trip.of(Trip.Cause.BROKER, "the connection to the MQTT broker was lost"));
    }
  }

  private void awaitOrTrip(Map<DeviceLane, CompletableFuture<Void>> jobs) {
    List<String> deviceFailures = Outputs.failuresOf(jobs, () -> !tripState.isTripped());
    if (!deviceFailures.isEmpty()) {
      trip(Trip.of(Trip.Cause.DEVICE, String.join("; ", deviceFailures)));
    }
  }

  public void requireNotTripped() throws Refusal {
    Trip trip = tripState.current();
    if (trip != null) {
      throw new Refusal("the bench is tripped: " + trip.reason());
    }
  }

  private void requireAllOff(String what) throws Refusal {
    requireNotTripped();
    if (isEnergised()) {
      throw new Refusal(what + " can change only while everything is off");
    }
  }

  /** Nothing comes on unwatched. A guard that has only just been started gets a moment. */
  private void requireWatchers() throws Refusal {
    waitWhile(() -> meters.silence().isPresent(), GUARD_GRACE);
    Optional<String> silence = meters.silence();
    if (silence.isPresent()) {
      throw new Refusal(silence.get());
    }
    if (!brokerConnected) {
      throw new Refusal("the MQTT broker is not connected, so no meter can be heard");
    }
  }

  private static void waitWhile(BooleanSupplier condition, Duration longest) {
    long deadlineNanos = System.nanoTime() + longest.toNanos();
    while (condition.getAsBoolean()
        && System.nanoTime() - deadlineNanos < 0
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
  }
}
