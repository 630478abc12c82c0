package org.safecharge.daemon.intake;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.broker.EmbeddedBroker;
import org.safecharge.telemetry.broker.MeterTap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bench's MQTT broker: the outside one that its file names, or else the embedded one. */
public final class Broker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Broker.class);

  private final String url;
  private final @Nullable EmbeddedBroker embedded;
  private final @Nullable IOException failure;

  private Broker(String url, @Nullable EmbeddedBroker embedded, @Nullable IOException failure) {
    this.url = url;
    this.embedded = embedded;
    this.failure = failure;
  }

  /** A failure is kept for {@link #requireStarted}, so that devices are still switched off. */
  public static Broker start(MqttSettings settings, boolean anyPortWillDo) {
    String outsideUrl = settings.url();
    if (outsideUrl != null) {
      return new Broker(outsideUrl, null, null);
    }
    try {
      EmbeddedBroker embedded = EmbeddedBroker.start(settings.port());
      return new Broker(embedded.url(), embedded, null);
    } catch (IOException e) {
      if (anyPortWillDo) {
        LOG.warn("The simulation uses a free port for MQTT instead: {}", e.getMessage());
        return start(MqttSettings.embedded(0), false);
      }
      return new Broker("tcp://127.0.0.1:" + settings.port(), null, e);
    }
  }

  public String url() {
    return url;
  }

  /** An outside broker cannot be tapped. */
  public void tap(MeterTap tap) {
    if (embedded != null) {
      embedded.tap(tap);
    }
  }

  public void awaitRouted(Duration timeLimit) throws InterruptedException {
    if (embedded != null) {
      embedded.awaitRouted(timeLimit);
    }
  }

  public void requireStarted() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public void close() {
    if (embedded != null) {
      embedded.close();
    }
  }
}
