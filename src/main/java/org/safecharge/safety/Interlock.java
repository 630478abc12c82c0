package org.safecharge.safety;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.safecharge.exposure.Certificate;
import org.safecharge.hardware.Devices;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Reading;
import org.safecharge.model.Wiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one door to the devices. It energises only what it has itself certified, and switches
 * everything off, and latches, on any doubt.
 *
 * <p>This class connects the parts and passes calls on. {@link Sequencer} makes every change and
 * every ordinary "off", and {@link TripState} every trip.
 */
public final class Interlock implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Interlock.class);

  private final Certifier certifier;
  private final DeviceReport devices;
  private final Outputs outputs;
  private final MeterWatch meters;
  private final ModelWatch modelWatch;
  private final TimedLog log;
  private final TripState tripState;
  private final ControlLoop controlLoop;
  private final CommandedState state;
  private final Sequencer sequencer;
  private final StatusReport statusReport;
  private final AtomicLong stopsPressed = new AtomicLong();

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
    this.tripState = new TripState(outputs, latch, this.log, nanoClock, onTrip);
    this.state = new CommandedState(bench.chargers().size(), bench.limit().emr());
    this.sequencer =
        new Sequencer(state, certifier, outputs, meters, tripState, this.log, nanoClock);
    this.controlLoop = new ControlLoop(outputs, meters, tripState, sequencer::isEnergised);
    this.modelWatch = sequencer.modelWatch();
    this.statusReport = new StatusReport(state, outputs, meters, tripState);
  }

  /**
   * Switches everything off, whatever state it was found in, and starts watching.
   *
   * @return the devices that failed to, for which the bench then waits
   */
  public List<InterlockStatus.DeviceHealth> start() {
    return sequencer.exclusively(
        () -> {
          List<String> failures = outputs.switchAllOff();
          List<InterlockStatus.DeviceHealth> faulty =
              devices.health().stream().filter(device -> device.fault() != null).toList();
          if (!failures.isEmpty()) {
            tripState.holdUntilReady(String.join("; ", failures));
          }
          controlLoop.start();
          modelWatch.start();
          return faulty;
        });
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
    return sequencer.apply(wanted, limitEmr);
  }

  /** The certificate that {@link #apply} would judge these levels by. It changes nothing. */
  public Certificate certify(Levels wanted, double limitEmr) {
    return certifier.certify(wanted, limitEmr);
  }

  /** Waits up to this long for devices that have not confirmed "off" since the start. */
  public void awaitReady(Duration longest) {
    sequencer.awaitReady(longest);
  }

  /** Switches everything off without latching, and waits until the devices confirm it. */
  public void switchOff() {
    sequencer.switchOff();
  }

  /** As {@link #switchOff}, but it returns as soon as the commands are on their way. */
  public void beginSwitchOff() {
    sequencer.beginSwitchOff();
  }

  /** Reads every device back now. A measurement counts only if this passes after it. */
  public void confirm() throws Refusal {
    sequencer.confirm();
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
    sequencer.reset();
  }

  public void observe(Reading reading) {
    observeQueued(reading);
    meters.noteHeard(reading);
    modelWatch.observe(reading);
  }

  /** A reading that may have waited in a queue can trip, but cannot show that a guard is alive. */
  public void observeQueued(Reading reading) {
    meters.judge(reading, state.limitEmr()).ifPresent(trip -> tripState.trip(trip, reading));
  }

  /** A meter that sends nothing usable raises an alarm while the bench is energised. */
  public void observeUnusable(String meterId, String reason) {
    meters.noteUnusable(meterId, reason);
  }

  public void onBrokerConnection(boolean connected) {
    sequencer.onBrokerConnection(connected);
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
    sequencer.whileAllOff("the model", () -> certifier.adopt(newModel, source));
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
    sequencer.whileAllOff(
        "foil",
        () -> {
          Outputs.FoilChannel channel = outputs.foil(charger).orElseThrow();
          channel.foil().declare(channel.number(), level);
        });
  }

  /** Counts all foil as absent again. That raises what is assumed, so everything goes off first. */
  public void forgetFoil() {
    sequencer.switchOffThen(
        () ->
            IntStream.range(0, model().chargers().size())
                .mapToObj(outputs::foil)
                .flatMap(Optional::stream)
                .forEach(channel -> channel.foil().forget(channel.number())));
  }

  /** A sentence for each device that cannot be read back, or outlasts the daemon switched on. */
  public List<String> leaseWarnings() {
    return devices.leaseWarnings();
  }

  public InterlockStatus status() {
    return statusReport.status();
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
    tripState.close(state.levels().anyOn());
    log.close();
    outputs.close();
  }

  public void requireNotTripped() throws Refusal {
    sequencer.requireNotTripped();
  }
}
