package org.safecharge.benchmark.live;

import java.io.IOException;
import java.util.List;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.benchmark.harness.ChildProcess;
import org.safecharge.benchmark.harness.Timings;

/**
 * Measures the rate of node samples from the first publish to the last commit, against a bare
 * subscriber that counts the same messages on the same broker. The two alternate, and each is
 * judged by its median round.
 */
public final class IntakeRate {
  private static final double MIN_SHARE = 0.8;

  private IntakeRate() {}

  public static List<BenchmarkResult> measure(LiveBench bench, boolean quick)
      throws IOException, InterruptedException {
    // A round must fit the queue of the shipped Mosquitto configuration.
    int batch = quick ? 10_000 : 80_000;
    int warmUps = quick ? 2 : 3;
    int rounds = quick ? 3 : 7;
    Feed peerFeed = new Feed(BareSubscriber.BENCH_NAME);
    ChildProcess peer =
        bench.closeWithBench(
            BareSubscriber.counting(
                bench.brokerUrl(), peerFeed.topic(Feed.Source.NODE), batch, bench.folder()));
    Timings own = new Timings();
    Timings bare = new Timings();
    for (int round = -warmUps; round < rounds; round++) {
      long startNanos = System.nanoTime();
      bench.store(Feed.Source.NODE, batch);
      long storedNanos = System.nanoTime();
      peerFeed.queueSamples(bench.publisher(), Feed.Source.NODE, batch);
      bench.publisher().awaitAcknowledged();
      peer.nextLine();
      if (round >= 0) {
        own.add(storedNanos - startNanos);
        bare.add(System.nanoTime() - storedNanos);
      }
    }
    double share = bare.medianMillis() / own.medianMillis();
    return List.of(
        BenchmarkResult.of("Samples into the journal", batch * 1e3 / own.medianMillis(), "/s")
            .withPeer(batch * 1e3 / bare.medianMillis())
            .withTarget("at least 80% of a bare subscriber", share >= MIN_SHARE)
            .withNote(Math.round(100 * share) + "%; median of " + rounds + " turns of " + batch),
        bench.feed().lostFrom(bench.journal(), "Samples lost"));
  }
}
