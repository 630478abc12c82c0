package org.safecharge.safety;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Censoring;
import org.safecharge.model.Reading;
import org.safecharge.model.internal.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether the bench is tripped, and the order of things when it does: off first, record second. */
final class TripState {
  private static final Logger LOG = LoggerFactory.getLogger(TripState.class);

  /** By then a meter that averages has forgotten the field. */
  private static final Duration FADING_TIME = Duration.ofSeconds(5);

  private static final int DELIVERY_PATHS = 3;

  private static final Set<Trip.Cause> NEWS_EVEN_WHEN_TRIPPED =
      Set.of(Trip.Cause.STOP, Trip.Cause.OVER_LIMIT);

  /** A high reading is news even after one that only may have been high. */
  private record News(Trip.Cause cause, boolean hasReading) {}

  private final Outputs outputs;
  private final LongSupplier nanoClock;
  private final Latch latch;
  private final SafetyLog log;
  private final Consumer<Trip> onTrip;
  private final ExecutorService latchWriter =
      Executors.newSingleThreadExecutor(Threads.named("trip-latch"));
  private final ExecutorService logWriter =
      Executors.newSingleThreadExecutor(Threads.named("trip-log"));

  // Guarded by this, which is never held across I/O.
  private volatile @Nullable Trip current;
  private long causesSeen;
  private long copiesOfTheCause;
  private boolean latched;
  private boolean shuttingDown;
  private long switchedOffNanos;
  private volatile @Nullable String lingeringField;
  private volatile @Nullable String latchFailure;
  private @Nullable Reading firstWitness;
  private final Set<News> announced = new HashSet<>();
  private Map<DeviceLane, CompletableFuture<Void>> switchingOff = Map.of();
  private CompletableFuture<Void> latching = CompletableFuture.completedFuture(null);
  private CompletableFuture<Void> logging = CompletableFuture.completedFuture(null);

  TripState(
      Outputs outputs, Latch latch, SafetyLog log, LongSupplier nanoClock, Consumer<Trip> onTrip) {
    this.nanoClock = nanoClock;
    this.switchedOffNanos = nanoClock.getAsLong();
    this.outputs = outputs;
    this.latch = latch;
    this.log = log;
    this.onTrip = onTrip;
    this.current =
        latch.reason().map(reason -> Trip.of(Trip.Cause.LATCHED_EARLIER, reason)).orElse(null);
    this.latched = current != null;
  }

  @Nullable Trip current() {
    return current;
  }

  boolean isTripped() {
    return current != null;
  }

  synchronized long causesSeen() {
    return causesSeen;
  }

  /** The first cause stands. A later one defeats a reset that has already been asked for. */
  void trip(Trip trip) {
    trip(trip, trip.reading());
  }

  /**
   * @param witness the reading behind the trip, even one that only may be over the limit
   */
  synchronized void trip(Trip trip, @Nullable Reading witness) {
    if (current == null || isStarting()) {
      firstWitness = witness;
    }
    hold(trip);
    if (witness != null) {
      noteLingeringField(trip, witness);
    }
    if (latchWriter.isShutdown()) {
      return;
    }
    boolean isNewCause = announced.add(new News(trip.cause(), trip.reading() != null));
    if (!latched || (isNewCause && NEWS_EVEN_WHEN_TRIPPED.contains(trip.cause()))) {
      logging = CompletableFuture.runAsync(() -> announce(trip), logWriter);
    }
    if (!latched) {
      latched = true;
      latching = CompletableFuture.runAsync(() -> writeLatch(trip), latchWriter);
    }
  }

  /** No read-back senses a contact, so a meter is the only witness of a welded relay. */
  private void noteLingeringField(Trip trip, Reading reading) {
    // A meter that is out of range on an unknown side is most likely under it, now that all is off.
    if ((trip.reading() != null || reading.censoring() != Censoring.UNKNOWN)
        && !isCopyOfTheCause(reading)
        && reading.freshness() == Reading.Freshness.FRESH
        && reading.receivedNanos() - switchedOffNanos > FADING_TIME.toNanos()) {
      lingeringField =
          "STILL OVER THE LIMIT after switching off: "
              + trip.reason()
              + ". A relay may be welded. Unplug the chargers by hand.";
    }
  }

  /** A reading comes by up to three ways, and may wait for seconds on the slower two. */
  private boolean isCopyOfTheCause(Reading reading) {
    Reading cause = firstWitness;
    return cause != null
        && cause.sourceId().equals(reading.sourceId())
        && cause.value() == reading.value()
        && ++copiesOfTheCause <= DELIVERY_PATHS;
  }

  /** Switches off and refuses for good, but leaves no record. */
  synchronized void holdForShutdown() {
    shuttingDown = true;
    hold(Trip.of(Trip.Cause.STOP, "the daemon is shutting down"));
  }

