package org.safecharge.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.junit.jupiter.api.Test;
import org.safecharge.hardware.Devices;
import org.safecharge.hardware.Drivers;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.hardware.numato.NumatoSpec;
import org.safecharge.model.Levels;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Point;
import org.safecharge.model.Wiring;
import org.safecharge.operator.Prompt;
import org.safecharge.telemetry.broker.EmbeddedBroker;

class VirtualBenchTest {
  private static final Wiring UNWIRED =
      new Wiring(Map.of(), Map.of(), Map.of(), MqttSettings.embedded(0));
  private static final String METER_TOPIC = "safecharge/pair/meter/m1/emr";

  private record Message(String topic, JsonNode payload) {}

  /** Stands where the daemon would. */
  private static final class Listener implements AutoCloseable {
    final List<Message> heard = new CopyOnWriteArrayList<>();
    private final MqttClient client;

    Listener(String url) throws MqttException {
      ObjectMapper json = new ObjectMapper();
      client = new MqttClient(url, "listener", new MemoryPersistence());
      client.connect();
      client.subscribe(
          "safecharge/#",
          1,
          (topic, message) -> heard.add(new Message(topic, json.readTree(message.getPayload()))));
    }

    @Override
    public void close() throws MqttException {
      client.disconnect(0);
      client.close();
    }
  }

  @Test
  void aPlainProblemIsWiredUpAndDrivenInDeviceBytes() throws Exception {
    try (VirtualBench bench = new VirtualBench(Rooms.scattered(20, Rooms.MODEL, 1), UNWIRED, 1);
        Devices devices = Drivers.open(bench.wiring(), bench.connections())) {
      Wiring.Channel last = bench.wiring().switches().get("c19");
      devices.switches().get(last.deviceId()).set(last.number(), true);

      assertThat(bench.trueLevels()).isEqualTo(Levels.off(20).with(19, 1));
      assertThat(bench.relays(last.deviceId()).isOn(last.number())).isTrue();
      assertThat(bench.wiring().attenuators().values()).hasSize(20).doesNotHaveDuplicates();
    }
  }

  @Test
  void givenWiringIsKeptAndItsPortIsNeverOpened() throws Exception {
    NumatoEmulator realBoard = new NumatoEmulator(16);
    try (PseudoTerminal terminal = PseudoTerminal.serving(realBoard)) {
      Wiring wiring =
          new Wiring(
              Map.of("relays", new NumatoSpec(terminal.path(), 16)),
              Map.of("c2", new Wiring.Channel("relays", 11)),
              Map.of(),
              MqttSettings.embedded(0));
      try (VirtualBench bench = new VirtualBench(Rooms.facingPair(), wiring, 1);
          Devices devices = Drivers.open(bench.wiring(), bench.connections())) {
        devices.switches().get("relays").set(11, true);

        assertThat(bench.trueLevels()).isEqualTo(Levels.of(0, 1));
        assertThat(realBoard.isOn(11)).isFalse();
        assertThat(bench.wiring().attenuators()).containsOnlyKeys("c1");
        assertThatThrownBy(() -> bench.connections().serial().open("other", 9600))
            .hasMessageContaining("no such port");
      }
    }
  }

  @Test
  void aWaitDeliversTheSeededReadingsWhateverWasSentWhileIdle() throws Exception {
    VirtualRoom twin = new VirtualRoom(Rooms.facingPair(), 5);
    Point corner = new Point(0.3, 0.6);
    twin.setPowered(0, true);
    twin.moveMeter("m1", corner);
    try (EmbeddedBroker broker = EmbeddedBroker.start(0);
        Listener daemon = new Listener(broker.url());
        VirtualBench bench = new VirtualBench(Rooms.facingPair(), UNWIRED, 5)) {
      bench.relays("virtual-relays-1").force(0, true);
      bench.operator().ask(new Prompt.MoveMeter("m1", corner));
      bench.connect(broker.url(), daemon.heard::size);
      await().atMost(Duration.ofSeconds(30)).until(() -> daemon.heard.size() >= 3);

      bench.pace().waitFor(Duration.ofMinutes(5));
      List<Message> heard = List.copyOf(daemon.heard);

      assertThat(heard.stream().map(message -> message.payload().get("value").asDouble()))
          .containsSequence(
              twin.advance(Duration.ofMinutes(5)).stream().map(InstrumentReport::value).toList());
      assertThat(heard.stream().map(Message::topic).distinct())
          .containsExactlyInAnyOrder(METER_TOPIC, "safecharge/pair/node/n1/power");
      List<JsonNode> meter =
          heard.stream().filter(m -> m.topic().equals(METER_TOPIC)).map(Message::payload).toList();
      for (int i = 0; i < meter.size(); i++) {
        assertThat(meter.get(i).get("seq").asInt()).isEqualTo(i + 1);
        assertThat(meter.get(i).get("y").asDouble()).isEqualTo(0.6);
        assertThat(meter.get(i).get("simulated").asBoolean()).isTrue();
      }
    }
  }

  @Test
  void timeGoesOnWithoutTheBrokerAndReadingsReturnWithIt() throws Exception {
    AtomicReference<List<Message>> heard = new AtomicReference<>(List.of());
    try (VirtualBench bench = new VirtualBench(Rooms.facingPair(), UNWIRED, 5)) {
      int port;
      try (EmbeddedBroker broker = EmbeddedBroker.start(0)) {
        port = java.net.URI.create(broker.url()).getPort();
        bench.connect(broker.url(), () -> heard.get().size());
      }
      bench.pace().waitFor(Duration.ofSeconds(5));
      assertThat(bench.room().elapsed()).isEqualTo(Duration.ofSeconds(5));

      try (EmbeddedBroker broker = EmbeddedBroker.start(port);
          Listener daemon = new Listener(broker.url())) {
        heard.set(daemon.heard);
        await().atMost(Duration.ofSeconds(30)).until(() -> !daemon.heard.isEmpty());
        int before = daemon.heard.size();
        bench.pace().waitFor(Duration.ofSeconds(50));
        assertThat(daemon.heard.size() - before).isGreaterThanOrEqualTo(100);
      }
    }
  }
}
