package org.safecharge.experiment.history;

import org.jspecify.annotations.Nullable;
import org.safecharge.model.Point;

/**
 * A place that a sweep should visit, and what was read there.
 *
 * @param emr null until it is measured
 */
public record SweepPoint(Point point, Role role, @Nullable Observation emr) {
  /** Why the point is in the sweep. */
  public enum Role {
    GRID,
    /** The model predicts a peak here. */
    PEAK,
    /** Left out on purpose, so it is listed but is no hole. */
    EXCLUDED
  }

  public SweepPoint withEmr(@Nullable Observation newEmr) {
    return new SweepPoint(point, role, newEmr);
  }
}
