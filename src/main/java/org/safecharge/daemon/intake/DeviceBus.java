package org.safecharge.daemon.intake;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.MessageBus;
import org.safecharge.hardware.Permit;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.client.BrokerClient;

/**
 * The broker for drivers. It connects on first use, on the thread of the device that needs it, so a
 * broker that is down holds up no other device.
 */
public final class DeviceBus implements MessageBus, AutoCloseable {
  private static final Duration PUBLISH_LIMIT = Duration.ofSeconds(1);

  private final MqttSettings settings;
  private final String url;
  private volatile @Nullable BrokerClient client;
  private volatile boolean closed;

  public DeviceBus(MqttSettings settings, String url) {
    this.settings = settings;
    this.url = url;
  }

  @Override
  public void subscribe(String topic, MessageBus.Handler handler) throws IOException {
    connected()
        .subscribe(topic, (unused, payload, retained) -> handler.onMessage(payload, retained));
  }

  @Override
  public void publish(String topic, String payload) throws IOException {
    BrokerClient open = connected();
    // Connecting may have taken long enough for a stop to come.
    Permit.check();
    open.publish(topic, payload, PUBLISH_LIMIT);
  }

  private synchronized BrokerClient connected() throws IOException {
    BrokerClient current = client;
    if (current == null && !closed) {
      current = BrokerClient.connect(settings, url, "devices");
      client = current;
    }
    if (current == null || closed) {
      close();
      throw new IOException("the connection to the broker is closed");
    }
    return current;
  }

  /** Takes no lock, so that it need not wait for a connection that is still being made. */
  @Override
  public void close() {
    closed = true;
    BrokerClient current = client;
    client = null;
    if (current != null) {
      current.close();
    }
  }
}
