package org.safecharge.hardware.gcode;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.MotionException;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.serial.SerialLink;

/**
 * A serial port that carries lines of text both ways. Unlike a relay board, a motion controller
 * speaks unasked, so no input is ever discarded unread.
 *
 * <p>Timeouts run on {@link #clock}, which counts the time spent waiting here. On a virtual bench
 * that time passes through its {@link Pace}, so a slow machine does not make a slow simulation.
 */
public final class GcodeLink implements AutoCloseable {
  private static final Duration READ_SLICE = Duration.ofMillis(100);
  private static final int MAX_LINE_LENGTH = 1024;
  private static final int MAX_DRAIN_READS = 16;

  /** Takes each line that arrives. */
  public interface Listener {
    void onLine(String line) throws MotionException;
  }

  private final SerialLink.Opener opener;
  private final String port;
  private final int baud;
  private final Pace pace;
  private final Listener listener;
  private final StringBuilder partial = new StringBuilder();
  private @Nullable SerialLink link;
  private Duration clock = Duration.ZERO;

  public GcodeLink(SerialLink.Opener opener, String port, int baud, Pace pace, Listener listener) {
    this.opener = opener;
    this.port = port;
    this.baud = baud;
    this.pace = pace;
    this.listener = listener;
  }

  public boolean isOpen() {
    return link != null;
  }

  public void open() throws MotionException {
    try {
      link = opener.open(port, baud);
    } catch (IOException e) {
      throw lost(e);
    }
  }

  /** Ends the line with LF alone, since Grbl would answer CR and LF with an {@code ok} each. */
  public void sendLine(String line) throws MotionException, InterruptedException {
    requireNotInterrupted();
    send(line + "\n");
  }

  /** Sends even on an interrupted thread, as a halt must. */
  public void send(String text) throws MotionException {
    try {
      requireOpen().write(text.getBytes(StandardCharsets.ISO_8859_1));
    } catch (IOException e) {
      throw lost(e);
    }
  }

  /** Hands lines to the listener until the condition holds; false if the timeout comes first. */
  public boolean await(BooleanSupplier condition, Duration timeout)
      throws MotionException, InterruptedException {
    Duration deadline = clock.plus(timeout);
    while (!condition.getAsBoolean()) {
      requireNotInterrupted();
      if (clock.compareTo(deadline) >= 0) {
        return false;
      }
      long startNanos = System.nanoTime();
      boolean heard = read(READ_SLICE);
      Duration spent = Duration.ofNanos(System.nanoTime() - startNanos);
      if (!heard && spent.compareTo(READ_SLICE.dividedBy(2)) < 0) {
        // A link in memory never blocks.
        pace.waitFor(READ_SLICE);
      }
      clock = clock.plus(heard ? spent : READ_SLICE);
    }
    return true;
  }

  /** Listens for this long. */
  public void pause(Duration span) throws MotionException, InterruptedException {
    await(() -> false, span);
  }

  /** Hands over what has arrived so far, so that no old line can pass for a new reply. */
  public void drain() throws MotionException {
    int reads = 0;
    while (reads < MAX_DRAIN_READS && read(Duration.ZERO)) {
      reads++;
    }
  }

  public Duration clock() {
    return clock;
  }

  /** Closes the port, since a replugged device can leave the old one open but dead. */
  public MotionException silent(String firmware) {
    close();
    return new MotionException(
        MotionException.Remedy.RECONNECT,
        port + ": no answer from " + firmware + "; check its power, its firmware and baud");
  }

  private boolean read(Duration timeout) throws MotionException {
    byte[] bytes;
    try {
      bytes = requireOpen().read(timeout);
    } catch (IOException e) {
      throw lost(e);
    }
    for (byte next : bytes) {
      if (next == '\n' || next == '\r') {
        String line = partial.toString().strip();
        partial.setLength(0);
        if (!line.isEmpty()) {
          listener.onLine(line);
        }
      } else if (next >= ' ' && partial.length() < MAX_LINE_LENGTH) {
        partial.append((char) next);
      }
    }
    return bytes.length > 0;
  }

  private SerialLink requireOpen() throws IOException {
    if (link == null) {
      throw new IOException("the port is closed");
    }
    return link;
  }

  private MotionException lost(IOException cause) {
    close();
    return new MotionException(
        MotionException.Remedy.RECONNECT, port + ": " + cause.getMessage(), cause);
  }

  private static void requireNotInterrupted() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  @Override
  public void close() {
    SerialLink old = link;
    link = null;
    partial.setLength(0);
    if (old != null) {
      old.close();
    }
  }
}
