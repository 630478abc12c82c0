package org.safecharge.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.broker.EmbeddedBroker;
import org.safecharge.telemetry.client.Telemetry;

class BacklogTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final int EACH = 300;
  private static final List<String> TOPICS =
      List.of("safecharge/lab/node/n1/power", "safecharge/lab/meter/m1/emr", "own/topic");
  private static final MqttSettings.Mapping OWN_TOPIC =
      new MqttSettings.Mapping(
          "own/topic", Reading.Kind.NODE_POWER, "n2", null, 1, null, null, null, null, Map.of());

  private final Heard heard = new Heard();

  @Test
  void waitsForTheEmbeddedBrokersBacklog() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(0)) {
      assertWaitsForTheBacklog(null, broker.url(), List.of(), TOPICS.subList(0, 2));
    }
  }

  @Test
  void waitsForMappedTopicsOnTheEmbeddedBroker() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(0)) {
      assertWaitsForTheBacklog(null, broker.url(), List.of(OWN_TOPIC), TOPICS);
    }
  }

  @Test
  void waitsForMosquittosBacklog() throws Exception {
    try (Mosquitto broker = Mosquitto.start()) {
      assertWaitsForTheBacklog(broker.url(), broker.url(), List.of(OWN_TOPIC), TOPICS);
    }
  }

  @Test
  void waitsEvenWhereTheBrokersRulesForbidMarkers(@TempDir Path folder) throws Exception {
    Path rules =
        Files.write(folder.resolve("acl"), TOPICS.stream().map(topic -> "topic " + topic).toList());
    try (Mosquitto broker = Mosquitto.start("acl_file " + rules, "max_inflight_messages 1")) {
      assertWaitsForTheBacklog(broker.url(), broker.url(), List.of(OWN_TOPIC), TOPICS);
    }
  }

  @Test
  void waitsEvenWhereTheBrokerHangsUpOnAMarker() throws Exception {
    try (Mosquitto broker = Mosquitto.start();
        FreezableProxy proxy = new FreezableProxy(broker.port())) {
      proxy.hangUpOn("/marker");
      assertWaitsForTheBacklog(proxy.url(), proxy.url(), List.of(OWN_TOPIC), TOPICS);
    }
  }

  @Test
  void failsDuringAnOutageAndWorksAfterIt() throws Exception {
    try (Mosquitto broker = Mosquitto.start();
        Telemetry telemetry =
            Telemetry.connect("lab", MqttSettings.outside(broker.url()), broker.url(), heard)) {
      broker.stop();
      assertThat(telemetry.awaitBacklog(Duration.ofDays(1))).isFalse();
      await().atMost(TIMEOUT).until(() -> !telemetry.isConnected());
      broker.resume();
      await().atMost(TIMEOUT).until(telemetry::isConnected);
      assertThat(telemetry.awaitBacklog(TIMEOUT)).isTrue();
    }
  }

  private void assertWaitsForTheBacklog(
      @Nullable String outsideUrl,
      String url,
      List<MqttSettings.Mapping> mappings,
      List<String> topics)
      throws Exception {
    MqttSettings settings = new MqttSettings(outsideUrl, 0, null, null, mappings);
    try (Telemetry telemetry = Telemetry.connect("lab", settings, url, heard);
        TestPublisher publisher = new TestPublisher(url)) {
      assertThat(telemetry.awaitBacklog(TIMEOUT)).isTrue();
      heard.disk.acquire();
      publisher.publish("safecharge/lab/some/other/topic", "1");
      topics.forEach(topic -> publisher.publishBurst(topic, EACH, Integer::toString));
      assertThat(telemetry.awaitBacklog(Duration.ofMillis(100))).isFalse();
      heard.disk.release();
      assertThat(telemetry.awaitBacklog(TIMEOUT)).isTrue();
      assertThat(heard.readings.size()).isEqualTo(EACH * topics.size());
      assertThat(telemetry.received()).isEqualTo(heard.readings.size());
      assertThat(heard.rejected).isEmpty();
      assertThat(heard.connection).containsExactly(true);
    }
  }
}
