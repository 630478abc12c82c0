package org.safecharge.faults;

import java.util.Optional;
import java.util.Set;
import org.safecharge.hardware.bridge.BridgeEmulator;
import org.safecharge.hardware.bridge.BridgeSpec;
import org.safecharge.hardware.emulation.EmulatedHeader;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.kmtronic.KmtronicEmulator;
import org.safecharge.hardware.lcus.LcusEmulator;
import org.safecharge.hardware.modbus.ModbusEmulator;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.hardware.tasmota.TasmotaEmulator;

/** The kinds of switch in the campaign, each with three chargers on its first three relays. */
enum SwitchKind {
  NUMATO(0, "driver: numato, channels: 8"),
  LCUS(1, "driver: lcus, channels: 4"),
  LCUS_BLIND(1, "driver: lcus, channels: 4, readBack: false"),
  KMTRONIC(1, "driver: kmtronic, channels: 4"),
  KMTRONIC_BLIND(1, "driver: kmtronic, channels: 4, readBack: false"),
  MODBUS(0, "driver: modbus, channels: 8"),
  WAVESHARE_32(0, "driver: modbus, channels: 32"),
  /** A Numato board, with a Mini-Circuits attenuator behind each relay. */
  MINI_CIRCUITS(0, "driver: numato, channels: 4"),
  BRIDGE(0, "driver: bridge, activeLow: true, attenuators: PE4302"),
  TASMOTA(1, "driver: tasmota, topic: strip"),
  GPIO(0, "driver: gpio, activeLow: true");

  static final int CHARGERS = 3;

  private final int firstChannel;
  private final String keys;

  SwitchKind(int firstChannel, String keys) {
    this.firstChannel = firstChannel;
    this.keys = keys;
  }

  Relays newEmulator(EmulatedHeader header) {
    return switch (this) {
      case NUMATO -> new NumatoEmulator(8);
      case MINI_CIRCUITS -> new NumatoEmulator(4);
      case LCUS -> new LcusEmulator(4, LcusEmulator.Dialect.SPACED_TEXT, System::nanoTime);
      case LCUS_BLIND -> new LcusEmulator(4, LcusEmulator.Dialect.SILENT, System::nanoTime);
      case KMTRONIC, KMTRONIC_BLIND -> new KmtronicEmulator(4, !isBlind(), System::nanoTime);
      case MODBUS -> new ModbusEmulator(8, 1);
      case WAVESHARE_32 -> ModbusEmulator.waveshare(32, 1);
      case BRIDGE ->
          new BridgeEmulator(
              new BridgeSpec("emulated", true, Optional.of(BridgeSpec.Chip.PE4302)),
              System::nanoTime);
      case TASMOTA -> new TasmotaEmulator("strip", CHARGERS, System::nanoTime);
      case GPIO -> header.plugIn(Set.of(0, 1, 2), true);
    };
  }

  boolean isBlind() {
    return this == LCUS_BLIND || this == KMTRONIC_BLIND;
  }

  boolean sendsReplies() {
    return this != GPIO && !isBlind();
  }

  boolean canSuffer(Fault fault) {
    return switch (fault) {
      // Both cut the line to the device, and pins have none.
      case UNPLUGGED, KILL -> this != GPIO;
      case STUCK_ON, STUCK_OFF, GARBLED_REPLIES, SLOW_LINK -> sendsReplies();
      case SPLIT_REPLIES -> sendsReplies() && this != TASMOTA;
      default -> true;
    };
  }

  /**
   * Each charger gives 100 on its own spot, so the peak is known without a search. The first two
   * share a spot and the third is out of their range. On a blind board all count as on, so there
   * the second stands apart too.
   */
  String benchText(String brokerUrl) {
    return """
        name: lab
        limit: 160
        model: {alpha: 100, beta: 1, range: 4}
        chargers:
          - {id: c1, x: 0, y: 0, %s}
          - {id: c2, x: %d, y: 0, %s}
          - {id: c3, x: 10, y: 0, %s}
        meters: [{id: probe, x: 1, y: 1}, {id: guard, x: 2, y: 0, staleAfter: 2s}]
        devices: {board: {%s}%s}
        mqtt: {url: "%s"}
        """
        .formatted(
            wires(0),
            isBlind() ? -10 : 0,
            wires(1),
            wires(2),
            this == TASMOTA || this == GPIO ? keys : keys + ", port: emulated",
            this == MINI_CIRCUITS
                ? ", dimmer: {driver: minicircuits, host: 127.0.0.1, channels: 4}"
                : "",
            brokerUrl);
  }

  private String wires(int charger) {
    String relay = "{device: board, channel: " + (firstChannel + charger) + "}";
    return "switch: "
        + relay
        + switch (this) {
          case BRIDGE -> ", attenuator: " + relay;
          case MINI_CIRCUITS -> ", attenuator: {device: dimmer, channel: " + (charger + 1) + "}";
          default -> "";
        };
  }
}
