package org.safecharge.benchmark;

import java.util.ArrayList;
import java.util.List;

/** Durations of one kind. */
final class Timings {
  private final List<Long> nanos = new ArrayList<>();

  void add(long durationNanos) {
    nanos.add(durationNanos);
  }

  double medianMillis() {
    return percentileMillis(50);
  }

  double maxMillis() {
    return percentileMillis(100);
  }

  /** By nearest rank, so it is always a time that was measured. */
  double percentileMillis(int percent) {
    int rank = (percent * nanos.size() + 99) / 100;
    return nanos.stream().sorted().toList().get(rank - 1) / 1e6;
  }
}
