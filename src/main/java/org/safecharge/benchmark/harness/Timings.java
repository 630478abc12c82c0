package org.safecharge.benchmark.harness;

import java.util.ArrayList;
import java.util.List;

/** Durations of one kind. */
public final class Timings {
  private final List<Long> nanos = new ArrayList<>();

  public void add(long durationNanos) {
    nanos.add(durationNanos);
  }

  public double medianMillis() {
    return percentileMillis(50);
  }

  public double maxMillis() {
    return percentileMillis(100);
  }

  /** By nearest rank, so it is always a time that was measured. */
  public double percentileMillis(int percent) {
    int rank = (percent * nanos.size() + 99) / 100;
    return nanos.stream().sorted().toList().get(rank - 1) / 1e6;
  }
}
