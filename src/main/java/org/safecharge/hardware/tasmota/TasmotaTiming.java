package org.safecharge.hardware.tasmota;

import java.time.Duration;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** When an emulated Tasmota device gets to each packet, and when its replies arrive. */
final class TasmotaTiming {
  private static final long PACKET_INTERVAL_NANOS = Duration.ofMillis(50).toNanos();

  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(
          1,
          task -> {
            Thread made = new Thread(task, "emulated-tasmota");
            made.setDaemon(true);
            return made;
          });
  private final long oneWayNanos;
  private long nextPollNanos = System.nanoTime();

  TasmotaTiming(Duration roundTrip) {
    oneWayNanos = roundTrip.toNanos() / 2;
    // The thread ends when idle, so an emulator needs no closing.
    thread.setKeepAliveTime(1, TimeUnit.SECONDS);
    thread.allowCoreThreadTimeOut(true);
  }

  /** The firmware polls every 50 ms, and takes one packet each time. */
  synchronized void receive(Runnable packet) {
    long now = System.nanoTime();
    long lateNanos = now + oneWayNanos - nextPollNanos;
    if (lateNanos > 0) {
      nextPollNanos += (lateNanos / PACKET_INTERVAL_NANOS + 1) * PACKET_INTERVAL_NANOS;
    }
    after(Duration.ofNanos(nextPollNanos - now), packet);
    nextPollNanos += PACKET_INTERVAL_NANOS;
  }

  void send(Runnable packet) {
    after(Duration.ofNanos(oneWayNanos), packet);
  }

  void after(Duration delay, Runnable task) {
    var unused = thread.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
  }
}
