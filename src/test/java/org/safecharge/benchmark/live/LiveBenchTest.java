package org.safecharge.benchmark.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Platform;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.SystemTools;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.benchmark.harness.BenchmarkResult.Outcome;

class LiveBenchTest {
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
      BenchmarkResult lost = bench.feed().lostFrom(bench.journal(), "lost");
      assertThat(lost.measured()).isEqualTo(1);
      assertThat(lost.outcome()).isEqualTo(Outcome.MISSED);
    }
  }
}
