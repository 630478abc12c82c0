package org.safecharge.safety;

import org.jspecify.annotations.Nullable;
import org.safecharge.model.Reading;

/**
 * Why the bench switched itself off.
 *
 * @param reading the one over the limit, when that was the cause
 */
public record Trip(Cause cause, String reason, @Nullable Reading reading) {
  /** The kinds of thing that trip. */
  public enum Cause {
    OVER_LIMIT,
    GUARD_METER,
    BROKER,
    DEVICE,
    JOURNAL,
    STOP,
    /** The room was found to exceed the model that certificates rest on. */
    DRIFT,
    /** A reading raised the model, and the levels in force pass the limit under the raised one. */
    MODEL_EXCEEDED,
    INTERNAL_ERROR,
    LATCHED_EARLIER,
    /** No trip, and never latched: some device has not yet confirmed that it is off. */
    STARTING
  }

  public static Trip of(Cause cause, String reason) {
    return new Trip(cause, reason, null);
  }
}
