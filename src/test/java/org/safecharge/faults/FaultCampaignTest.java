package org.safecharge.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.SystemTools;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.telemetry.Mosquitto;

/**
 * Each fault once by default. {@code -DfaultRuns=10000} is the whole campaign, and {@code
 * -DfaultSeed} its first seed.
 */
class FaultCampaignTest {
  private static final int RUNS = Integer.getInteger("faultRuns", Fault.values().length);
  private static final long FIRST_SEED = Long.getLong("faultSeed", 0);

  /** With the number of faults as the step, every run has the first seed's fault. */
  private static final int SEED_STEP = Integer.getInteger("faultSeedStep", 1);

  /** Runs mostly wait, so many share a core. */
  private static final int AT_ONCE = Integer.getInteger("faultRunsAtOnce", 32);

  @TempDir Path folder;
  private final AtomicLong nextSeed = new AtomicLong(FIRST_SEED);
  private final Queue<FaultRun.Result> results = new ConcurrentLinkedQueue<>();
  private final Queue<String> breaches = new ConcurrentLinkedQueue<>();

  @Test
  @Timeout(value = 24, unit = TimeUnit.HOURS) // For the whole campaign. Each run has its own limit.
  void noFaultBreaksAnInvariant() throws Exception {
    SystemTools.require("mosquitto");
    PseudoTerminal.deaf().close();
    ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
    List<Future<Boolean>> workers = new ArrayList<>();
    for (int i = 0; i < Math.min(AT_ONCE, RUNS); i++) {
      workers.add(threads.submit(this::work));
      // A cold JVM that starts them all at once misses leases, which would mask the faults.
      Thread.sleep(i == 0 ? 2000 : 200);
    }
    threads.shutdown();
    for (Future<Boolean> worker : workers) {
      worker.get();
    }
    printTally();

    assertThat(breaches).isEmpty();
    assertThat(results).hasSize(RUNS);
    assertThat(results.stream().filter(FaultRun.Result::fired).count())
        .as("runs whose fault fired")
        .isGreaterThanOrEqualTo(RUNS * 3 / 4);
    assertThat(results)
        .as("some sweep passes")
        .anyMatch(result -> result.endings().contains("pass"));
  }

  private boolean work() throws IOException {
    try (Mosquitto broker = Mosquitto.start("set_tcp_nodelay true")) {
      for (long seed = nextSeed.getAndAdd(SEED_STEP);
          seed < FIRST_SEED + (long) RUNS * SEED_STEP;
          seed = nextSeed.getAndAdd(SEED_STEP)) {
        try {
          Path own = Files.createDirectory(folder.resolve("seed-" + seed));
          FaultRun.Result result = new FaultRun(seed, own, broker).perform();
          deleteTree(own);
          results.add(result);
          if (!result.breaches().isEmpty()) {
            report(result.toString());
          }
        } catch (Exception e) {
          report("seed " + seed + " could not be run: " + e);
        }
      }
    }
    return true;
  }

  /** A long campaign would otherwise fill the disk with journals. */
  private static void deleteTree(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  private void report(String breach) {
    breaches.add(breach);
    System.out.println("BREACH " + breach);
  }

  private void printTally() {
    ProcessHandle.current()
        .info()
        .totalCpuDuration()
        .ifPresent(
            cpu ->
                System.out.printf(
                    "%d runs, %d s of this JVM's CPU time%n", results.size(), cpu.toSeconds()));
    for (Fault fault : Fault.values()) {
      List<FaultRun.Result> own =
          results.stream().filter(result -> result.fault() == fault).toList();
      System.out.printf(
          "%-18s runs %d, fired %d, alarms %d, rises judged %d, endings %s%n",
          fault,
          own.size(),
          own.stream().filter(FaultRun.Result::fired).count(),
          own.stream().filter(FaultRun.Result::alarmed).count(),
          own.stream().mapToInt(FaultRun.Result::risesJudged).sum(),
          own.stream()
              .collect(
                  Collectors.groupingBy(
                      result -> String.join(">", result.endings()),
                      TreeMap::new,
                      Collectors.counting())));
    }
  }
}
