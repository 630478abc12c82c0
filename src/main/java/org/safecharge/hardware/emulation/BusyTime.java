package org.safecharge.hardware.emulation;

import java.time.Duration;
import java.util.function.LongSupplier;

/** The time after a command in which a board that acknowledges nothing misses further frames. */
public final class BusyTime {
  /** What one KMtronic box is given. No figure is known for LCUS boards, so they get the same. */
  private static final Duration AFTER_COMMAND = Duration.ofMillis(50);

  private final LongSupplier nanoClock;
  private long readyNanos;

  public BusyTime(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
    readyNanos = nanoClock.getAsLong();
  }

  public void start() {
    readyNanos = nanoClock.getAsLong() + AFTER_COMMAND.toNanos();
  }

  public boolean isRunning() {
    return nanoClock.getAsLong() - readyNanos < 0;
  }
}
