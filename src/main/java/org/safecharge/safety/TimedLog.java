package org.safecharge.safety;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.safecharge.model.internal.Threads;

/**
 * Gives every call to the log a deadline. A record that misses it stays queued, and is stored if
 * the disk comes back.
 */
final class TimedLog implements SafetyLog {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final SafetyLog log;
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(Threads.named("safety-log"));
  private volatile CompletableFuture<?> overdue = CompletableFuture.completedFuture(null);

  TimedLog(SafetyLog log) {
    this.log = log;
  }

  @Override
  public void record(SafetyEvent event) {
    call(
        () -> {
          log.record(event);
          return true;
        });
  }

  @Override
  public boolean isWritable() {
    try {
      return overdue.isDone() && call(log::isWritable);
    } catch (RuntimeException e) {
      return false;
    }
  }

  void close() {
    writer.shutdown();
  }

  private boolean call(Supplier<Boolean> work) {
    CompletableFuture<Boolean> result = CompletableFuture.supplyAsync(work, writer);
    if (!overdue.isDone() || !DeviceLane.endsWithin(result.thenAccept(unused -> {}), TIMEOUT)) {
      overdue = result;
      throw new IllegalStateException("a write has taken over " + TIMEOUT.toSeconds() + " s");
    }
    try {
      return result.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }
}
