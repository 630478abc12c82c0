package org.safecharge.hardware;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.safecharge.hardware.bridge.BridgeEmulator;
import org.safecharge.hardware.bridge.BridgeSpec;
import org.safecharge.hardware.emulation.Relays;
import org.safecharge.hardware.kmtronic.KmtronicEmulator;
import org.safecharge.hardware.kmtronic.KmtronicSpec;
import org.safecharge.hardware.lcus.LcusEmulator;
import org.safecharge.hardware.lcus.LcusEmulator.Dialect;
import org.safecharge.hardware.lcus.LcusSpec;
import org.safecharge.hardware.modbus.ModbusEmulator;
import org.safecharge.hardware.modbus.ModbusSpec;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.hardware.numato.NumatoSpec;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.model.DeviceSpec;

/** Each kind of serial relay board, with its emulator. */
public enum SerialBoard {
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
      case NUMATO_32, NUMATO_4 -> new NumatoSpec(port, channels);
      case LCUS_SPACED_TEXT, LCUS_TIGHT_TEXT, LCUS_RAW_BYTES -> new LcusSpec(port, channels, true);
      case KMTRONIC_8, KMTRONIC_2 -> new KmtronicSpec(port, channels);
      case MODBUS_8, MODBUS_32 -> new ModbusSpec(port, channels, channels / 8, 9600);
      case BRIDGE -> bridge(port);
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
    return open(spec("test"), Set.of(firstChannel), opener);
  }

  private static BridgeSpec bridge(String port) {
    return new BridgeSpec(port, true, Optional.empty());
  }

  static Switch open(DeviceSpec spec, Set<Integer> used, SerialLink.Opener opener) {
    Map<Integer, String> chargers =
        used.stream().collect(Collectors.toMap(channel -> channel, channel -> "c" + channel));
    return DriverCatalog.installed()
        .providerOf(spec)
        .openSwitch(spec, chargers, new Connections(opener));
  }
}
