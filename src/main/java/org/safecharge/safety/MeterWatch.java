package org.safecharge.safety;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.safecharge.model.Censoring;
import org.safecharge.model.Meter;
import org.safecharge.model.Numbers;
import org.safecharge.model.Reading;

/** Decides what meters' readings, and their silence, mean for the bench. */
final class MeterWatch {
  private record Watched(Meter meter, MeterHistory history) {}

  private final Map<String, Watched> meters = new LinkedHashMap<>();
  private final LongSupplier nanoClock;

  MeterWatch(List<Meter> meters, LongSupplier nanoClock) {
    meters.forEach(meter -> this.meters.put(meter.id(), new Watched(meter, new MeterHistory())));
    this.nanoClock = nanoClock;
  }

  /**
   * The trip that this reading calls for. A late or repeated high reading trips too, as does one
   * from a meter that the bench does not list. A retained one may be days old, and does not.
   */
  Optional<Trip> judge(Reading asSent, double limitEmr) {
    if (asSent.kind() != Reading.Kind.METER_EMR
        || asSent.freshness() == Reading.Freshness.RETAINED) {
      return Optional.empty();
    }
    String id = asSent.sourceId();
    Watched watched = meters.get(id);
    Meter meter = watched == null ? null : watched.meter();
    Reading reading = asSent.withCeiling(meter == null ? null : meter.ceilingEmr());
    boolean overRange = reading.censoring() == Censoring.AT_LEAST;
    if (reading.value() > limitEmr || (overRange && reading.value() == limitEmr)) {
      String reason =
          String.format(
              "meter %s read %s%s µW/cm², over the limit of %s",
              id,
              overRange ? "at least " : "",
              Numbers.brief(reading.value()),
              Numbers.brief(limitEmr));
      return Optional.of(new Trip(Trip.Cause.OVER_LIMIT, reason, reading));
    }
    // The operator who types a handheld meter's over-range value has given its ceiling.
    boolean ceilingKnown = meter != null && (meter.ceilingEmr() != null || meter.handheld());
    boolean isGuard = meter != null && meter.staleAfter() != null;
    if (asSent.value() == Reading.OVERFLOW) {
      // Infinity is over every limit, whatever the meter's ceiling.
      return Optional.of(
          new Trip(
              Trip.Cause.OVER_LIMIT,
              "meter " + id + " is over its range, with a value that is over every limit",
              asSent.withCeiling(limitEmr)));
    }
    if (overRange && !ceilingKnown && !isGuard) {
      return mayBeOver(Trip.Cause.OVER_LIMIT, "meter " + id + " is over its range");
    }
    if (isGuard && (overRange || reading.censoring() == Censoring.UNKNOWN)) {
      return mayBeOver(Trip.Cause.GUARD_METER, "guard meter " + id + " is out of range");
    }
    return Optional.empty();
  }

  private static Optional<Trip> mayBeOver(Trip.Cause cause, String finding) {
    return Optional.of(Trip.of(cause, finding + ", so the field may be over the limit"));
  }

  void noteHeard(Reading reading) {
    Watched watched = meters.get(reading.sourceId());
    if (watched != null && reading.kind() == Reading.Kind.METER_EMR) {
      watched.history().noteReading(reading);
    }
  }

  void noteUnusable(String meterId, String reason) {
    Watched watched = meters.get(meterId);
    if (watched != null) {
      watched.history().noteUnusable(reason);
    }
  }

  /** A sentence for each meter that sends only unusable messages. */
  List<String> alarms() {
    long nowNanos = nanoClock.getAsLong();
    List<String> alarms = new ArrayList<>();
    meters.forEach(
        (id, watched) ->
            watched
                .history()
                .fault(nowNanos)
                .map(
                    fault ->
                        "meter "
                            + id
                            + " sends only unusable messages ("
                            + fault
                            + "), so it may miss a high field")
                .ifPresent(alarms::add));
    return alarms;
  }

  /** Says which guard meter has been silent for too long, if any has. */
  Optional<String> silence() {
    // Read the clock first, so that a pause of this thread cannot make a live guard look silent.
    long nowNanos = nanoClock.getAsLong();
    for (Watched watched : meters.values()) {
      Duration staleAfter = watched.meter().staleAfter();
      if (staleAfter == null) {
        continue;
      }
      String name = "guard meter " + watched.meter().id();
      Long heardNanos = watched.history().heardNanos();
      if (heardNanos == null) {
        return Optional.of(name + " has not been heard");
      }
      if (nowNanos - heardNanos > staleAfter.toNanos()) {
        return Optional.of(
            name
                + " has been silent for over "
                + Numbers.brief(staleAfter.toMillis() / 1000.0)
                + " s");
      }
    }
    return Optional.empty();
  }
}
