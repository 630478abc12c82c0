package org.safecharge.telemetry.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.FreezableProxy;
import org.safecharge.telemetry.Heard;
import org.safecharge.telemetry.TestPublisher;
import org.safecharge.telemetry.broker.EmbeddedBroker;

class TelemetryTest {
  private static final String NODE = "safecharge/lab/node/n1/power";
  private static final String METER = "safecharge/lab/meter/m1/emr";
  private static final String STATUS = "safecharge/lab/status";
  private static final String OFFLINE = "{\"state\":\"offline\"}";
  private static final Duration BROKER_TIMEOUT = Duration.ofMillis(500);
  private static final Duration TIMEOUT = Duration.ofSeconds(90);

  private final Heard heard = new Heard();

  @Test
  void neitherBadMessagesNorAFailingListenerStopIngestion() throws IOException {
    try (EmbeddedBroker broker = EmbeddedBroker.start(0);
        TestPublisher publisher = new TestPublisher(broker.url())) {
      publisher.publishRetained(METER, "7");
      try (Telemetry telemetry = connect(broker.url())) {
        await().until(() -> telemetry.received() == 1);
        publisher.publish(METER, "");
        publisher.publish(METER, "9".repeat(2 << 20));
        publisher.publish("safecharge/lab/node/faulty/power", "1");
        publisher.publish("safecharge/other/node/n1/power", "1");
        publisher.publish(NODE, "{\"value\": 0, \"unit\": \"dBm\"}");
        publisher.publishRetained(METER, "8");
        await().atMost(TIMEOUT).until(() -> telemetry.received() == 6 && heard.urgent.size() == 2);
        assertThat(heard.rejected).hasSize(2);
        assertThat(heard.readings)
            .extracting(Reading::value)
            .containsExactlyInAnyOrder(7.0, 1.0, 8.0);
        assertThat(heard.urgent)
            .extracting(Reading::freshness)
            .containsExactly(Reading.Freshness.RETAINED, Reading.Freshness.FRESH);
      }
      assertThat(heard.connection).containsExactly(true);
    }
  }

  @Test
  void aStalledListenerHoldsBackAFloodButNotTheMeterAndLosesNothing() throws IOException {
    int count = 6000;
    long limitBytes = 1 << 20;
    try (EmbeddedBroker broker = EmbeddedBroker.start(0, limitBytes, BROKER_TIMEOUT);
        Telemetry telemetry = connect(broker.url(), 2);
        TestPublisher nodes = new TestPublisher(broker.url());
        TestPublisher meter = new TestPublisher(broker.url())) {
      heard.disk.acquireUninterruptibly();
      CompletableFuture<Void> flood =
          CompletableFuture.runAsync(() -> nodes.publishBurst(NODE, count, Integer::toString));
      await().atMost(TIMEOUT).until(() -> broker.backlogBytes() > limitBytes);
      // Longer than the broker waits for a stalled subscriber and the client for a frozen broker.
      await().during(Duration.ofMillis(4500)).atMost(TIMEOUT).until(() -> !flood.isDone());
      meter.publish(METER, "500");
      await().until(() -> heard.urgent.size() == 1);
      assertThat(telemetry.received()).isZero();

      heard.disk.release();
      await().atMost(TIMEOUT).until(() -> telemetry.received() == count + 1 && flood.isDone());
      assertThat(
              heard.readings.stream()
                  .filter(r -> r.kind() == Reading.Kind.NODE_POWER)
                  .map(r -> (int) r.value())
                  .toList())
          .isEqualTo(IntStream.range(0, count).boxed().toList());
      assertThat(heard.connection).containsExactly(true);
    }
  }

  @Test
  void subscribesAndPublishesItsStatusAgainAfterABrokerRestart() throws IOException {
    EmbeddedBroker first = EmbeddedBroker.start(0);
    Telemetry telemetry = connect(first.url());
    telemetry.publishStatus("{\"state\":\"idle\"}");
    first.close();
    await().until(() -> !telemetry.isConnected());
    try (EmbeddedBroker second = EmbeddedBroker.start(first.port());
        TestPublisher client = new TestPublisher(second.url())) {
      List<String> status = client.listenTo(STATUS);
      await()
          .atMost(TIMEOUT)
          .until(() -> heard.connection.size() == 3 && status.contains("{\"state\":\"idle\"}"));
      client.publish(METER, "1");
      await().until(() -> heard.urgent.size() == 1 && heard.readings.size() == 1);
      telemetry.close();
      List<String> afterwards = client.listenTo(STATUS);
      await().until(() -> afterwards.contains(OFFLINE));
      assertThat(heard.connection).containsExactly(true, false, true);
    }
  }

  @Test
  void aFrozenNetworkIsNoticedLeavesTheWillAndHeals() throws IOException {
    try (EmbeddedBroker broker = EmbeddedBroker.start(0);
        FreezableProxy proxy = new FreezableProxy(broker.port());
        TestPublisher client = new TestPublisher(broker.url());
        Telemetry telemetry = connect(proxy.url(), 1)) {
      List<String> status = client.listenTo(STATUS);
      telemetry.publishStatus("{}");
      await().until(() -> status.contains("{}"));
      proxy.freeze();
      await().atMost(TIMEOUT).until(() -> !telemetry.isConnected() && status.contains(OFFLINE));
      try (TestPublisher latecomer = new TestPublisher(broker.url())) {
        List<String> retained = latecomer.listenTo(STATUS);
        await().until(() -> retained.contains(OFFLINE));
      }
      proxy.thaw();
      await()
          .atMost(TIMEOUT)
          .until(() -> telemetry.isConnected() && status.get(status.size() - 1).equals("{}"));
      client.publish(METER, "1");
      await().until(() -> heard.urgent.size() == 1 && heard.readings.size() == 1);
    }
  }

  @Test
  void anotherSubscriberThatHangsDoesNotStopTheSamples() throws IOException {
    int count = 4000;
    try (EmbeddedBroker broker = EmbeddedBroker.start(0, 1 << 20, BROKER_TIMEOUT);
        FreezableProxy proxy = new FreezableProxy(broker.port());
        TestPublisher dashboard = new TestPublisher(proxy.url());
        TestPublisher nodes = new TestPublisher(broker.url());
        Telemetry telemetry = connect(broker.url())) {
      dashboard.listenTo(NODE);
      proxy.freeze();
      nodes.publishBurst(NODE, count, Integer::toString);
      await()
          .atMost(TIMEOUT)
          .untilAsserted(() -> assertThat(telemetry.received()).isEqualTo(count));
      proxy.thaw();
    }
  }

  @Test
  void namesABrokerThatIsNotThere() throws IOException {
    EmbeddedBroker gone = EmbeddedBroker.start(0);
    gone.close();
    assertThatThrownBy(() -> connect(gone.url()))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(gone.url())
        .hasMessageContaining("mqtt.url");
  }

  private Telemetry connect(String url, int keepAliveSeconds) throws IOException {
    return Telemetry.connect("lab", MqttSettings.outside(url), url, heard, keepAliveSeconds);
  }

  private Telemetry connect(String url) throws IOException {
    return Telemetry.connect("lab", MqttSettings.outside(url), url, heard);
  }
}
