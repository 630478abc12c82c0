package org.safecharge.hardware.serial;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs native calls that may never return on threads that the caller can leave behind. */
final class BoundedCalls {
  private final ExecutorService threads;

  BoundedCalls(String threadName) {
    threads =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, threadName);
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Waits through interrupts, because an interrupted thread must still be able to switch off. */
  <T> T call(String action, Duration limit, Callable<T> call) throws IOException {
    if (threads.isShutdown()) {
      throw new IOException("the port is closed");
    }
    Future<T> result = threads.submit(call);
    long deadline = System.nanoTime() + limit.toNanos();
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return result.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (TimeoutException e) {
      result.cancel(true);
      throw new IOException(action + " hangs; unplug the device and plug it in again", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new IOException(action + " failed: " + e.getCause(), e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  void shutDown() {
    threads.shutdown();
  }
}
