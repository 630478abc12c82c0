package org.safecharge.plan.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.model.Bench;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Progress;

/**
 * Runs a {@link LocalSearch} on each core that the exact search leaves free. Nothing flows back to
 * the exact search, so an answer that it finishes does not depend on how threads were scheduled.
 */
final class BackgroundSearch implements AutoCloseable {
  private static final int HEAD_START_LAPS = 6;

  private final Bench bench;
  private final EmrField field;
  private final double[] utilities;
  private final Incumbent incumbent;
  private final Progress progress;
  private final List<CompletableFuture<Void>> workers = new ArrayList<>();
  private final AtomicReference<double @Nullable []> suggestion = new AtomicReference<>();
  private final CompletableFuture<Void> headStart = new CompletableFuture<>();
  private @Nullable LikelyPeaks peaks;
  private volatile boolean closed;

  BackgroundSearch(PlanRequest request, EmrField field, double[] utilities) {
    bench = request.bench();
    this.field = field;
    this.utilities = utilities;
    incumbent = new Incumbent(utilities.length, Arrays.stream(utilities).sum());
    progress =
        new Progress() {
          @Override
          public boolean shouldStop() {
            return closed || request.progress().shouldStop();
          }

          @Override
          public void report(String status) {
            request.progress().report(status);
          }
        };
  }

  /** Starts the threads, unless they have been started. */
  void start() {
    int count = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);
    while (workers.size() < count) {
      int seed = workers.size();
      workers.add(CompletableFuture.runAsync(() -> work(seed), BackgroundSearch::runOnNewThread));
    }
  }

  /** Starts, and waits for the first good plan. Cores, and the JVM's compiler, go to that first. */
  void takeHeadStart() {
    start();
    CompletableFuture.anyOf(headStart, workers.get(0)).join();
  }

  void setBound(double bound) {
    incumbent.setBound(bound);
  }

  /** Hands over levels that are good but may be unsafe, to be repaired. */
  void suggest(double[] levels) {
    suggestion.set(levels.clone());
  }

  /** Ends the search, and gives its best safe levels. Any that it has not seen are repaired. */
  double[] finish(double[] latest) {
    close();
    if (incumbent.utility() == 0 || suggestion.get() != null) {
      newSearch(0).repair(latest);
    }
    return LocalSearch.levelsOf(incumbent.state());
  }

  /** Waits for the threads to end, and throws what any of them threw. */
  @Override
  public void close() {
    closed = true;
    List<CompletableFuture<Void>> running = List.copyOf(workers);
    workers.clear();
    running.forEach(CompletableFuture::join);
  }

  private void work(int seed) {
    LocalSearch search = newSearch(seed);

    if (!progress.shouldStop()) {
      search.repair(new double[utilities.length]);
    }
    while (!progress.shouldStop()) {
      progress.report(incumbent.status());
      if (search.laps() >= HEAD_START_LAPS) {
        headStart.complete(null);
      }
      double[] suggested = suggestion.getAndSet(null);
      if (suggested != null) {
        search.repair(suggested);
      }
      search.improve();
    }
  }

  private LocalSearch newSearch(int seed) {
    return new LocalSearch(bench, field, utilities, peaks(), incumbent, progress, seed);
  }

  private synchronized LikelyPeaks peaks() {
    if (peaks == null) {
      double[] usable = Arrays.stream(utilities).map(Math::signum).toArray();
      peaks = new LikelyPeaks(bench, field, usable, progress);
    }
    return peaks;
  }

  /** The common pool is left to the proofs and the exact search, which would otherwise starve. */
  private static void runOnNewThread(Runnable work) {
    Thread thread = new Thread(work, "onoff-search");
    thread.setDaemon(true);
    thread.start();
  }
}
