package org.safecharge.plan.internal.lp;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.safecharge.plan.Progress;

/** Runs a library's solver while a second thread polls {@link Progress} and interrupts it. */
final class SolverInterrupter {
  private static final long POLL_INTERVAL_MILLIS = 20;

  private SolverInterrupter() {}

  /** {@code interrupt} is never run after this returns. */
  static <T> T run(Supplier<T> work, Runnable interrupt, Progress progress) {
    if (progress == Progress.NONE) {
      return work.get();
    }
    CountDownLatch done = new CountDownLatch(1);
    Thread watcher = new Thread(() -> watch(done, interrupt, progress), "solver-stop");
    watcher.setDaemon(true);
    watcher.start();
    try {
      return work.get();
    } finally {
      synchronized (done) {
        done.countDown();
      }
    }
  }

  private static void watch(CountDownLatch done, Runnable interrupt, Progress progress) {
    try {
      while (!done.await(POLL_INTERVAL_MILLIS, TimeUnit.MILLISECONDS)) {
        synchronized (done) {
          if (done.getCount() > 0 && progress.shouldStop()) {
            interrupt.run();
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
