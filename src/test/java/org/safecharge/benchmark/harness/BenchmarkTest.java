package org.safecharge.benchmark.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.safecharge.cli.Cli;

/** That the benchmark can measure and can miss. No test judges a measured time. */
class BenchmarkTest {
  @Test
  void percentilesAreByNearestRank() {
    Timings timings = new Timings();
    LongStream.rangeClosed(1, 200).forEach(millis -> timings.add(millis * 1_000_000));
    assertThat(List.of(timings.medianMillis(), timings.percentileMillis(99), timings.maxMillis()))
        .containsExactly(100.0, 198.0, 200.0);
  }

  @Test
  void unknownNamesAreRefused() {
    Cli unknown = Cli.run("benchmark", "--only", "fast");
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.err()).contains("there is no benchmark 'fast'");
  }
}
