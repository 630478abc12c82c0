package org.safecharge.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.hardware.MqttBus;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.hardware.tasmota.TasmotaEmulator;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.simulation.VirtualBench;
import org.safecharge.telemetry.Mosquitto;

/** Whole daemons on benches with several kinds of device. */
class MixedBenchTest {
  private static final Path EVERY_DEVICE = Path.of("config/every-device.yaml");

  @TempDir Path data;

  @Test
  void everyDriverReachesItsChargerOnTheVirtualBench() throws Exception {
    BenchSetup setup = BenchFile.readWired(EVERY_DEVICE);
    try (Daemon daemon = Daemon.start(setup, data, new Mode.Simulated(1, false))) {
      VirtualBench bench = daemon.virtualBench().orElseThrow();
      for (Charger charger : setup.bench().chargers()) {
        daemon.applyLevels(Map.of(charger.id(), 1.0));
        assertThat(bench.trueLevels())
            .isEqualTo(Levels.byId(setup.bench(), Map.of(charger.id(), 1.0)));
      }

      daemon.applyLevels(Map.of("c1", 0.5, "c2", 0.5));
      assertThat(bench.trueLevels().get(0))
          .as("3.5 dB on the bridge")
          .isCloseTo(0.4467, within(1e-4));
      assertThat(bench.trueLevels().get(1))
          .as("3.25 dB on the RCDAT")
          .isCloseTo(0.4732, within(1e-4));

      bench.relays("mains").force(0, false);
      assertThat(bench.trueLevels()).isEqualTo(Levels.off(setup.bench().chargers().size()));
    }
  }

  @Test
  void drivesAPlugThroughMosquitto() throws Exception {
    TasmotaEmulator plug = new TasmotaEmulator("plug1", 1, () -> 0);
    NumatoEmulator board = new NumatoEmulator(8);
    plug.force(0, true);
    try (Mosquitto broker = Mosquitto.start("set_tcp_nodelay true");
        MqttBus plugSide = new MqttBus(broker.url());
        PseudoTerminal terminal = PseudoTerminal.serving(board)) {
      plug.connect(plugSide);
      try (Daemon daemon = Daemon.start(bench(terminal, broker), data, new Mode.Real())) {
        assertThat(plug.isOn(0)).isFalse();
        daemon.applyLevels(Map.of("c1", 1.0));
        assertThat(plug.isOn(0) && board.isOn(0)).isTrue();
      }
      assertThat(plug.isOn(0) || board.isOn(0)).isFalse();
    }
  }

  @Test
  void aBrokerThatIsDownKeepsNoOtherDeviceOn() throws Exception {
    NumatoEmulator board = new NumatoEmulator(8);
    board.force(0, true);
    try (Mosquitto broker = Mosquitto.start();
        PseudoTerminal terminal = PseudoTerminal.serving(board)) {
      broker.stop();
      assertThatThrownBy(() -> Daemon.start(bench(terminal, broker), data, new Mode.Real()))
          .hasMessageContaining("cannot connect to the MQTT broker");
      assertThat(board.isOn(0)).isFalse();
    }
  }

  @Test
  void aJournalThatCannotBeOpenedKeepsNoRelayOn() throws Exception {
    NumatoEmulator board = new NumatoEmulator(8);
    board.force(0, true);
    Files.writeString(data.resolve("journal.db"), "not a database ".repeat(100));
    try (PseudoTerminal terminal = PseudoTerminal.serving(board)) {
      assertThatThrownBy(() -> Daemon.start(boardAlone(terminal, 0), data, new Mode.Real()))
          .hasMessageContaining("journal");
      assertThat(board.isOn(0)).isFalse();
    }
  }

  @Test
  void aBoardHasOneOwnerWhateverTheBroker() throws Exception {
    try (PseudoTerminal terminal = PseudoTerminal.deaf();
        BenchLock first = new BenchLock();
        BenchLock second = new BenchLock()) {
      first.claim(boardAlone(terminal, 1883));
      assertThatThrownBy(() -> second.claim(boardAlone(terminal, 1884)))
          .hasMessageContaining("already owns");
    }
  }

  private static BenchSetup boardAlone(PseudoTerminal terminal, int mqttPort) {
    return BenchFile.parse(
        """
        limit: 125
        model: {alpha: 40, beta: 0.7, range: 4}
        chargers: [{id: c1, x: 0, y: 0, switch: {device: relays, channel: 0}}]
        devices: {relays: {driver: numato, port: %s}}
        mqtt: {port: %d}
        """
            .formatted(terminal.path(), mqttPort),
        "alone.yaml");
  }

  private static BenchSetup bench(PseudoTerminal terminal, Mosquitto broker) {
    return BenchFile.parse(
        """
        name: mixed
        limit: 125
        model: {alpha: 40, beta: 0.7, range: 4}
        chargers: [{id: c1, x: 0, y: 0, switch: {device: relays, channel: 0}}]
        master: {device: plug}
        devices: {plug: {driver: tasmota, topic: plug1}, relays: {driver: numato, port: %s}}
        mqtt: {url: "%s"}
        """
            .formatted(terminal.path(), broker.url()),
        "mixed.yaml");
  }
}
