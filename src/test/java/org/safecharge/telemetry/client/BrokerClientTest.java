package org.safecharge.telemetry.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.safecharge.model.MqttSettings;
import org.safecharge.telemetry.FreezableProxy;
import org.safecharge.telemetry.Mosquitto;
import org.safecharge.telemetry.TestPublisher;

class BrokerClientTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private final List<String> heard = new CopyOnWriteArrayList<>();

  @Test
  void resubscribesAfterARestartAndKeepsNothingFromTheOutage() throws IOException {
    try (Mosquitto broker = Mosquitto.start();
        BrokerClient client = connect(broker.url())) {
      client.subscribe("cmnd/+/POWER", (topic, payload, retained) -> heard.add(payload));
      broker.stop();
      await().atMost(TIMEOUT).until(() -> !client.isConnected());
      assertThatThrownBy(() -> client.publish("cmnd/plug/POWER", "ON"))
          .isInstanceOf(IOException.class)
          .hasMessageContaining(broker.url());
      broker.resume();
      await().atMost(TIMEOUT).until(client::isConnected);
      client.publish("cmnd/plug/POWER", "OFF", TIMEOUT);
      await().atMost(TIMEOUT).untilAsserted(() -> assertThat(heard).containsExactly("OFF"));
    }
  }

  @Test
  void tellsRetainedMessagesApartAndRetainsNoneOfItsOwn() throws IOException {
    try (Mosquitto broker = Mosquitto.start();
        TestPublisher plug = new TestPublisher(broker.url());
        BrokerClient client = connect(broker.url())) {
      client.publish("plug/command", "ON", TIMEOUT);
      plug.publishRetained("plug/will", "Online");
      client.subscribe("plug/#", (topic, payload, retained) -> heard.add(payload + " " + retained));
      plug.publish("plug/result", "x".repeat(1 << 20));
      plug.publish("plug/result", "OFF");
      await()
          .atMost(TIMEOUT)
          .untilAsserted(() -> assertThat(heard).containsExactly("Online true", "OFF false"));
    }
  }

  @Test
  void givesUpOnAFrozenBrokerAndDropsTheConnection() throws IOException {
    try (Mosquitto broker = Mosquitto.start();
        FreezableProxy proxy = new FreezableProxy(broker.port());
        BrokerClient client = connect(proxy.url())) {
      proxy.freeze();
      assertThatThrownBy(() -> client.publish("a", "ON", Duration.ofMillis(100)))
          .hasMessageContaining("did not take");
      assertThat(client.isConnected()).isFalse();
      proxy.thaw();
      await().atMost(TIMEOUT).until(client::isConnected);
    }
  }

  private static BrokerClient connect(String url) throws IOException {
    return BrokerClient.connect(MqttSettings.outside(url), url, "test");
  }
}
