package org.safecharge.safety;

import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Censoring;
import org.safecharge.model.Reading;

/** When one meter last showed that it works, and what has been wrong with its messages since. */
final class MeterHistory {
  /** One bad message among good ones raises no alarm, if the good ones come at least this often. */
  private static final long ALARM_DELAY_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** How long a time stamp may repeat, since some have only whole seconds. */
  private static final long MAX_SAME_STAMP_NANOS = TimeUnit.SECONDS.toNanos(1);

  private @Nullable Long heardNanos;
  private @Nullable String fault;
  private @Nullable Instant lastFreshStamp;
  private @Nullable Instant steppedStamp;
  private long steppedStampNanos;

  synchronized void noteReading(Reading reading) {
    boolean fresh = reading.freshness() == Reading.Freshness.FRESH;
    if (fresh) {
      lastFreshStamp = reading.sentAt();
      steppedStamp = null;
    } else if (!followsClockStep(reading)) {
      return;
    }
    if (reading.censoring() == Censoring.UNKNOWN) {
      fault = "it is out of range";
      return;
    }
    fault = null;
    long nanos = reading.receivedNanos();
    heardNanos = heardNanos == null ? nanos : Math.max(heardNanos, nanos);
  }

  /**
   * After a meter's clock is set back, its readings are marked late until the new offset is learnt.
   * They still show that it is alive, while their stamps keep rising. A backlog does not pass for a
   * step, because its stamps are all after the last fresh one.
   */
  private boolean followsClockStep(Reading reading) {
    Instant stamp = reading.sentAt();
    if (reading.freshness() != Reading.Freshness.LATE || stamp == null || lastFreshStamp == null) {
      return false;
    }
    if (steppedStamp == null ? stamp.isBefore(lastFreshStamp) : stamp.isAfter(steppedStamp)) {
      steppedStamp = stamp;
      steppedStampNanos = reading.receivedNanos();
    }
    return stamp.equals(steppedStamp)
        && reading.receivedNanos() - steppedStampNanos <= MAX_SAME_STAMP_NANOS;
  }

  synchronized void noteUnusable(String reason) {
    fault = reason;
  }

  /** Null if it has never been heard. */
  synchronized @Nullable Long heardNanos() {
    return heardNanos;
  }

  /** What was wrong with its last message, unless a good one came only a moment before. */
  synchronized Optional<String> fault(long nowNanos) {
    return heardNanos == null || nowNanos - heardNanos > ALARM_DELAY_NANOS
        ? Optional.ofNullable(fault)
        : Optional.empty();
  }
}
