package org.safecharge.hardware;

import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.model.BridgeSettings;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Wiring;
import org.safecharge.simulation.BridgeEmulator;
import org.safecharge.simulation.KmtronicEmulator;
import org.safecharge.simulation.LcusEmulator;
import org.safecharge.simulation.LcusEmulator.Dialect;
import org.safecharge.simulation.ModbusEmulator;
import org.safecharge.simulation.NumatoEmulator;

/** Each kind of serial relay board, with its emulator. */
enum SerialBoard {
  NUMATO_32(0, 32),
  NUMATO_4(0, 4),
  LCUS_SPACED_TEXT(1, 8),
  LCUS_TIGHT_TEXT(1, 2),
  LCUS_RAW_BYTES(1, 4),
  KMTRONIC_8(1, 8),
  KMTRONIC_2(1, 2),
  MODBUS_8(0, 8),
  MODBUS_32(0, 32),
  BRIDGE(0, 8);

  final int firstChannel;
  final int channels;

  SerialBoard(int firstChannel, int channels) {
    this.firstChannel = firstChannel;
    this.channels = channels;
  }

  DeviceSpec spec(String port) {
    return switch (this) {
      case NUMATO_32, NUMATO_4 -> new DeviceSpec.Numato(port, channels);
      case LCUS_SPACED_TEXT, LCUS_TIGHT_TEXT, LCUS_RAW_BYTES ->
          new DeviceSpec.Lcus(port, channels, true);
      case KMTRONIC_8, KMTRONIC_2 -> new DeviceSpec.Kmtronic(port, channels);
      case MODBUS_8, MODBUS_32 -> new DeviceSpec.Modbus(port, channels, channels / 8, 9600);
      case BRIDGE -> new DeviceSpec.Bridge(bridge(port));
    };
  }

  /** It is a {@link DeviceEmulator} too. */
  Relays emulator(LongSupplier nanoClock) {
    LongSupplier unpaced = PseudoTerminal.unpacedClock();
    return switch (this) {
      case NUMATO_32, NUMATO_4 -> new NumatoEmulator(channels);
      case LCUS_SPACED_TEXT -> new LcusEmulator(channels, Dialect.SPACED_TEXT, unpaced);
      case LCUS_TIGHT_TEXT -> new LcusEmulator(channels, Dialect.TIGHT_TEXT, unpaced);
      case LCUS_RAW_BYTES -> new LcusEmulator(channels, Dialect.RAW_BYTES, unpaced);
      case KMTRONIC_8, KMTRONIC_2 -> new KmtronicEmulator(channels, true, unpaced);
      case MODBUS_8 -> new ModbusEmulator(channels, channels / 8);
      case MODBUS_32 -> ModbusEmulator.waveshare(channels, channels / 8);
      case BRIDGE -> new BridgeEmulator(bridge("unused"), nanoClock);
    };
  }

  /** A driver for the first channel alone. */
  Switch driver(SerialLink.Opener opener) {
    Wiring wiring =
        new Wiring(
            Map.of("it", spec("test")),
            Map.of("c1", new Wiring.Channel("it", firstChannel)),
            Map.of(),
            MqttSettings.embedded(0));
    return Drivers.open(wiring, new Connections(opener)).switches().get("it");
  }

  private static BridgeSettings bridge(String port) {
    return new BridgeSettings(port, true, Optional.empty());
  }
}
