package org.safecharge.simulation;

import java.time.Duration;
import java.util.function.LongSupplier;

/** The time after a command in which a board that acknowledges nothing misses further frames. */
final class BusyTime {
  /** What one KMtronic box is given. No figure is known for LCUS boards, so they get the same. */
  private static final Duration AFTER_COMMAND = Duration.ofMillis(50);

  private final LongSupplier nanoClock;
  private long readyNanos;

  BusyTime(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
    readyNanos = nanoClock.getAsLong();
  }

  void start() {
    readyNanos = nanoClock.getAsLong() + AFTER_COMMAND.toNanos();
  }

  boolean isRunning() {
    return nanoClock.getAsLong() - readyNanos < 0;
  }
}
