package org.safecharge.benchmark.live;

import java.io.IOException;
import java.util.List;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.benchmark.harness.Timings;
import org.safecharge.model.Numbers;

/**
 * Measures the time from publishing a high reading on an idle bench until "off" reaches the board,
 * beside a bare subscriber that writes the same bytes to a board of its own. They take turns.
 */
public final class TripLatency {
  private static final double MAX_RATIO_TO_PEER = 3;

  /** Lets the work of the previous round finish. */
  private static final long QUIET_MILLIS = 15;

  private TripLatency() {}

  public static List<BenchmarkResult> measure(LiveBench bench, boolean quick)
      throws IOException, InterruptedException {
    int warmUps = quick ? 20 : 200;
    int rounds = quick ? 100 : 1000;
    Feed peerFeed = new Feed(BareSubscriber.BENCH_NAME);
    TimedBoard peerBoard = bench.closeWithBench(new TimedBoard());
    bench.closeWithBench(
        BareSubscriber.switching(
            bench.brokerUrl(),
            peerFeed.topic(Feed.Source.METER),
            peerBoard.path(),
            bench.folder()));
    Timings cold = new Timings();
    Timings own = new Timings();
    Timings bare = new Timings();
    for (int round = -warmUps; round < rounds; round++) {
      bench.energise();
      long ownNanos = switchOff(bench.feed(), bench.publisher(), bench.first());
      bench.resetAfterHighReading();
      peerBoard.forceOn();
      long bareNanos = switchOff(peerFeed, bench.publisher(), peerBoard);
      if (round < 0) {
        cold.add(ownNanos);
      } else {
        own.add(ownNanos);
        bare.add(bareNanos);
      }
    }
    double ratio = own.percentileMillis(99) / bare.percentileMillis(99);
    return List.of(
        BenchmarkResult.of("High reading to off, 99th percentile", own.percentileMillis(99), "ms")
            .withPeer(bare.percentileMillis(99))
            .withTarget("at most 3× a bare hop and write", ratio <= MAX_RATIO_TO_PEER)
            .withNote(Numbers.brief(ratio) + "×; " + rounds + " trips"),
        BenchmarkResult.of("High reading to off, median", own.medianMillis(), "ms")
            .withPeer(bare.medianMillis()),
        TripUnderLoad.inTime("High reading to off, just started", cold)
            .withNote("slowest of the first " + warmUps + " trips, in " + Feed.UNITS + " units"));
  }

  private static long switchOff(Feed feed, LeanPublisher publisher, TimedBoard board)
      throws IOException, InterruptedException {
    Thread.sleep(QUIET_MILLIS);
    board.requireOn();
    long sentNanos = feed.sendHighReading(publisher);
    return board.awaitOffNanos() - sentNanos;
  }
}
