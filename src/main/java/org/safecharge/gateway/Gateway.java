package org.safecharge.gateway;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.telemetry.client.BrokerRefusedException;

/** Carries one instrument's readings to the broker, through unplugging and outages. */
public final class Gateway {
  /** A port as {@link SerialLink.Opener} names it. */
  public record Port(SerialLink.Opener opener, String name, int baud) {}

  private static final String SUBJECT = "port";
  private static final long RETRY_MILLIS = 500;

  /** After a longer hold-up, what has waited could be from before the chargers last changed. */
  private static final long MAX_HOLD_UP_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Instrument instrument;
  private final Port port;
  private final Uplink uplink;
  private final Tally tally;
  private final CountDownLatch stopped = new CountDownLatch(1);

  public Gateway(Instrument instrument, Port port, Uplink uplink, Tally tally) {
    this.instrument = instrument;
    this.port = port;
    this.uplink = uplink;
    this.tally = tally;
  }

  /** Runs until it is stopped, or has published this many readings. */
  public void run(long mostReadings) throws BrokerRefusedException, InterruptedException {
    while (!uplink.connect()) {
      if (stopped.await(RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
        return;
      }
    }
    do {
      try (SerialLink link = port.opener().open(port.name(), port.baud());
          Instrument.Session session = instrument.start(link, tally)) {
        session.skipBacklog();
        tally.tell(SUBJECT, "Reading " + port.name());
        relay(session, mostReadings);
        return;
      } catch (IOException e) {
        tally.tell(SUBJECT, "Waiting for " + port.name() + ": " + e.getMessage());
      }
    } while (!stopped.await(RETRY_MILLIS, TimeUnit.MILLISECONDS));
  }

  /** For any thread. */
  public void stop() {
    stopped.countDown();
  }

  private void relay(Instrument.Session session, long mostReadings)
      throws IOException, InterruptedException {
    while (wants(mostReadings)) {
      List<InstrumentSample> samples = session.read();
      Instant takenAt = Instant.now();
      long takenNanos = System.nanoTime();
      for (InstrumentSample sample : samples) {
        if (isHeldUpSince(takenNanos)) {
          tally.add(Tally.Count.DROPPED, 1);
        } else if (wants(mostReadings)) {
          uplink.publish(sample, takenAt);
        }
      }
      if (isHeldUpSince(takenNanos)) {
        session.skipBacklog();
      }
    }
  }

  private boolean wants(long mostReadings) {
    return stopped.getCount() > 0 && tally.of(Tally.Count.PUBLISHED) < mostReadings;
  }

  private static boolean isHeldUpSince(long nanos) {
    return System.nanoTime() - nanos > MAX_HOLD_UP_NANOS;
  }
}
