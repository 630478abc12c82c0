package org.safecharge.safety;

import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.safecharge.model.internal.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The watch that runs all the time: guard meters, read-back and leases, and after a trip, "off"
 * again until each device confirms it. It never blocks on a device. Leases are renewed only while
 * it runs, so a dead or frozen daemon means off.
 */
final class ControlLoop {
  private static final Logger LOG = LoggerFactory.getLogger(ControlLoop.class);
  private static final long TICK_MS = 50;
  private static final int TICKS_PER_CHECK = 8;
  private static final int TICKS_PER_ALARM = 100;

  private final Outputs outputs;
  private final MeterWatch meters;
  private final TripState tripState;
  private final BooleanSupplier energised;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("interlock"));
  private long ticks;
  private List<String> alarmsRaised = List.of();

  ControlLoop(Outputs outputs, MeterWatch meters, TripState tripState, BooleanSupplier energised) {
    this.outputs = outputs;
    this.meters = meters;
    this.tripState = tripState;
    this.energised = energised;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The tick catches its own failures.
  void start() {
    thread.scheduleWithFixedDelay(this::tick, TICK_MS, TICK_MS, TimeUnit.MILLISECONDS);
  }

  void close() {
    thread.shutdownNow();
  }

  private void tick() {
    try {
      ticks++;
      tripState.releaseIfReady();
      if (energised.getAsBoolean()) {
        meters
            .silence()
            .ifPresent(reason -> tripState.trip(Trip.of(Trip.Cause.GUARD_METER, reason)));
      }
      if (ticks % TICKS_PER_CHECK == 0) {
        outputs.lanes().forEach(this::check);
        tripState.retryLatch();
      }
      raiseAlarms();
    } catch (RuntimeException | Error e) {
      tripState.trip(Trip.of(Trip.Cause.INTERNAL_ERROR, "the control loop failed: " + e));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The lane keeps the fault, and the callback trips.
  private void check(DeviceLane lane) {
    if (lane.isHung()) {
      lane.markFaulty("it does not answer");
      tripUnlessTripped("device " + lane.id() + " does not answer");
    } else if (lane.backlog() < 2) {
      if (tripState.isTripped()) {
        lane.keepOff(tripState::isTripped);
      } else {
        lane.check(energised)
            .whenComplete(
                (result, failure) -> {
                  if (failure != null) {
                    tripUnlessTripped(String.valueOf(failure.getMessage()));
                  }
                });
      }
    }
  }

  private void tripUnlessTripped(String deviceFailure) {
    if (!tripState.isTripped()) {
      tripState.trip(Trip.of(Trip.Cause.DEVICE, deviceFailure));
    }
  }

  private void raiseAlarms() {
    List<String> alarms =
        tripState.isTripped()
            ? tripState.alarms()
            : energised.getAsBoolean() ? meters.alarms() : List.of();
    if (!alarms.isEmpty()
        && (alarms.size() != alarmsRaised.size() || ticks % TICKS_PER_ALARM == 0)) {
      alarms.forEach(LOG::error);
    }
    alarmsRaised = alarms;
  }
}
