package org.safecharge.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.SystemTools;
import org.safecharge.benchmark.Figure.Outcome;
import org.safecharge.cli.Cli;

/** That the benchmark can measure and can miss. No test judges a measured time. */
class BenchmarkTest {
  private static final Answer PEER = new Answer(10, 100, true);

  private static Outcome raced(double seconds, double objective, boolean safe) {
    return new Race(new Answer(seconds, objective, safe), PEER).figure("work", "2×", 2).outcome();
  }

  @Test
  void speedCountsOnlyWithASafeAndNearlyOptimalAnswer() {
    assertThat(raced(5, 99.95, true)).isEqualTo(Outcome.MET);
    assertThat(raced(6, 100, true)).isEqualTo(Outcome.MISSED);
    assertThat(raced(1, 99.8, true)).isEqualTo(Outcome.MISSED);
    assertThat(raced(1, 100, false)).isEqualTo(Outcome.MISSED);
  }

  @Test
  void aSummaryHasTheMedianTimeAndTheWorstAnswer() {
    assertThat(
            Answer.summary(
                List.of(
                    new Answer(9, 100, true), new Answer(1, 90, true), new Answer(2, 100, false))))
        .isEqualTo(new Answer(2, 90, false));
  }

  @Test
  void percentilesAreByNearestRank() {
    Timings timings = new Timings();
    LongStream.rangeClosed(1, 200).forEach(millis -> timings.add(millis * 1_000_000));
    assertThat(List.of(timings.medianMillis(), timings.percentileMillis(99), timings.maxMillis()))
        .containsExactly(100.0, 198.0, 200.0);
  }

  @Test
  void solverRowsAreSkippedWithoutAPeerAndUnknownNamesAreRefused() {
    Cli skipped = Cli.run("benchmark", "--only", "cold,warm,scaling", "--json");
    assertThat(skipped.json().findValuesAsText("outcome")).hasSize(3).containsOnly("skipped");

    Cli unknown = Cli.run("benchmark", "--only", "fast");
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.err()).contains("there is no benchmark 'fast'");
  }

  @Test
  void theLiveBenchTripsSweepsAndNoticesALostSample(@TempDir Path scratch) throws Exception {
    SystemTools.require(Platform.isLinux(), OnEachBroker.NEEDS_LINUX);
    try (LiveBench bench =
        new LiveBench(BrokerChoice.embedded(), List.of("-XX:TieredStopAtLevel=1"), scratch)) {
      for (int unit = 0; unit < Feed.UNITS; unit++) {
        bench.energise();
        bench.first().requireOn();
        long sentNanos = bench.feed().sendHighReading(bench.publisher());
        assertThat(bench.first().awaitOffNanos()).isGreaterThan(sentNanos);
        bench.resetAfterHighReading();
      }
      assertThat(bench.timeSweep(2).medianMillis()).isPositive();
      bench.store(Feed.Source.NODE, 100);
      assertThat(bench.api().get("/api/status").at("/samples/stored").asLong())
          .as("high, typed and node readings")
          .isEqualTo(Feed.UNITS + 4 + 100);
      assertThat(bench.feed().lostFrom(bench.journal(), "lost").outcome()).isEqualTo(Outcome.MET);

      // Queued, and never sent.
      bench.feed().queueSamples(bench.publisher(), Feed.Source.NODE, 1);
      Figure lost = bench.feed().lostFrom(bench.journal(), "lost");
      assertThat(lost.measured()).isEqualTo(1);
      assertThat(lost.outcome()).isEqualTo(Outcome.MISSED);
    }
  }
}