  private void hold(Trip trip) {
    causesSeen++;
    if (current == null || isStarting()) {
      current = trip;
      copiesOfTheCause = 0;
      switchedOffNanos = nanoClock.getAsLong();
      switchingOff = outputs.startOnAll(DeviceLane::allOff);
    }
  }

  /** Refuses like a trip until every device has confirmed that it is off, and then lets go. */
  synchronized void holdUntilReady(String reason) {
    if (current == null) {
      current = Trip.of(Trip.Cause.STARTING, reason);
    }
  }

  synchronized void releaseIfReady() {
    if (isStarting()
        && outputs.lanes().stream()
            .allMatch(lane -> lane.isConfirmedOff() && lane.fault() == null)) {
      current = null;
    }
  }

  boolean isStarting() {
    Trip trip = current;
    return trip != null && trip.cause() == Trip.Cause.STARTING;
  }

  /** Waits, for a bounded time, for the devices' answers and for the latch to be on disk. */
  void awaitRecorded() {
    Map<DeviceLane, CompletableFuture<Void>> devices;
    CompletableFuture<Void> disk;
    synchronized (this) {
      devices = switchingOff;
      disk = latching;
    }
    Outputs.failuresOf(devices, () -> false)
        .forEach(failure -> LOG.debug("not switched off: {}", failure));
    finishes(disk);
  }

  void awaitLogged() {
    CompletableFuture<Void> record;
    synchronized (this) {
      record = logging;
    }
    finishes(record);
  }

  /** Refuses if there has been any cause to trip beyond the first {@code causesKnown}. */
  void reset(long causesKnown) throws Refusal {
    CompletableFuture<Void> records;
    synchronized (this) {
      requireNoNewCause(causesKnown);
      records = CompletableFuture.allOf(latching, logging);
    }
    List<String> failures = outputs.switchAllOff();
    if (!failures.isEmpty()) {
      throw new Refusal("not everything is confirmed off: " + String.join("; ", failures));
    }
    if (!finishes(records) || !log.isWritable()) {
      throw new Refusal("the journal still cannot be written");
    }
    requireNoNewCause(causesKnown);
    try {
      latch.clear();
    } catch (IOException e) {
      throw new Refusal("the latch cannot be cleared: " + e.getMessage());
    }
    synchronized (this) {
      latched = false;
      if (causesSeen == causesKnown) {
        announced.clear();
        lingeringField = null;
        latchFailure = null;
        current = null;
        return;
      }
      trip(
          Objects.requireNonNullElse(
              current, Trip.of(Trip.Cause.STOP, "it tripped during a reset")));
    }
    throw new Refusal("the bench tripped again during the reset");
  }

  private synchronized void requireNoNewCause(long causesKnown) throws Refusal {
    if (shuttingDown) {
      throw new Refusal("the daemon is shutting down");
    }
    if (causesSeen != causesKnown) {
      throw new Refusal("the bench tripped again during the reset");
    }
  }

  /** What a person must see to. */
  List<String> alarms() {
    return Stream.concat(
            new DeviceReport(outputs).alarms().stream(),
            Stream.of(lingeringField, latchFailure).filter(Objects::nonNull))
        .toList();
  }

  /** Tries "off" once more. If chargers that were on may still be, the next start is latched. */
  void close(boolean wasEnergised) {
    List<String> failures = outputs.switchAllOff();
    CompletableFuture<Void> records;
    synchronized (this) {
      retryLatch();
      if (wasEnergised && !failures.isEmpty()) {
        trip(Trip.of(Trip.Cause.DEVICE, "at shutdown, " + String.join("; ", failures)));
      }
      records = CompletableFuture.allOf(latching, logging);
      latchWriter.shutdown();
      logWriter.shutdown();
    }
    finishes(records);
    alarms().forEach(LOG::error);
  }

  /** Writes the latch again if that has failed. It returns at once. */
  synchronized void retryLatch() {
    Trip trip = current;
    if (latchFailure != null && trip != null && latching.isDone() && !latchWriter.isShutdown()) {
      latching = CompletableFuture.runAsync(() -> writeLatch(trip), latchWriter);
    }
  }

  private void writeLatch(Trip trip) {
    try {
      latch.set(trip.reason());
      latchFailure = null;
    } catch (IOException | RuntimeException e) {
      latchFailure =
          "The trip could not be latched on disk, and a restart will forget it: " + e.getMessage();
    }
  }

  private void announce(Trip trip) {
    try {
      onTrip.accept(trip);
    } catch (RuntimeException | Error e) {
      LOG.error("A listener failed on hearing of the trip", e);
    }
    LOG.error("TRIPPED: {}", trip.reason());
    try {
      log.record(new SafetyEvent.Tripped(trip));
    } catch (RuntimeException e) {
      LOG.error("The trip could not be written to the journal: {}", e.getMessage());
    }
  }

  private static boolean finishes(CompletableFuture<Void> work) {
    return DeviceLane.endsWithin(work, DeviceLane.TIMEOUT);
  }
}
