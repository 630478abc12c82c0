package org.safecharge.daemon.status;

import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.InterlockStatus;
import org.safecharge.telemetry.client.Telemetry;

/** Publishes the state on MQTT whenever it has changed. It polls, so the interlock never waits. */
public final class StatusPublisher implements AutoCloseable {
  private static final long PERIOD_MS = 100;

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(job -> new Thread(job, "status"));
  private final AtomicReference<List<Object>> published = new AtomicReference<>();

  @SuppressWarnings("FutureReturnValueIgnored")
  public // Publishing neither blocks nor throws.
  StatusPublisher(boolean simulated, Interlock interlock, Telemetry telemetry) {
    thread.scheduleWithFixedDelay(
        () -> {
          InterlockStatus status = interlock.status();
          List<Object> shown = List.of(status, interlock.modelSource());
          if (!shown.equals(published.getAndSet(shown))) {
            telemetry.publishStatus(StatusJson.text(StatusJson.of(interlock, simulated, status)));
          }
        },
        0,
        PERIOD_MS,
        TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
