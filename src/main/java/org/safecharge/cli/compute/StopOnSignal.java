package org.safecharge.cli.compute;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.safecharge.plan.Progress;

/**
 * Turns Ctrl-C, SIGTERM or SIGHUP into a request to stop, and keeps the JVM up until this is
 * closed, so that the command can still print its answer.
 */
final class StopOnSignal implements Progress, AutoCloseable {
  private static final long ANSWER_TIMEOUT_SECONDS = 30;

  private final Progress progress;
  private final CountDownLatch answered = new CountDownLatch(1);
  private final Thread hook = new Thread(this::stopAndWait, "stop-search");
  private volatile boolean signalled;

  StopOnSignal(Progress progress) {
    this.progress = progress;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public boolean shouldStop() {
    return signalled || progress.shouldStop();
  }

  @Override
  public void report(String status) {
    progress.report(status);
  }

  @Override
  public void close() {
    answered.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The JVM is already on its way out, and the hook is running.
    }
  }

  private void stopAndWait() {
    signalled = true;
    try {
      answered.await(ANSWER_TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
