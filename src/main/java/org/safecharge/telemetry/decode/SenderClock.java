package org.safecharge.telemetry.decode;

import java.time.Instant;

/**
 * Learns the usual offset between one sender's time stamps and our monotonic clock, so that neither
 * side's wall clock has to be right.
 */
final class SenderClock {
  /** Long enough for time stamps that have only whole seconds. */
  private static final double LATE_SECONDS = 2;

  private static final double STEADY_SECONDS = 1;
  private static final double DRIFT_PER_SECOND = 1e-3;
  private static final int MESSAGES_TO_RELEARN = 3;
  private static final double STEADY_SECONDS_TO_RELEARN = 2;
  private static final double MAX_SECONDS_TO_RELEARN = 30;

  private double usualOffset = Double.POSITIVE_INFINITY;
  private double lastOnTime = Double.NEGATIVE_INFINITY;
  private double lastOnTimeStamp = Double.NaN;
  private int lateInARow;
  private double lateSince;
  private double previousStamp = Double.NaN;
  private double steadySince;
  private double steadyOffset;

  /**
   * @param hasNewSeq whether a new sequence number shows that this is a new reading. Without one, a
   *     stamp that stands still may be a stuck sender that repeats its last message.
   */
  boolean isLate(Instant sentAt, long nowNanos, boolean hasNewSeq) {
    double now = nowNanos / 1e9;
    double stamp = sentAt.toEpochMilli() / 1e3;
    double offset = now - stamp;
    double expected = usualOffset + DRIFT_PER_SECOND * (now - lastOnTime);
    boolean behind = offset > expected + LATE_SECONDS;
    boolean clockStandsStill = stamp == lastOnTimeStamp;
    boolean repeatsStamp = stamp == previousStamp && !hasNewSeq;
    previousStamp = stamp;
    if (behind && (clockStandsStill ? !hasNewSeq : repeatsStamp || !clockWasSetBack(offset, now))) {
      return true;
    }
    usualOffset = behind ? offset : Math.min(offset, expected);
    lastOnTime = now;
    lastOnTimeStamp = stamp;
    lateInARow = 0;
    return false;
  }

  /** Tells a clock step, after which the offset is steady, from a backlog, in which it shrinks. */
  private boolean clockWasSetBack(double offset, double now) {
    if (lateInARow == 0) {
      lateSince = now;
    }
    if (lateInARow == 0 || Math.abs(offset - steadyOffset) > STEADY_SECONDS) {
      steadySince = now;
      steadyOffset = offset;
    }
    return ++lateInARow >= MESSAGES_TO_RELEARN
        && (now - steadySince >= STEADY_SECONDS_TO_RELEARN
            || now - lateSince >= MAX_SECONDS_TO_RELEARN);
  }
}
