package org.safecharge.hardware.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * jSerialComm closes every port in a shutdown hook of its own, which would race with the hook that
 * switches the bench off. This holds it back until the ports' owners have closed them. The state is
 * static because the native library's is.
 */
final class SerialExitGuard {
  private static final Duration MAX_HOLD = Duration.ofSeconds(10);

  /** Long enough for a driver that closed a failed port to open it again. */
  private static final long RECONNECT_GRACE_MILLIS = 100;

  private static final AtomicInteger OPEN_PORTS = new AtomicInteger();
  private static boolean installed;

  private SerialExitGuard() {}

  static synchronized void portOpened() {
    if (!installed) {
      SerialLibrary.load();
      SerialPort.addShutdownHook(new Thread(SerialExitGuard::hold, "serial-exit-guard"));
      installed = true;
    }
    OPEN_PORTS.incrementAndGet();
  }

  static void portClosed() {
    OPEN_PORTS.decrementAndGet();
  }

  private static void hold() {
    long deadline = System.nanoTime() + MAX_HOLD.toNanos();
    int idleLooks = 0;
    try {
      while (idleLooks < 2 && deadline - System.nanoTime() > 0) {
        Thread.sleep(RECONNECT_GRACE_MILLIS);
        idleLooks = OPEN_PORTS.get() == 0 ? idleLooks + 1 : 0;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
