package org.safecharge.hardware.emulation;

import java.time.Duration;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** When an emulated device on Wi-Fi gets to each packet, and when its replies arrive. */
public final class WifiTiming {

  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(
          1,
          task -> {
            Thread made = new Thread(task, "emulated-plug");
            made.setDaemon(true);
            return made;
          });
  private final long oneWayNanos;
  private final long packetIntervalNanos;
  private long nextPollNanos = System.nanoTime();

  public WifiTiming(Duration roundTrip, Duration packetInterval) {
    packetIntervalNanos = packetInterval.toNanos();
    oneWayNanos = roundTrip.toNanos() / 2;
    // The thread ends when idle, so an emulator needs no closing.
    thread.setKeepAliveTime(1, TimeUnit.SECONDS);
    thread.allowCoreThreadTimeOut(true);
  }

  /** The firmware polls at the packet interval, and takes one packet each time. */
  public synchronized void receive(Runnable packet) {
    long now = System.nanoTime();
    long lateNanos = now + oneWayNanos - nextPollNanos;
    if (lateNanos > 0) {
      nextPollNanos += (lateNanos / packetIntervalNanos + 1) * packetIntervalNanos;
    }
    after(Duration.ofNanos(nextPollNanos - now), packet);
    nextPollNanos += packetIntervalNanos;
  }

  public void send(Runnable packet) {
    after(Duration.ofNanos(oneWayNanos), packet);
  }

  public void after(Duration delay, Runnable task) {
    var unused = thread.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
  }
}
