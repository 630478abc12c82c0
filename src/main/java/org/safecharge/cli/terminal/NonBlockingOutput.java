package org.safecharge.cli.terminal;

import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;

/**
 * Output that never holds up its writer. A terminal that is stopped with Ctrl-S, or a pipe that
 * nobody reads, would otherwise block a trip's record, a reset, or a run with its chargers on.
 */
public final class NonBlockingOutput extends OutputStream {
  private static final int MAX_PENDING_BYTES = 1 << 20;
  private static final long STALL_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Logs, progress and prompts all go through this. */
  public static final NonBlockingOutput STANDARD_ERROR = to(System.err);

  private static final byte[] GAP_NOTICE =
      "\n[Some output was dropped, because nothing was reading it.]\n"
          .getBytes(StandardCharsets.UTF_8);

  private final OutputStream target;

  // Guarded by this.
  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private boolean dropping;
  private boolean writing;
  private long writeStartedNanos;

  private NonBlockingOutput(OutputStream target) {
    this.target = target;
  }

  static NonBlockingOutput to(OutputStream target) {
    NonBlockingOutput output = new NonBlockingOutput(target);
    Thread thread = new Thread(output::copy, "standard-error");
    thread.setDaemon(true);
    thread.start();
    return output;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    if (pending.size() < MAX_PENDING_BYTES) {
      pending.write(bytes, offset, length);
    } else if (!dropping) {
      dropping = true;
      pending.writeBytes(GAP_NOTICE);
    }
    notifyAll();
  }

  /** Waits until all has been written, unless the target has stalled. */
  public synchronized void drain() {
    try {
      while (writing
          ? System.nanoTime() - writeStartedNanos < STALL_TIMEOUT_NANOS
          : pending.size() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, STALL_TIMEOUT_NANOS / 10);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Wraps another stream to the same terminal, so that its lines do not overtake these. */
  public OutputStream before(OutputStream other) {
    return new FilterOutputStream(other) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        drain();
        out.write(bytes, offset, length);
      }
    };
  }

  private void copy() {
    while (true) {
      try {
        target.write(takePending());
        target.flush();
      } catch (IOException | InterruptedException e) {
        // The terminal is gone, so there is nowhere to report this.
      }
    }
  }

  private synchronized byte[] takePending() throws InterruptedException {
    writing = false;
    notifyAll();
    while (pending.size() == 0) {
      wait();
    }
    byte[] bytes = pending.toByteArray();
    pending.reset();
    dropping = false;
    writing = true;
    writeStartedNanos = System.nanoTime();
    return bytes;
  }
}
