package org.safecharge.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.cli.Cli;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.emulation.DeviceEmulator;
import org.safecharge.hardware.modbus.ModbusEmulator;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.telemetry.Mosquitto;
import org.safecharge.telemetry.TestPublisher;

class CheckCommandTest {
  @TempDir Path folder;

  private final NumatoEmulator board = new NumatoEmulator(8);

  private Path bench(String port, String mqtt) throws IOException {
    return Files.writeString(
        folder.resolve("lab.yaml"),
        """
        name: lab
        limit: 125
        model: {alpha: 40, beta: 0.7, range: 4}
        chargers:
          - {id: c1, x: 0, y: 0, switch: {device: relays, channel: 0}}
          - {id: c2, x: 9, y: 0, switch: {device: relays, channel: 1}}
        nodes: [{id: n1, x: 1, y: 0}]
        meters: [{id: m1, x: 1, y: 0}, {id: m2, x: 2, y: 0, handheld: true}]
        devices:
          relays: {driver: numato, port: %s}
        mqtt: %s
        """
            .formatted(port, mqtt));
  }

  /** Publishes over and over, since a check hears only what is sent while it listens. */
  private Cli checkWhilePublishing(Map<String, String> messages) throws Exception {
    List<String> commands = new CopyOnWriteArrayList<>();
    DeviceEmulator watched =
        bytes -> {
          commands.add(new String(bytes, StandardCharsets.US_ASCII));
          return board.receive(bytes);
        };
    try (Mosquitto broker = Mosquitto.start("set_tcp_nodelay true");
        TestPublisher publisher = new TestPublisher(broker.url());
        PseudoTerminal terminal = PseudoTerminal.serving(watched)) {
      publisher.publishRetained("safecharge/lab/meter/m1/emr", "3");
      List<String> statuses = publisher.listenTo("safecharge/lab/status");
      Path file = bench(terminal.path(), "{url: \"" + broker.url() + "\"}");
      CompletableFuture<Cli> check =
          CompletableFuture.supplyAsync(
              () -> Cli.run("check", file, "--listen", "1500ms", "--json"));
      while (!check.isDone()) {
        messages.forEach((topic, payload) -> publisher.publish("safecharge/lab/" + topic, payload));
        Thread.sleep(50);
      }
      assertThat(String.join("", commands)).matches("(relay readall\r|ver\r)+");
      assertThat(statuses).isEmpty();
      return check.get();
    }
  }

  @Test
  void aSoundBenchPassesThoughItsNodesAreSilent() throws Exception {
    Cli check = checkWhilePublishing(Map.of("meter/m1/emr", "0.5"));
    JsonNode json = check.json();

    assertThat(check.status()).as(check.out()).isZero();
    assertThat(json.at("/meters/0/last").asDouble()).isEqualTo(0.5);
    assertThat(json.findValuesAsText("status")).containsExactly("ok", "silent", "ok", "manual");
    assertThat(json.get("warnings").toString()).contains("has no timer", "node n1");
  }

  @Test
  void reportsWhatIsWrongAndSwitchesNothing() throws Exception {
    board.force(1, true);
    Cli check = checkWhilePublishing(Map.of("meter/M1/emr", "200", "node/n1/power", "lots"));
    JsonNode json = check.json();

    assertThat(check.status()).isEqualTo(1);
    assertThat(json.at("/devices/0/on").toString()).isEqualTo("[\"c2\"]");
    assertThat(json.at("/strangers/0").asText()).isEqualTo("meter M1");
    assertThat(json.get("rejected").asLong()).isPositive();
    assertThat(json.get("problems").toString())
        .contains("c2 switched ON", "over the limit", "n1/power was rejected", "only retained");
    assertThat(board.isOn(1)).isTrue();
  }

  @Test
  void noticesARelayThatIsOnWhenModbusSendsItsHighByteFirst() throws Exception {
    ModbusEmulator waveshare = ModbusEmulator.waveshare(32, 1);
    waveshare.force(1, true);
    try (PseudoTerminal terminal = PseudoTerminal.serving(waveshare)) {
      Path file = bench(terminal.path(), "{port: 0}");
      Files.writeString(file, Files.readString(file).replace("numato", "modbus, channels: 32"));

      assertThat(Cli.run("check", file, "--listen", "0s").out()).contains("has c2 switched ON");
    }
  }

  @Test
  void namesAMissingPortAndABrokerThatIsDown() throws Exception {
    try (Mosquitto broker = Mosquitto.start()) {
      broker.stop();
      Cli check = Cli.run("check", bench(folder + "/absent", "{url: \"" + broker.url() + "\"}"));

      assertThat(check.status()).isEqualTo(1);
      assertThat(check.out())
          .contains(
              "lab.yaml:10: device relays", "no such port", "cannot connect to the MQTT broker");
    }
  }

  @Test
  void namesABusyPortAndASilentMeter() throws Exception {
    try (PseudoTerminal terminal = PseudoTerminal.serving(board);
        SerialLink holder = Connections.real().serial().open(terminal.path(), 9600)) {
      holder.discardInput();
      Cli check = Cli.run("check", bench(terminal.path(), "{port: 0}"), "--listen", "0s");

      assertThat(check.status()).isEqualTo(1);
      assertThat(check.out()).contains("the port is busy", "meter m1 was not heard");
    }
  }

  @Test
  void probesEveryKindOfDeviceOnTheVirtualBench() {
    Cli check = Cli.run("check", "config/every-device.yaml", "--simulate", "--json");

    assertThat(check.status()).as(check.out()).isZero();
    assertThat(check.json().get("devices").findValuesAsText("status")).containsOnly("ok", "manual");
    assertThat(check.json().at("/devices/0/leaseSeconds").asDouble()).isEqualTo(2);
    assertThat(check.json().at("/meters/0/readings").asLong()).isPositive();
  }

  @Test
  void refusesABadListeningTime() {
    Cli check = Cli.run("check", "config/every-device.yaml", "--simulate", "--listen", "soon");
    assertThat(check.status()).isEqualTo(2);
    assertThat(check.err()).contains("--listen");
  }
}
