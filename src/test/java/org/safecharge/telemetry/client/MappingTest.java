package org.safecharge.telemetry.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Censoring;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.Heard;
import org.safecharge.telemetry.Mosquitto;
import org.safecharge.telemetry.TestPublisher;
import org.safecharge.telemetry.decode.Topics;

public class MappingTest {
  public static final String BENCH =
      """
      limit: 125
      model: {alpha: 41.93, beta: 0.6428, range: 4}
      chargers: [{id: c1, x: 0, y: 0}]
      """;

  private static final MqttSettings SETTINGS =
      BenchFile.parse(
              BENCH
                  + """
                  nodes: [{id: n1, x: 1, y: 0}, {id: n2, x: 2, y: 0}]
                  meters: [{id: m1, x: 1, y: 1}]
                  mqtt:
                    map:
                      - {topic: rig, node: n1, field: "rx[0].dbm", unit: dBm, seqField: n}
                      - {topic: rig, node: n2, field: rx.1.uw, scale: 0.001}
                      - {topic: rig, meter: m1, field: /probe/s.max, unitField: probe.unit}
                      - {topic: shared, node: n1, when: {sensor.id: 1}, timeField: at}
                      - {topic: shared, node: n2, when: {sensor.id: 2}}
                      - {topic: bare, meter: m1, unit: mW/m2}
                      - {topic: named, meter: m1, field: value}
                  """,
              "lab.yaml")
          .wiring()
          .mqtt();

  private final Heard heard = new Heard();
  private final Inbox inbox = new Inbox(new Topics("lab", SETTINGS), heard);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rig | {"rx":[{"dbm":10},{"uw":"500"}],"probe":{"s.max":2,"unit":"W/m2"}} | n1=10.0 n2=0.5 m1=200.0 |
          rig | {"rx":[{"dbm":0},{"uw":null}]} | n1=1.0 |
          rig | {"rx":[{"dbm":"?"}],"probe":{"s.max":2,"unit":"W/m2"}} | m1=200.0 | for n1, the value
          rig | {"probe":{"s.max":2}} | '' | no unit at /probe/unit
          rig | {"probe":{"s.max":2,"unit":"dBm"}} | '' | unknown unit
          rig | {"rx":[{},{"uw":-1}]} | '' | negative
          rig | {"other":1} | '' | nothing at
          rig | {"rx": | '' | not valid JSON
          rig | [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]] | '' | nested
          shared | {"sensor":{"id":2},"value":3} | n2=3.0 |
          shared | {"sensor":{"id":"1"},"value":3} | n1=3.0 |
          shared | {"sensor":{"id":9},"value":3} | '' |
          shared | {"value":3} | '' | nothing at /sensor/id
          bare | 1500 | m1=150.0 |
          bare | offline | '' | not a finite number
          safecharge/lab/node/n1/power | 4 | n1=4.0 |
          unmapped | 4 | '' |
          """)
  void picksReadingsOutOfAMessage(
      String topic, String payload, String readings, @Nullable String rejection) {
    deliver(topic, payload);
    assertThat(
            heard.readings.stream()
                .map(r -> r.sourceId() + "=" + (float) r.value())
                .collect(Collectors.joining(" ")))
        .isEqualTo(readings);
    assertThat(heard.rejected)
        .hasSize(rejection == null ? 0 : 1)
        .allMatch(reason -> reason.contains(rejection));
  }

  @Test
  void aMeterWhoseFieldIsTheStandardOneMayBeOverRange() {
    deliver("named", "{\"value\":100,\"range\":\"over\"}");
    assertThat(heard.readings).extracting(Reading::censoring).containsExactly(Censoring.AT_LEAST);
  }

  @Test
  void judgesFreshnessByMappedFields() {
    deliver("rig", "{\"rx\":[{\"dbm\":0}],\"n\":5}");
    deliver("rig", "{\"rx\":[{\"dbm\":0}],\"n\":5}");
    deliver("shared", "{\"sensor\":{\"id\":1},\"value\":3,\"at\":1700000000.5}");
    List<Reading> readings = List.copyOf(heard.readings);
    assertThat(readings.get(1).freshness()).isEqualTo(Reading.Freshness.DUPLICATE);
    assertThat(readings.get(2).sentAt()).isEqualTo(Instant.ofEpochMilli(1_700_000_000_500L));
  }

  @Test
  void aMappedMeterOvertakesAStalledListener() throws Exception {
    try (Mosquitto broker = Mosquitto.start();
        Telemetry telemetry =
            Telemetry.connect(
                "lab",
                new MqttSettings(broker.url(), 0, null, null, SETTINGS.mappings()),
                broker.url(),
                heard);
        TestPublisher rig = new TestPublisher(broker.url())) {
      heard.disk.acquire();
      rig.publish("rig", "{\"rx\":[{\"dbm\":0}],\"probe\":{\"s.max\":2,\"unit\":\"W/m2\"}}");
      await().atMost(Duration.ofSeconds(60)).until(() -> !heard.urgent.isEmpty());
      assertThat(heard.urgent).extracting(Reading::value).containsExactly(200.0);
      heard.disk.release();
      assertThat(telemetry.awaitBacklog(Duration.ofSeconds(60))).isTrue();
      assertThat(heard.readings).extracting(Reading::sourceId).containsExactly("n1", "m1");
    }
  }

  private void deliver(String topic, String payload) {
    inbox.onMain(
        topic,
        new org.eclipse.paho.client.mqttv3.MqttMessage(payload.getBytes(StandardCharsets.UTF_8)));
  }
}
