package org.safecharge.hardware;

import java.io.IOException;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.client.BrokerClient;

/** One client of a real broker. */
public final class MqttBus implements MessageBus, AutoCloseable {
  private final BrokerClient client;

  public MqttBus(String url) throws IOException {
    client = BrokerClient.connect(MqttSettings.outside(url), url, "test");
  }

  @Override
  public void subscribe(String topic, MessageBus.Handler handler) throws IOException {
    client.subscribe(topic, (same, payload, retained) -> handler.onMessage(payload, retained));
  }

  @Override
  public void publish(String topic, String payload) throws IOException {
    client.publish(topic, payload);
  }

  @Override
  public void close() {
    client.close();
  }
}
