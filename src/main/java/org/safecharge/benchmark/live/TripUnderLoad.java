package org.safecharge.benchmark.live;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.benchmark.harness.Timings;
import org.safecharge.model.Numbers;

/**
 * Measures the time from publishing a high reading until "off" reaches the board, behind a burst or
 * beside a hung board. The clock starts when the burst's last sample has been handed to its
 * publisher. The peer is the broker's acknowledgement of that reading, which shows how much of the
 * wait is the broker's.
 */
public final class TripUnderLoad {
  private static final int BURST_SIZE = 20_000;
  private static final double MAX_LATENCY_MILLIS = 250;

  private TripUnderLoad() {}

  public static List<BenchmarkResult> measure(LiveBench bench, boolean quick)
      throws IOException, InterruptedException {
    int trips = quick ? 1 : Feed.UNITS;
    LeanPublisher atOnce =
        bench.closeWithBench(new LeanPublisher(bench.brokerUrl(), Integer.MAX_VALUE));
    LeanPublisher paced = bench.publisher();
    List<BenchmarkResult> figures = new ArrayList<>();
    // The hardest case comes first, while the daemon is cold.
    for (Feed.Source source : List.of(Feed.Source.METER, Feed.Source.NODE)) {
      String work = "Off behind 20,000 " + source.name().toLowerCase(Locale.ROOT) + " samples";
      figures.add(
          slowest(work + " sent at once", trips, () -> behind(source, bench, atOnce, atOnce)));
      figures.add(
          slowest(
              work + " sent as acknowledged", trips, () -> behind(source, bench, paced, paced)));
      figures.add(
          slowest(work + " of another client", trips, () -> behind(source, bench, atOnce, paced)));
    }
    figures.add(slowest("Off beside a hung board", trips, () -> besideHungBoard(bench)));
    figures.add(bench.feed().lostFrom(bench.journal(), "Samples lost in bursts"));
    return figures;
  }

  static BenchmarkResult inTime(String work, Timings timings) {
    return BenchmarkResult.of(work, timings.maxMillis(), "ms")
        .withTarget("within 250 ms", timings.maxMillis() <= MAX_LATENCY_MILLIS);
  }

  private record Waits(long offNanos, long acknowledgedNanos) {}

  private interface TimedTrip {
    Waits waits() throws IOException, InterruptedException;
  }

  /** Nothing is warmed up, since a real trip may be the daemon's first. */
  private static BenchmarkResult slowest(String work, int trips, TimedTrip trip)
      throws IOException, InterruptedException {
    Timings timings = new Timings();
    Timings acknowledged = new Timings();
    Timings afterwards = new Timings();
    for (int i = 0; i < trips; i++) {
      Waits waits = trip.waits();
      timings.add(waits.offNanos());
      acknowledged.add(waits.acknowledgedNanos());
      afterwards.add(Math.max(0, waits.offNanos() - waits.acknowledgedNanos()));
    }
    return inTime(work, timings)
        .withPeer(acknowledged.maxMillis())
        .withNote(
            String.format(
                "slowest of %s; median %s; at most %s after the broker acknowledged it",
                trips,
                Numbers.brief(timings.medianMillis()),
                Numbers.brief(afterwards.maxMillis())));
  }

  private static Waits behind(
      Feed.Source source, LiveBench bench, LeanPublisher flood, LeanPublisher meter)
      throws IOException, InterruptedException {
    bench.energise();
    bench.feed().queueSamples(flood, source, BURST_SIZE);
    flood.flush();
    Waits waits = timeTrip(bench, meter);
    flood.awaitAcknowledged();
    bench.resetAfterHighReading();
    return waits;
  }

  private static Waits besideHungBoard(LiveBench bench) throws IOException, InterruptedException {
    bench.energise();
    bench.first().hang();
    Waits waits = timeTrip(bench, bench.publisher());
    bench.first().recover();
    bench.resetAfterHighReading();
    return waits;
  }

  private static Waits timeTrip(LiveBench bench, LeanPublisher meter)
      throws IOException, InterruptedException {
    bench.second().requireOn();
    long sentNanos = bench.feed().sendHighReading(meter);
    meter.awaitAcknowledged();
    long acknowledgedNanos = System.nanoTime() - sentNanos;
    return new Waits(bench.second().awaitOffNanos() - sentNanos, acknowledgedNanos);
  }
}
