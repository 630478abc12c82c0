package org.safecharge.benchmark.live;

import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.safecharge.hardware.emulation.EmulatedPort;
import org.safecharge.hardware.numato.NumatoEmulator;

/** An emulated Numato board on a pseudo-terminal, which notes when it is told "all off". */
final class TimedBoard implements AutoCloseable {
  static final String ALL_OFF = "relay writeall 00\r";
  private static final int TIMEOUT_SECONDS = 30;

  private final NumatoEmulator relays = new NumatoEmulator(8);
  private final BlockingQueue<Long> offNanos = new LinkedBlockingQueue<>();
  private final Semaphore ignoredRequests = new Semaphore(0);
  private final EmulatedPort port = EmulatedPort.serving(this::receive);
  private volatile boolean hung;

  String path() {
    return port.path();
  }

  /** Switches the first relay on without a command from the host. */
  void forceOn() {
    relays.force(0, true);
  }

  /** Call it before sending the high reading, so that an earlier "off" is not timed instead. */
  void requireOn() throws IOException {
    offNanos.clear();
    if (!relays.isOn(0)) {
      throw new IOException("the relay was off before the high reading");
    }
  }

  /** When the bytes arrived that opened the first relay, on this process's monotonic clock. */
  long awaitOffNanos() throws IOException, InterruptedException {
    Long nanos = offNanos.poll(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    if (nanos == null) {
      throw new IOException("the relay was not switched off within " + TIMEOUT_SECONDS + " s");
    }
    return nanos;
  }

  /** Stops answering, and returns once the host is waiting for an answer. */
  void hang() throws IOException, InterruptedException {
    ignoredRequests.drainPermits();
    hung = true;
    if (!ignoredRequests.tryAcquire(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
      throw new IOException("the daemon does not read its boards back");
    }
  }

  void recover() {
    hung = false;
  }

  private byte[] receive(byte[] bytes) {
    long arrivedNanos = System.nanoTime();
    if (hung) {
      ignoredRequests.release();
      return new byte[0];
    }
    boolean wasOn = relays.isOn(0);
    byte[] reply = relays.receive(bytes);
    if (wasOn && !relays.isOn(0)) {
      offNanos.add(arrivedNanos);
    }
    return reply;
  }

  @Override
  public void close() {
    port.close();
  }
}
