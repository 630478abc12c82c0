package org.safecharge.benchmark.live;

import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.safecharge.benchmark.harness.Benchmark;
import org.safecharge.benchmark.harness.BenchmarkOptions;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.benchmark.harness.ChildProcess;

/**
 * Checks for leaks. One daemon and its embedded broker run in a 128 MB heap, and are measured after
 * a million samples over MQTT and again after ten million. The first measurement is the baseline
 * for the second.
 */
public final class Endurance implements Benchmark {
  /** The heap is touched at the start, so that resident memory grows only by what is outside it. */
  private static final List<String> SMALL_HEAP =
      List.of("-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch", "-XX:+ExitOnOutOfMemoryError");

  private static final Path JCMD = Path.of(System.getProperty("java.home"), "bin", "jcmd");

  private record Snapshot(double heapMb, double residentMb, double threads, double pointMillis) {}

  @Override
  public String name() {
    return "endurance";
  }

  @Override
  public List<BenchmarkResult> run(BenchmarkOptions conditions)
      throws IOException, InterruptedException {
    if (!Platform.isLinux()) {
      return List.of(BenchmarkResult.skipped(name(), "", OnEachBroker.NEEDS_LINUX));
    }
    if (!Files.isExecutable(JCMD)) {
      return List.of(
          BenchmarkResult.skipped(name(), "", "it needs a JDK's jcmd, to collect garbage"));
    }
    int step = conditions.quick() ? 10_000 : 1_000_000;
    int sweepSide = conditions.quick() ? 6 : 30;
    try (LiveBench bench =
        new LiveBench(BrokerChoice.embedded(), SMALL_HEAP, conditions.scratch())) {
      for (int warmUp = 0; warmUp < 3; warmUp++) {
        bench.timeSweep(sweepSide);
      }
      flood(bench, step, conditions);
      Snapshot early = snapshot(bench, sweepSide);
      for (int i = 1; i < 10; i++) {
        flood(bench, step, conditions);
      }
      List<BenchmarkResult> figures =
          new ArrayList<>(compare(early, snapshot(bench, sweepSide), step));
      figures.addAll(diskUse(bench));
      figures.add(idleLoad(bench.daemon(), conditions.quick() ? 2 : 30));
      return figures;
    }
  }

  /** As fast as the broker takes them, so that its backlog fills. A tenth come from a meter. */
  private static void flood(LiveBench bench, int count, BenchmarkOptions conditions)
      throws IOException, InterruptedException {
    bench.feed().queueSamples(bench.publisher(), Feed.Source.METER, count / 10);
    bench.store(Feed.Source.NODE, count - count / 10);
    conditions.progress().accept(bench.feed().sent() + " samples stored");
  }

  private static Snapshot snapshot(LiveBench bench, int sweepSide)
      throws IOException, InterruptedException {
    double pointMillis = bench.timeSweep(sweepSide).medianMillis();
    String pid = Long.toString(bench.daemon().pid());
    // The first scrape loads classes, whose garbage is not to count.
    bench.api().text("/metrics");
    try (ChildProcess collector =
        new ChildProcess(
            List.of(JCMD.toString(), pid, "GC.run"), bench.folder().resolve("gc.log"))) {
      collector.awaitSuccess();
    }
    String metrics = bench.api().text("/metrics");
    return new Snapshot(
        sum(metrics, "jvm_memory_used_bytes{area=\"heap\"") / (1 << 20),
        sum(Files.readString(Path.of("/proc", pid, "status")).replace(" kB", ""), "VmRSS:") / 1024,
        sum(metrics, "jvm_threads_live_threads"),
        pointMillis);
  }

  /** Sums the last number of each line that has this prefix. */
  private static double sum(String text, String lineStart) throws IOException {
    return text.lines()
        .filter(line -> line.startsWith(lineStart))
        .map(line -> Double.valueOf(line.replaceFirst(".*\\s", "")))
        .reduce(Double::sum)
        .orElseThrow(() -> new IOException("the daemon does not report " + lineStart));
  }

  /** The allowances are for noise. A leak of one byte for each sample would exceed the heap's. */
  private static List<BenchmarkResult> compare(Snapshot early, Snapshot late, int step) {
    return Stream.of(
            grownBy("Live heap, of 128 MB", early.heapMb(), late.heapMb(), "MB", 10),
            grownBy("Resident memory", early.residentMb(), late.residentMb(), "MB", 10),
            grownBy("Threads", early.threads(), late.threads(), "", 10),
            grownBy("Time per sweep point", early.pointMillis(), late.pointMillis(), "ms", 25))
        .map(
            figure ->
                figure.withNote("after " + 10L * step + " samples; the peer is after " + step))
        .toList();
  }

  private static BenchmarkResult grownBy(
      String work, double early, double late, String unit, int percent) {
    return BenchmarkResult.of(work, late, unit)
        .withPeer(early)
        .withTarget("no growth, within " + percent + "%", late <= early * (1 + percent / 100.0));
  }

  private static List<BenchmarkResult> diskUse(LiveBench bench) throws IOException {
    double bytes = (double) Files.size(bench.journal());
    double logBytes = (double) Files.size(Path.of(bench.journal() + "-wal"));
    return List.of(
        bench.feed().lostFrom(bench.journal(), "Samples lost in a 128 MB heap"),
        BenchmarkResult.of(
            "Journal size per sample", bytes / (double) bench.feed().sent(), "bytes"),
        BenchmarkResult.of("Write-ahead log", logBytes / (1 << 20), "MB"));
  }

  private static BenchmarkResult idleLoad(ChildProcess daemon, int seconds)
      throws InterruptedException {
    double before = daemon.cpuSeconds();
    TimeUnit.SECONDS.sleep(seconds);
    return BenchmarkResult.of(
        "Idle daemon", 100 * (daemon.cpuSeconds() - before) / seconds, "% of a core");
  }
}
