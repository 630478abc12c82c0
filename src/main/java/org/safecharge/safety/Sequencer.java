package org.safecharge.safety;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.safecharge.exposure.Certificate;
import org.safecharge.hardware.DeviceException;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.internal.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides whether anything may come on, and in which order a change or an "off" happens.
 *
 * <p>Changes take turns on one lock. Neither a trip nor an ordinary "off" takes it: each withdraws
 * the permission that every "on" command asks for, and then sends "off" to all devices at once.
 */
final class Sequencer {
  private static final Logger LOG = LoggerFactory.getLogger(Sequencer.class);
  private static final Duration START_GRACE = Duration.ofSeconds(3);
  private static final Duration GUARD_GRACE = Duration.ofSeconds(1);
  private static final Duration OFF_TIMEOUT = Duration.ofSeconds(10);
  private static final String CALLED_OFF = "the change was called off";

  private final CommandedState state;
  private final Certifier certifier;
  private final Outputs outputs;
  private final MeterWatch meters;
  private final TripState tripState;
  private final SafetyLog log;
  private final ModelWatch modelWatch;
  private final ReentrantLock changeLock = new ReentrantLock();

  private volatile Levels lastTarget;
  private volatile boolean brokerConnected;

  Sequencer(
      CommandedState state,
      Certifier certifier,
      Outputs outputs,
      MeterWatch meters,
      TripState tripState,
      SafetyLog log,
      LongSupplier nanoClock) {
    this.state = state;
    this.certifier = certifier;
    this.outputs = outputs;
    this.meters = meters;
    this.tripState = tripState;
    this.log = log;
    this.lastTarget = state.levels();
    this.modelWatch =
        new ModelWatch(
            certifier,
            () -> Optional.ofNullable(state.inForce()).filter(certificate -> isEnergised()),
            nanoClock,
            tripState::trip,
            this::record);
  }

  ModelWatch modelWatch() {
    return modelWatch;
  }

  /** No change is made while the work is being done. */
  <T> T exclusively(Supplier<T> work) {
    changeLock.lock();
    try {
      return work.get();
    } finally {
      changeLock.unlock();
    }
  }

  Certificate apply(Levels wanted, double limitEmr) throws Refusal {
    BooleanSupplier permit = state.newPermit();
    Levels to = outputs.roundDown(wanted);
    boolean lowers = !to.anyOn() || isLowering(state.levels(), to);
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
    Levels from = state.levels();
    modelWatch.noteLevels(from);
    List<SafetyEvent> commands = new ArrayList<>();
    try {
      boolean onlyLowers = isLowering(from, to);
      if (onlyLowers) {
        move(outputs::lower, from, to, permit, commands);
      }
      Bench certifiedUnder = certifier.model();
      Certificate certificate = certifier.certify(to, limitEmr);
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
        tripState.trip(Trip.of(Trip.Cause.DEVICE, String.valueOf(e.getMessage())));
      }
    }
  }

  private static boolean isLowering(Levels from, Levels to) {
    return !to.equals(from)
        && IntStream.range(0, to.size()).allMatch(i -> to.get(i) <= from.get(i));
  }

  void awaitReady(Duration longest) {
    waitWhile(tripState::isStarting, longest);
  }

  void switchOff() {
    state.beginOff();
    finishOff(outputs.startOnAll(DeviceLane::allOff));
  }

  void beginSwitchOff() {
    state.beginOff();
    Map<DeviceLane, CompletableFuture<Void>> jobs = outputs.startOnAll(DeviceLane::allOff);
    Threads.named("switch-off").newThread(() -> finishOff(jobs)).start();
  }

  private void finishOff(Map<DeviceLane, CompletableFuture<Void>> jobs) {
    Certificate ended;
    try {
      awaitOrTrip(jobs);
      modelWatch.noteLevels(state.levels());
    } finally {
      ended = state.endOff();
    }
    if (ended != null && ended.levels().anyOn() && !tripState.isTripped()) {
      outputs.lanes().stream()
          .filter(DeviceLane::hasRelays)
          .forEach(lane -> record(new SafetyEvent.Commanded(lane.id(), "all off", null, null)));
    }
  }

  void confirm() throws Refusal {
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

  void reset() throws Refusal {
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

  void onBrokerConnection(boolean connected) {
    brokerConnected = connected;
    tripIfUnheard();
  }

  /** Something that may be done only while everything is off. */
  interface IdleWork {
    void run() throws Refusal;
  }

  /** Refuses unless everything is off, and keeps it off until the work is done. */
  void whileAllOff(String what, IdleWork work) throws Refusal {
    changeLock.lock();
    try {
      requireNotTripped();
      if (isEnergised()) {
        throw new Refusal(what + " can change only while everything is off");
      }
      work.run();
    } finally {
      changeLock.unlock();
    }
  }

  /** Switches off what is on, and keeps it off until the work is done. */
  void switchOffThen(Runnable work) {
    changeLock.lock();
    try {
      if (isEnergised()) {
        switchOff();
      }
      work.run();
    } finally {
      changeLock.unlock();
    }
  }

  boolean isEnergised() {
    return !tripState.isTripped() && state.levels().anyOn();
  }

  private void record(SafetyEvent event) {
    try {
      log.record(event);
    } catch (RuntimeException e) {
      LOG.debug("the journal refused {}", event, e);
      tripState.trip(
          Trip.of(Trip.Cause.JOURNAL, "the journal cannot be written: " + e.getMessage()));
    }
  }

  private void tripIfUnheard() {
    if (!brokerConnected && isEnergised()) {
      tripState.trip(Trip.of(Trip.Cause.BROKER, "the connection to the MQTT broker was lost"));
    }
  }

  private void awaitOrTrip(Map<DeviceLane, CompletableFuture<Void>> jobs) {
    List<String> deviceFailures = Outputs.failuresOf(jobs, () -> !tripState.isTripped());
    if (!deviceFailures.isEmpty()) {
      tripState.trip(Trip.of(Trip.Cause.DEVICE, String.join("; ", deviceFailures)));
    }
  }

  void requireNotTripped() throws Refusal {
    Trip trip = tripState.current();
    if (trip != null) {
      throw new Refusal("the bench is tripped: " + trip.reason());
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
