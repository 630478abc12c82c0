package org.safecharge.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One report from a node or a meter.
 *
 * @param value in mW from a node, in µW/cm² from a meter
 * @param position where the meter says it was
 * @param receivedNanos on the monotonic clock, which alone decides age and order
 * @param receivedAt on the wall clock, for the record only
 * @param sentAt the sender's own time stamp
 */
public record Reading(
    Kind kind,
    String sourceId,
    double value,
    Censoring censoring,
    Freshness freshness,
    @Nullable Point position,
    long receivedNanos,
    Instant receivedAt,
    @Nullable Long seq,
    @Nullable Instant sentAt) {

  /** What was measured. */
  public enum Kind {
    NODE_POWER,
    METER_EMR
  }

  /** Only a fresh reading says anything about the present. The others are stored, but not used. */
  public enum Freshness {
    FRESH,
    RETAINED,
    DUPLICATE,
    LATE
  }

  /** The value of a meter that reports infinity. It is over every limit. */
  public static final double OVERFLOW = Double.MAX_VALUE;

  public Reading {
    Require.notNegative("a reading", value);
  }

  /** An in-range reading that has just arrived. */
  public static Reading fresh(
      Kind kind, String sourceId, double value, long receivedNanos, Instant receivedAt) {
    return new Reading(
        kind,
        sourceId,
        value,
        Censoring.EXACT,
        Freshness.FRESH,
        null,
        receivedNanos,
        receivedAt,
        null,
        null);
  }

  /**
   * This reading as it is stored and shown. A meter that is over its range reads at least its
   * ceiling. With no ceiling and no value that is "at least 0", which is shown as "over range".
   *
   * @param ceilingEmr null if the meter's ceiling is not known
   */
  public Reading withCeiling(@Nullable Double ceilingEmr) {
    boolean saturated = censoring == Censoring.EXACT && ceilingEmr != null && value >= ceilingEmr;
    if (kind != Kind.METER_EMR || (censoring != Censoring.AT_LEAST && !saturated)) {
      return this;
    }
    double bound = Math.max(value == OVERFLOW ? 0 : value, ceilingEmr == null ? 0 : ceilingEmr);
    return new Reading(
        kind,
        sourceId,
        bound,
        Censoring.AT_LEAST,
        freshness,
        position,
        receivedNanos,
        receivedAt,
        seq,
        sentAt);
  }
}
