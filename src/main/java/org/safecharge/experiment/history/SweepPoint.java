package org.safecharge.experiment.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/**
 * A place that a sweep should visit, and what was read there.
 *
 * @param emr null until it is measured
 * @param heightM above the floor; null in a sweep without heights
 */
public record SweepPoint(
    Point point,
    Role role,
    @Nullable Observation emr,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double heightM) {
  /** Why the point is in the sweep. */
  public enum Role {
    GRID,
    /** The model predicts a peak here. */
    PEAK,
    /** Left out on purpose, so it is listed but is no hole. */
    EXCLUDED
  }

  public SweepPoint(Point point, Role role, @Nullable Observation emr) {
    this(point, role, emr, null);
  }

  /** Such as "(1.2, 0.6) m", with its height if it has one. */
  public String describePlace() {
    return point
        + " m"
        + (heightM == null ? "" : " and a height of " + Numbers.toMillimetre(heightM) + " m");
  }

  public SweepPoint withEmr(@Nullable Observation newEmr) {
    return new SweepPoint(point, role, newEmr, heightM);
  }
}
