package org.safecharge.hardware.serial;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.GuardedLink;
import org.safecharge.hardware.Permit;

/**
 * Requests and replies with one serial device, for every driver to share. It connects on first use,
 * joins split replies, asks again after a garbled or missing one, and reconnects on the call after
 * a failure. Requests must therefore be safe to repeat.
 */
public final class SerialDialogue implements AutoCloseable {
  private static final int ATTEMPTS = 2;
  private static final int MAX_REPLY_BYTES = 4096;
  private static final int QUOTED_BYTES = 60;

  /** Finds the reply to one request among all that has arrived since, stale bytes included. */
  public interface ReplyFinder<T> {
    Optional<T> find(byte[] received);
  }

  private final String deviceKind;
  private final SerialLink.Opener opener;
  private final String port;
  private final int baud;
  private final Duration replyTimeout;
  private @Nullable SerialLink link;
  private long missedReplies;
  private String advice = "check that this is the right port and that the device has power";
  private Duration gap = Duration.ZERO;
  private long lastTrafficNanos = System.nanoTime();
  private Duration commandTime = Duration.ZERO;
  private long busyUntilNanos = System.nanoTime();

  public SerialDialogue(
      String deviceKind, SerialLink.Opener opener, String port, int baud, Duration replyTimeout) {
    this.deviceKind = deviceKind;
    this.opener = GuardedLink.guard(opener);
    this.port = port;
    this.baud = baud;
    this.replyTimeout = replyTimeout;
  }

  /** Keeps the line silent for this long before each request. */
  public SerialDialogue keepingGap(Duration silence) {
    gap = silence;
    return this;
  }

  /** Gives the device this long to act on a request that has no reply to show that it has. */
  public SerialDialogue waitingAfterSend(Duration time) {
    commandTime = time;
    return this;
  }

  /** What to tell the user when no usable reply comes. */
  public SerialDialogue advising(String whatToCheck) {
    advice = whatToCheck;
    return this;
  }

  /** For a request that has no reply. */
  public void send(byte[] request) throws DeviceException {
    try {
      transmit(connected(), request);
      busyUntilNanos = System.nanoTime() + commandTime.toNanos();
    } catch (IOException e) {
      throw lost(e);
    }
  }

  /** Fails unless the port is there, which is all that a device that never answers can show. */
  public void requirePort() throws DeviceException {
    try {
      connected().discardInput();
    } catch (IOException e) {
      throw lost(e);
    }
  }

  /** Returns the first group of the reply pattern's last match. */
  public String exchangeText(String request, Pattern reply) throws DeviceException {
    return exchange(
        request.getBytes(StandardCharsets.US_ASCII),
        received ->
            reply
                .matcher(new String(received, StandardCharsets.ISO_8859_1))
                .results()
                .map(match -> match.group(1))
                .reduce((earlier, later) -> later));
  }

  public <T> T exchange(byte[] request, ReplyFinder<T> finder) throws DeviceException {
    ByteArrayOutputStream received = new ByteArrayOutputStream();
    try {
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        received.reset();
        SerialLink open = connected();
        transmit(open, request);
        Optional<T> reply = awaitReply(open, finder, received);
        lastTrafficNanos = System.nanoTime();
        if (reply.isPresent()) {
          return reply.get();
        }
        missedReplies++;
      }
    } catch (IOException e) {
      throw lost(e);
    } catch (Permit.WithdrawnException e) {
      missedReplies++;
      lastTrafficNanos = System.nanoTime();
      throw e;
    }
    close();
    throw failure(
        (received.size() == 0 ? "no reply" : "the unusable reply " + quote(received.toByteArray()))
            + " to "
            + quote(request)
            + "; "
            + advice);
  }

  private void transmit(SerialLink open, byte[] request) throws IOException {
    long readyNanos = lastTrafficNanos + gap.toNanos();
    if (busyUntilNanos - readyNanos > 0) {
      readyNanos = busyUntilNanos;
    }
    while (readyNanos - System.nanoTime() > 0) {
      java.util.concurrent.locks.LockSupport.parkNanos(readyNanos - System.nanoTime());
    }
    open.discardInput();
    open.write(request);
    lastTrafficNanos = System.nanoTime();
  }

  private DeviceException lost(IOException cause) {
    missedReplies++;
    close();
    return new DeviceException(this + ": " + cause.getMessage(), cause);
  }

  /** How many requests went unanswered so far. Their replies may yet arrive, late. */
  public long missedReplies() {
    return missedReplies;
  }

  public DeviceException failure(String cause) {
    return new DeviceException(this + ": " + cause);
  }

  private SerialLink connected() throws IOException {
    if (link == null) {
      link = opener.open(port, baud);
    }
    return link;
  }

  private <T> Optional<T> awaitReply(
      SerialLink open, ReplyFinder<T> finder, ByteArrayOutputStream received) throws IOException {
    long deadline = System.nanoTime() + replyTimeout.toNanos();
    while (true) {
      long leftNanos = Math.max(0, deadline - System.nanoTime());
      byte[] piece = open.read(Duration.ofNanos(leftNanos));
      received.writeBytes(piece);
      Optional<T> reply = finder.find(received.toByteArray());
      if (reply.isPresent()
          || piece.length == 0
          || leftNanos == 0
          || received.size() > MAX_REPLY_BYTES) {
        return reply;
      }
    }
  }

  private static String quote(byte[] bytes) {
    StringBuilder text = new StringBuilder("\"");
    for (int i = 0; i < Math.min(bytes.length, QUOTED_BYTES); i++) {
      int value = bytes[i] & 0xff;
      if (value >= ' ' && value <= '~') {
        text.append((char) value);
      } else {
        text.append(String.format(Locale.ROOT, "\\x%02x", value));
      }
    }
    return text.append(bytes.length > QUOTED_BYTES ? "...\"" : "\"").toString();
  }

  @Override
  public void close() {
    if (link != null) {
      link.close();
      link = null;
    }
  }

  @Override
  public String toString() {
    return deviceKind + " on " + port;
  }
}
