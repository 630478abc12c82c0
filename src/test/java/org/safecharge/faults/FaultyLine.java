package org.safecharge.faults;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Deque;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.serial.SerialLink;

/**
 * What lies between the daemon and its devices, and can go bad. Its serial links are in memory, so
 * a device acts within the daemon's write, and the order of an "on" and a stop is never in doubt.
 */
final class FaultyLine {
  private static final long NANOS_PER_BYTE_AT_ONE_BAUD = 10_000_000_000L;

  /** Longer than a serial driver waits for a reply. */
  private static final int LATE_REPLY_MS = 600;

  private final Random noise;
  private final Runnable onHit;
  private final AtomicInteger cuts = new AtomicInteger();
  private final AtomicBoolean garbleNext = new AtomicBoolean();
  private volatile Fault fault;

  private record Piece(long dueNanos, ByteBuffer bytes) {
    Piece(long dueNanos, byte[] bytes) {
      this(dueNanos, ByteBuffer.wrap(bytes));
    }
  }

  /**
   * @param onHit told whenever a reply is really garbled, split or slowed
   */
  FaultyLine(Random noise, Runnable onHit) {
    this.noise = noise;
    this.onHit = onHit;
  }

  void suffer(Fault newFault) {
    garbleNext.set(true);
    fault = newFault;
    if (isCut()) {
      cuts.incrementAndGet();
    }
  }

  void mend() {
    fault = null;
  }

  boolean isCut() {
    return fault == Fault.UNPLUGGED;
  }

  /** Flips a bit in the first reply, and then in one of three. */
  byte[] garbled(byte[] reply) {
    if (fault == Fault.GARBLED_REPLIES
        && reply.length > 0
        && (garbleNext.getAndSet(false) || noise.nextInt(3) == 0)) {
      onHit.run();
      int at = noise.nextInt(reply.length);
      reply[at] = (byte) (reply[at] ^ (1 << noise.nextInt(8)));
    }
    return reply;
  }

  /** How much later than usual the next reply comes. */
  long delayNanos() {
    if (fault != Fault.SLOW_LINK) {
      return 0;
    }
    onHit.run();
    return TimeUnit.MILLISECONDS.toNanos(
        noise.nextInt(20) == 0 ? LATE_REPLY_MS : 40 + noise.nextInt(120));
  }

  /** With a baud rate of 0, bytes take no time on the wire. */
  SerialLink open(DeviceEmulator device, int baud) throws IOException {
    Link link = new Link(device, baud == 0 ? 0 : NANOS_PER_BYTE_AT_ONE_BAUD / baud);
    link.requirePluggedIn();
    return link;
  }

  private final class Link implements SerialLink {
    private final DeviceEmulator device;
    private final long nanosPerByte;
    private final int cutsAtOpening = cuts.get();
    private final Deque<Piece> inFlight = new ConcurrentLinkedDeque<>();

    Link(DeviceEmulator device, long nanosPerByte) {
      this.device = device;
      this.nanosPerByte = nanosPerByte;
    }

    @Override
    public void write(byte[] request) throws IOException {
      requirePluggedIn();
      byte[] reply = garbled(device.receive(request));
      if (reply.length == 0) {
        return;
      }
      long dueNanos =
          System.nanoTime() + (request.length + reply.length) * nanosPerByte + delayNanos();
      if (fault == Fault.SPLIT_REPLIES && reply.length > 1) {
        onHit.run();
        int gap = 1 + noise.nextInt(reply.length - 1);
        inFlight.add(new Piece(dueNanos, Arrays.copyOf(reply, gap)));
        dueNanos += TimeUnit.MILLISECONDS.toNanos(5 + noise.nextInt(40));
        reply = Arrays.copyOfRange(reply, gap, reply.length);
      }
      inFlight.add(new Piece(dueNanos, reply));
    }

    @Override
    public byte[] read(Duration timeout) throws IOException {
      requirePluggedIn();
      long deadlineNanos = System.nanoTime() + timeout.toNanos();
      Piece next = inFlight.peek();
      boolean comes = next != null && next.dueNanos() - deadlineNanos <= 0;
      long untilNanos = comes ? next.dueNanos() : deadlineNanos;
      while (untilNanos - System.nanoTime() > 0) {
        LockSupport.parkNanos(untilNanos - System.nanoTime());
      }
      return comes ? inFlight.remove().bytes().array() : new byte[0];
    }

    @Override
    public void discardInput() throws IOException {
      requirePluggedIn();
      while (!inFlight.isEmpty() && inFlight.element().dueNanos() - System.nanoTime() <= 0) {
        inFlight.remove();
      }
    }

    /** As with a real port, a link from before the plug was pulled stays dead. */
    void requirePluggedIn() throws IOException {
      if (isCut() || cuts.get() != cutsAtOpening) {
        throw new IOException("it is unplugged");
      }
    }

    @Override
    public void close() {
      inFlight.clear();
    }
  }
}
