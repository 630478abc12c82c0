package org.safecharge.benchmark.harness;

import java.io.IOException;
import java.util.List;

/** One piece of work that is measured beside its peer. */
public interface Benchmark {
  /** What {@code --only} calls it. */
  String name();

  /** Measures. A wrong answer or a lost sample is a missed figure, not an exception. */
  List<BenchmarkResult> run(BenchmarkOptions conditions) throws IOException, InterruptedException;
}
