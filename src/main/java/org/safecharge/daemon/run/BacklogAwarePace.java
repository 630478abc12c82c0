package org.safecharge.daemon.run;

import java.time.Duration;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.PendingSamples;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Trip;
import org.safecharge.telemetry.client.Telemetry;

/**
 * Waits out a backlog of readings after each wait. A reading that was queued at the broker before
 * the field settled would otherwise arrive afterwards and look fresh.
 */
public final class BacklogAwarePace implements Pace {
  private static final Duration BACKLOG_TIMEOUT = Duration.ofSeconds(60);

  private final Pace pace;
  private final Telemetry telemetry;
  private final Interlock interlock;

  public BacklogAwarePace(Pace pace, Telemetry telemetry, Interlock interlock) {
    this.pace = pace;
    this.telemetry = telemetry;
    this.interlock = interlock;
  }

  @Override
  public void waitFor(Duration benchTime) throws InterruptedException {
    pace.waitFor(benchTime);
    catchUp();
  }

  @Override
  public void waitForSamples(PendingSamples samples, Duration settled, Duration timeout)
      throws InterruptedException {
    pace.waitForSamples(samples, settled, timeout);
    if (!samples.isFull()) {
      // The rest may have been sent in time, and still be queued.
      catchUp();
    }
  }

  private void catchUp() throws InterruptedException {
    // A lost connection leaves no backlog, and the interlock hears of it by itself.
    if (!telemetry.awaitBacklog(BACKLOG_TIMEOUT) && telemetry.isConnected()) {
      interlock.trip(
          Trip.of(Trip.Cause.BROKER, "readings are not arriving from the MQTT broker in time"));
    }
  }
}
