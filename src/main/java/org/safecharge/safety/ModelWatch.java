package org.safecharge.safety;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.model.internal.Threads;

/**
 * Lets a reading outrank the model. One that is higher than the certificate allows at its place
 * raises the model, and trips the bench if the levels in force then pass the limit.
 *
 * <p>A run hands over the measurements of the meter that it carries. Meters that stay put are
 * watched on a thread of this class's own, since raising a model takes too long for the threads
 * that deliver readings and trip.
 */
public final class ModelWatch {
  /** An excess is negligible under this share of the certified peak, and of what is allowed. */
  private static final double NEGLIGIBLE_SHARE_OF_PEAK = 0.05;

  private static final double NEGLIGIBLE_SHARE_OF_ALLOWED = 0.03;

  /** How long a slow meter may go on showing an earlier state or place. */
  private static final Duration METER_LAG = Duration.ofSeconds(5);

  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);
  private static final int READINGS_IN_A_ROW = 3;
  private static final int MAX_UNCLAIMED_RAISES = 100;

  /** A contradiction, and the model that it left in force. */
  public record Raise(Contradiction contradiction, Bench model) {}

  /** A meter's latest readings at one place. */
  private record Series(Point point, long settledNanos, List<Double> emrs) {
    Series emptied() {
      return new Series(point, settledNanos, List.of());
    }
  }

  private final Certifier certifier;
  private final Supplier<Optional<Certificate>> inForce;
  private final LongSupplier nanoClock;
  private final Consumer<Trip> trip;
  private final Consumer<SafetyEvent> record;
  private final Map<String, Meter> meters = new HashMap<>();
  private final Map<String, Series> seriesByMeter = new ConcurrentHashMap<>();
  private final Set<String> moved = ConcurrentHashMap.newKeySet();
  private volatile @Nullable String carried;
  private volatile Map<String, Point> parked = Map.of();
  private volatile @Nullable Certificate coming;
  private volatile Consumer<ModelSource> onRaise = source -> {};

  /** The states that meters may still be showing, by when each ended. */
  private final NavigableMap<Long, Levels> earlierLevels = new ConcurrentSkipListMap<>();

  private final Deque<Raise> unclaimed = new ArrayDeque<>();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("model-watch"));

  /**
   * @param inForce the certificate of the present state, while anything is on
   */
  ModelWatch(
      Certifier certifier,
      Supplier<Optional<Certificate>> inForce,
      LongSupplier nanoClock,
      Consumer<Trip> trip,
      Consumer<SafetyEvent> record) {
    this.certifier = certifier;
    this.inForce = inForce;
    this.nanoClock = nanoClock;
    this.trip = trip;
    this.record = record;
    certifier.model().meters().forEach(meter -> meters.put(meter.id(), meter));
  }

  /** Whether no echo explains a reading of the present state, be it high or low. */
  public boolean isSurprising(Point point, double emr) {
    Optional<Certificate> certificate = inForce.get();
    if (certificate.isEmpty()) {
      return false;
    }
    double ambientEmr = certifier.model().limit().ambientEmr();
    ModelAtPlace place = new ModelAtPlace(certifier.model(), certificate.get().levels(), point);
    return emr < ambientEmr / 10
        || (place.isCovered()
            && (emr < place.lowestPlausibleEmr()
                || emr - ambientEmr > place.highestPlausibleEmr()));
  }

  /** Whether a reading of the present state is too high for its place, wherever the ripple lies. */
  public boolean exceedsAnyEcho(Point point, double emr) {
    Bench model = certifier.model();
    return inForce
        .get()
        .map(certificate -> new ModelAtPlace(model, certificate.levels(), point))
        .filter(place -> emr - model.limit().ambientEmr() > place.highestEchoedEmr())
        .isPresent();
  }

  /** Compares a settled measurement of the present state with its certificate. */
  public void weigh(Meter meter, Point point, double emr) {
    weigh(meter, point, emr, UnaryOperator.identity());
  }

  /** From now on a run carries this meter, and weighs its readings itself; null for none. */
  public void setCarried(@Nullable String meterId) {
    carried = meterId;
    parked = Map.of();
    if (meterId != null) {
      moved.add(meterId);
      seriesByMeter.remove(meterId);
    }
  }

  /**
   * Watches the carried meter like one that stays put, until {@link #setCarried}.
   *
   * @param place null if only the meter itself can say where it is
   */
  public void setParked(String meterId, @Nullable Point place) {
    parked = place == null ? Map.of() : Map.of(meterId, place);
    carried = null;
  }

  /** The listener hears of each raise, by a reading or a failed trial, after any trip for it. */
  public void onRaise(Consumer<ModelSource> listener) {
    onRaise = listener;
  }

  /** Makes the model's source say that an earlier daemon had raised this same model. */
  public void noteDroppedRaise(String description) {
    certifier.noteDroppedRaise(description);
  }

  /** The raises since the last call, oldest first. With everything off, no other can follow. */
  public synchronized List<Raise> claimRaises() {
    List<Raise> raises = List.copyOf(unclaimed);
    unclaimed.clear();
    return raises;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The poll catches its own failures.
  void start() {
    thread.scheduleWithFixedDelay(this::poll, 0, POLL_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  void close() {
    thread.shutdownNow();
  }

  /** Meters may show these levels for a while: ones that are about to come on, or just went off. */
  void noteLevels(Levels levels) {
    long nowNanos = nanoClock.getAsLong();
    earlierLevels.merge(nowNanos, levels, ModelWatch::higher);
    earlierLevels.headMap(nowNanos - METER_LAG.toNanos()).clear();
  }

  /** The certificate of levels that are on their way up, or null. A raise must cover them too. */
  void setComing(@Nullable Certificate certificate) {
    coming = certificate;
  }

  /** Trips if the model has been raised, and the present or coming levels now pass the limit. */
  void recheck(Bench certifiedUnder) {
    if (!certifier.model().equals(certifiedUnder)) {
      tripIfOverLimit(coming);
      tripIfOverLimit(inForce.get().orElse(null));
    }
  }

  private void tripIfOverLimit(@Nullable Certificate certificate) {
    if (certificate != null && peakEmr(certificate) > certificate.limit().emr()) {
      trip.accept(
          Trip.of(
              Trip.Cause.MODEL_EXCEEDED,
              "a reading raised the model while the levels changed, and they pass the limit under it"));
    }
  }

  void announceRaise() {
    onRaise.accept(certifier.source());
  }

  private double peakEmr(Certificate certificate) {
    Certificate now = certifier.certify(certificate.levels(), certificate.limit().emr());
    return now.peak().upper() + now.limit().ambientEmr();
  }

  /** Never blocks. */
  void observe(Reading reading) {
    Meter meter = meters.get(reading.sourceId());
    if (meter == null
        || reading.kind() != Reading.Kind.METER_EMR
        || reading.freshness() != Reading.Freshness.FRESH
        || meter.id().equals(carried)) {
      return;
    }
    Point lastPlace = moved.contains(meter.id()) ? parked.get(meter.id()) : meter.position();
    Point point = reading.position() != null ? reading.position() : lastPlace;
    if (point == null) {
      return;
    }
    double emr =
        reading.censoring() == Censoring.AT_MOST
            ? 0
            : reading.withCeiling(meter.ceilingEmr()).value();
    // With everything off, or just tripped by this reading, it says nothing of the next state.
    boolean counts = inForce.get().isPresent();
    seriesByMeter.compute(
        meter.id(),
        (id, earlier) -> {
          Series series = extended(earlier, point, emr, reading.receivedNanos());
          return counts ? series : series.emptied();
        });
  }

  private static Series extended(@Nullable Series series, Point point, double emr, long nanos) {
    if (series == null) {
      return new Series(point, nanos, List.of(emr));
    }
    if (series.point.distanceTo(point) > ModelAtPlace.PLACE_TOLERANCE_M) {
      return new Series(point, nanos + METER_LAG.toNanos(), List.of());
    }
    if (nanos - series.settledNanos < 0) {
      return series;
    }
    List<Double> emrs = new ArrayList<>(series.emrs);
    emrs.add(emr);
    return new Series(
        series.point,
        series.settledNanos,
        emrs.subList(Math.max(0, emrs.size() - READINGS_IN_A_ROW), emrs.size()));
  }

  private void poll() {
    try {
      for (Meter meter : meters.values()) {
        Series series = seriesByMeter.get(meter.id());
        if (series != null && series.emrs.size() == READINGS_IN_A_ROW) {
          seriesByMeter.put(meter.id(), series.emptied());
          weigh(meter, series.point, Collections.min(series.emrs), this::withEarlierLevels);
        }
      }
    } catch (RuntimeException | Error e) {
      trip.accept(Trip.of(Trip.Cause.INTERNAL_ERROR, "the watch on the model failed: " + e));
    }
  }

  private Levels withEarlierLevels(Levels present) {
    return earlierLevels.tailMap(nanoClock.getAsLong() - METER_LAG.toNanos()).values().stream()
        .reduce(present, ModelWatch::higher);
  }

  private static Levels higher(Levels one, Levels other) {
    return Levels.of(
        IntStream.range(0, one.size())
            .mapToDouble(i -> Math.max(one.get(i), other.get(i)))
            .toArray());
  }

  /**
   * @param shown gives, from the present levels, the highest that the reading may be of
   */
  private synchronized void weigh(
      Meter meter, Point point, double emr, UnaryOperator<Levels> shown) {
    inForce.get().ifPresent(certificate -> weighAgainst(certificate, meter, point, emr, shown));
  }

  private void weighAgainst(
      Certificate certificate, Meter meter, Point point, double emr, UnaryOperator<Levels> shown) {
    Bench model = certifier.model();
    double ambientEmr = model.limit().ambientEmr();
    Levels levels = certifier.atWorst(shown.apply(certificate.levels()));
    ModelAtPlace place = new ModelAtPlace(model, levels, point);
    double allowedEmr = place.allowedEmr();
    double negligibleEmr =
        NEGLIGIBLE_SHARE_OF_PEAK * certificate.peak().upper()
            + NEGLIGIBLE_SHARE_OF_ALLOWED * allowedEmr;
    if (!place.isCovered()
        || emr / (1 + meter.uncertainty()) - ambientEmr <= allowedEmr + negligibleEmr) {
      return;
    }
    Bench raised = place.raisedTo(emr - ambientEmr);
    if (!certifier.raise(model, raised, meter.id())) {
      // A run has put another model in force meanwhile, which may be higher elsewhere.
      weighAgainst(certificate, meter, point, emr, shown);
      return;
    }
    // The levels may have changed meanwhile, under a certificate of the old model.
    Certificate present = inForce.get().orElse(certificate);
    double limitEmr = present.limit().emr();
    double peakEmr = peakEmr(present);
    Contradiction found =
        new Contradiction(
            meter.id(), point, emr, allowedEmr + ambientEmr, peakEmr, peakEmr > limitEmr);
    if (found.overLimit()) {
      trip.accept(Trip.of(Trip.Cause.MODEL_EXCEEDED, found.sentence()));
    } else {
      tripIfOverLimit(coming);
    }
    if (unclaimed.size() == MAX_UNCLAIMED_RAISES) {
      unclaimed.remove();
    }
    unclaimed.add(new Raise(found, raised));
    record.accept(new SafetyEvent.Contradicted(found));
    announceRaise();
  }
}
