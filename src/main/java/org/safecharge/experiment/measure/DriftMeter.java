package org.safecharge.experiment.measure;

import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;
import org.safecharge.safety.Trip;

/**
 * The meter as the drift check's probe. Once a reading has tripped the bench it hears nothing more,
 * so that the diagnosis can end on what was read until then.
 */
public final class DriftMeter implements DriftDiagnosis.Probe {
  private static final int EFFORT = 2;

  private final Interlock interlock;
  private final Instruments instruments;
  private final double ambientEmr;
  private final double level;

  /**
   * @param level of the one charger that is on
   */
  public DriftMeter(Interlock interlock, Instruments instruments, double ambientEmr, double level) {
    this.interlock = interlock;
    this.instruments = instruments;
    this.ambientEmr = ambientEmr;
    this.level = level;
  }

  /** The trip, if a high reading caused it. */
  public static Optional<Trip> excess(Interlock interlock) {
    return Optional.ofNullable(interlock.status().trip())
        .filter(
            trip ->
                trip.cause() == Trip.Cause.MODEL_EXCEEDED || trip.cause() == Trip.Cause.OVER_LIMIT);
  }

  @Override
  public Optional<Observation> readAt(Point point, DoublePredicate isAnothers)
      throws InterruptedException, Refusal, RunFailure {
    Optional<Observation> emr = Optional.empty();
    if (excess(interlock).isPresent()) {
      return emr;
    }
    try {
      emr = instruments.readUnweighedAt(point, EFFORT);
      // No raise of this charger's model describes another's beam. That finding switches off at
      // once, and trips the bench when the other chargers have been checked.
      if (emr.isPresent() && !isAnothers.test(atFullLevel(emr.get()).value())) {
        instruments.weigh(point, emr.get());
      }
    } catch (Refusal refusal) {
      Reading high = excess(interlock).orElseThrow(() -> refusal).reading();
      if (emr.isEmpty() && high != null && high.sourceId().equals(instruments.meter().id())) {
        emr = Optional.of(Observation.of(List.of(high)));
      }
    }
    return emr.map(this::atFullLevel);
  }

  private Observation atFullLevel(Observation emr) {
    return emr.less(ambientEmr).times(1 / level);
  }
}
