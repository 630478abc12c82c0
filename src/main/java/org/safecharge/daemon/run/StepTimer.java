package org.safecharge.daemon.run;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** Estimates how long a step has left, from how long its last few parts took. */
final class StepTimer {
  private static final int PARTS_KEPT = 9;
  private static final int MIN_PARTS = 2;

  private final Deque<Long> partNanos = new ArrayDeque<>();
  private String step = "";
  private int done;
  private int total;
  private long partBeganNanos;

  void onProgress(String newStep, int newDone, int newTotal, long nowNanos) {
    if (newStep.equals(step) && newDone == done && newTotal == total) {
      return;
    }
    if (!newStep.equals(step)) {
      partNanos.clear();
    } else if (newDone > done) {
      partNanos.addLast(nowNanos - partBeganNanos);
      if (partNanos.size() > PARTS_KEPT) {
        partNanos.removeFirst();
      }
    }
    step = newStep;
    done = newDone;
    total = newTotal;
    partBeganNanos = nowNanos;
  }

  /** It uses the median, so that one coffee break does not spoil the estimate. */
  Optional<Duration> timeLeft() {
    if (partNanos.size() < MIN_PARTS) {
      return Optional.empty();
    }
    List<Long> sorted = partNanos.stream().sorted().toList();
    return Optional.of(
        Duration.ofNanos(sorted.get((sorted.size() - 1) / 2)).multipliedBy(total - done));
  }
}
