package org.safecharge.hardware;

import java.time.Duration;

/**
 * How an experiment waits. A real bench sleeps; a virtual one jumps ahead and returns when what its
 * instruments sent meanwhile has arrived. The interlock's own timers never use this.
 */
@FunctionalInterface
public interface Pace {
  Pace REAL_TIME =
      new Pace() {
        @Override
        public void waitFor(Duration benchTime) throws InterruptedException {
          Thread.sleep(benchTime.toMillis());
        }

        @Override
        public void waitForSamples(PendingSamples samples, Duration settled, Duration timeout)
            throws InterruptedException {
          samples.awaitFull(timeout);
        }
      };

  void waitFor(Duration benchTime) throws InterruptedException;

  /** The monotonic clock that these waits move. A virtual bench has its own. */
  default long nanoTime() {
    return System.nanoTime();
  }

  /**
   * Waits until the samples are in, or for the timeout. By default it lets time pass in steps of a
   * sixth of the measurement's time so far, which keeps both the steps few and the overshoot small.
   *
   * @param settled how long the measurement has already waited for the field to settle
   */
  default void waitForSamples(PendingSamples samples, Duration settled, Duration timeout)
      throws InterruptedException {
    long minStepNanos = Duration.ofMillis(1).toNanos();
    long maxStepNanos = Duration.ofSeconds(1).toNanos();
    long waitedNanos = 0;
    while (!samples.isFull() && waitedNanos < timeout.toNanos()) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      long stepNanos =
          Math.min(
              Math.max(minStepNanos, (settled.toNanos() + waitedNanos) / 6),
              Math.min(maxStepNanos, timeout.toNanos() - waitedNanos));
      waitFor(Duration.ofNanos(stepNanos));
      waitedNanos += stepNanos;
    }
  }
}
