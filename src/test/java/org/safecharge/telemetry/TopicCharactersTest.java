package org.safecharge.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.broker.EmbeddedBroker;
import org.safecharge.telemetry.client.MappingTest;
import org.safecharge.telemetry.client.Telemetry;

/** Artemis has its own address syntax, which must not change what an MQTT topic means. */
class TopicCharactersTest {
  private static final List<String> NAMES =
      List.of("a\\b", "\\\\a", "a\\.b", "a.b", "a*b", "*", "a b", "a,b", "µ", "a$b");

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theEmbeddedBrokerDeliversEveryTopicUnchanged(boolean mapped) throws Exception {
    List<MqttSettings.Mapping> mappings =
        NAMES.stream()
            .filter(name -> mapped)
            .map(
                name ->
                    new MqttSettings.Mapping(
                        "rig/" + name,
                        Reading.Kind.METER_EMR,
                        name,
                        null,
                        1,
                        null,
                        null,
                        null,
                        null,
                        Map.of()))
            .toList();
    MqttSettings settings = new MqttSettings(null, 0, null, null, mappings);
    Heard heard = new Heard();
    try (EmbeddedBroker broker = EmbeddedBroker.start(0);
        Telemetry telemetry = Telemetry.connect("l\\a.b", settings, broker.url(), heard);
        TestPublisher publisher = new TestPublisher(broker.url())) {
      for (String name : NAMES) {
        publisher.publish(mapped ? "rig/" + name : "safecharge/l\\a.b/meter/" + name + "/emr", "1");
      }
      assertThat(telemetry.awaitBacklog(Duration.ofSeconds(30))).isTrue();
      assertThat(heard.readings).extracting(Reading::sourceId).containsExactlyElementsOf(NAMES);
      await()
          .untilAsserted(
              () ->
                  assertThat(heard.urgent)
                      .extracting(Reading::sourceId)
                      .containsExactlyInAnyOrderElementsOf(NAMES));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "meters: [{id: 'a::b', x: 1, y: 1}]",
        "nodes: [{id: 'a\\', x: 1, y: 1}]",
        "meters: [{id: m, x: 1, y: 1}]\nmqtt: {map: [{topic: 'a::b', meter: m}]}"
      })
  void aTopicThatItWouldLoseIsRefused(String sources) {
    BenchSetup setup = BenchFile.parse(MappingTest.BENCH + sources, "lab.yaml");
    assertThatThrownBy(() -> EmbeddedBroker.requireRoutable(setup.bench(), setup.wiring().mqtt()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot carry the topic");
  }
}
