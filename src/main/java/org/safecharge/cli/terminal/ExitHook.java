package org.safecharge.cli.terminal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.bench.BenchSetup;

/**
 * Switches the bench off on SIGTERM, SIGHUP or Ctrl-C, and lets the command finish its last words.
 */
public final class ExitHook implements AutoCloseable {
  private static final long LAST_WORDS_SECONDS = 5;

  private final CountDownLatch daemonClosed = new CountDownLatch(1);
  private final CountDownLatch commandDone = new CountDownLatch(1);
  private final CompletableFuture<Optional<Daemon>> started = new CompletableFuture<>();
  private final Thread hook = new Thread(this::shutDown, "shutdown");

  /** Open this before the daemon and close it after, so that no signal falls in between. */
  public ExitHook() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** A signal meanwhile waits for the start, which switches off what it finds on. */
  public Daemon start(BenchSetup setup, Path dataFolder, Mode mode) throws IOException {
    Daemon daemon = Daemon.start(setup, dataFolder, mode);
    started.complete(Optional.of(daemon));
    return daemon;
  }

  public void awaitSignal() throws InterruptedException {
    daemonClosed.await();
  }

  @Override
  public void close() {
    started.complete(Optional.empty());
    commandDone.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The JVM is already on its way out, and the hook is running.
    }
  }

  private void shutDown() {
    started.join().ifPresent(Daemon::close);
    daemonClosed.countDown();
    try {
      commandDone.await(LAST_WORDS_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    NonBlockingOutput.STANDARD_ERROR.drain();
  }
}
