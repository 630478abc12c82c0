package org.safecharge.faults;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.bridge.BridgeEmulator;
import org.safecharge.hardware.bridge.BridgeSpec;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.kmtronic.KmtronicEmulator;
import org.safecharge.hardware.lcus.LcusEmulator;
import org.safecharge.hardware.modbus.ModbusEmulator;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.hardware.tasmota.TasmotaEmulator;

/** The kinds of switch in the campaign, each with two chargers on its first two relays. */
enum SwitchKind {
  NUMATO(0, "driver: numato, channels: 8", () -> new NumatoEmulator(8)),
  LCUS(
      1,
      "driver: lcus, channels: 2",
      () -> new LcusEmulator(2, LcusEmulator.Dialect.SPACED_TEXT, PseudoTerminal.unpacedClock())),
  KMTRONIC(
      1,
      "driver: kmtronic, channels: 4",
      () -> new KmtronicEmulator(4, true, PseudoTerminal.unpacedClock())),
  MODBUS(0, "driver: modbus, channels: 8, unit: 1", () -> new ModbusEmulator(8, 1)),
  BRIDGE(
      0,
      "driver: bridge, activeLow: true, attenuators: PE4302",
      () ->
          new BridgeEmulator(
              new BridgeSpec("emulated", true, Optional.of(BridgeSpec.Chip.PE4302)),
              System::nanoTime)),
  TASMOTA(
      1, "driver: tasmota, topic: strip", () -> new TasmotaEmulator("strip", 2, System::nanoTime));

  private final int firstChannel;
  private final String keys;

  @SuppressWarnings("ImmutableEnumChecker") // The suppliers have no state.
  private final Supplier<Relays> emulator;

  SwitchKind(int firstChannel, String keys, Supplier<Relays> emulator) {
    this.firstChannel = firstChannel;
    this.keys = keys;
    this.emulator = emulator;
  }

  Relays newEmulator() {
    return emulator.get();
  }

  /** Both chargers stand on one spot and give 100 there, so the peak is known without a search. */
  String benchText(Path port, String brokerUrl) {
    return """
        name: lab
        limit: 160
        model: {alpha: 100, beta: 1, range: 4}
        chargers: [{id: c1, x: 0, y: 0, %s}, {id: c2, x: 0, y: 0, %s}]
        meters: [{id: probe, x: 1, y: 1}, {id: guard, x: 2, y: 0, staleAfter: 2s}]
        devices: {board: {%s}}
        mqtt: {url: "%s"}
        """
        .formatted(
            wires(0), wires(1), this == TASMOTA ? keys : keys + ", port: " + port, brokerUrl);
  }

  private String wires(int charger) {
    String channel = "{device: board, channel: " + (firstChannel + charger) + "}";
    return "switch: " + channel + (this == BRIDGE ? ", attenuator: " + channel : "");
  }
}
