package org.safecharge.gateway;

import java.io.IOException;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.client.BrokerClient;
import org.safecharge.telemetry.client.BrokerRefusedException;

/** A gateway's way to the broker, which may start later than the gateway and may go away. */
public final class Uplink implements AutoCloseable {
  private static final String SUBJECT = "broker";

  private final String benchName;
  private final MqttSettings settings;
  private final String url;
  private final Tally tally;
  private @Nullable BrokerClient client;
  private long seq;

  public Uplink(String benchName, MqttSettings settings, String url, Tally tally) {
    this.benchName = benchName;
    this.settings = settings;
    this.url = url;
    this.tally = tally;
  }

  /** Tries for the first connection. Later ones are made in the background. */
  boolean connect() throws BrokerRefusedException {
    try {
      client = BrokerClient.connect(settings, url, "gateway");
      tellConnected();
      return true;
    } catch (BrokerRefusedException e) {
      throw e;
    } catch (IOException e) {
      tally.tell(SUBJECT, "Waiting: " + e.getMessage());
      return false;
    }
  }

  /** A reading that cannot go now is dropped, since it would look fresh if it went later. */
  void publish(InstrumentSample sample, Instant takenAt) {
    try {
      Objects.requireNonNull(client)
          .publish(sample.topic(benchName), sample.payload(++seq, takenAt));
      tally.add(Tally.Count.PUBLISHED, 1);
      tellConnected();
    } catch (IOException e) {
      tally.add(Tally.Count.DROPPED, 1);
      tally.tell(SUBJECT, "The MQTT broker is away; readings are dropped until it is back");
    }
  }

  private void tellConnected() {
    tally.tell(SUBJECT, "Publishing to " + url + " under safecharge/" + benchName);
  }

  @Override
  public void close() {
    if (client != null) {
      client.close();
    }
  }
}
