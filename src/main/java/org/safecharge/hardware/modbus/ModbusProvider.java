package org.safecharge.hardware.modbus;

import java.util.List;
import java.util.Map;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Emulation;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.hardware.spi.Starter;

/** Modbus RTU relay boards. */
public final class ModbusProvider implements DriverProvider<ModbusSpec> {
  private static final Key<Integer> CHANNELS = Key.channels(64).orElse(8);
  private static final Key<Integer> UNIT =
      Key.whole("unit", "The board's Modbus address.", 1, 255).orElse(1);
  private static final Key<Integer> BAUD =
      Key.whole("baud", "Bits a second.", 1200, 256_000).orElse(9600);

  @Override
  public String name() {
    return "modbus";
  }

  @Override
  public Class<ModbusSpec> specType() {
    return ModbusSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(Key.SERIAL_PORT, CHANNELS, UNIT, BAUD);
  }

  @Override
  public ModbusSpec read(Settings settings) {
    return new ModbusSpec(
        settings.get(Key.SERIAL_PORT),
        settings.get(CHANNELS),
        settings.get(UNIT),
        settings.get(BAUD));
  }

  @Override
  public Address address(ModbusSpec spec) {
    return new Address.Serial(spec.port());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(ModbusSpec spec) {
    return Map.of(Job.SWITCH, DeviceOutputs.numbered(0, spec.channels()));
  }

  @Override
  public Switch openSwitch(ModbusSpec spec, Map<Integer, String> used, Connections connections) {
    return new ModbusSwitch(spec, used.keySet(), connections.serial());
  }

  @Override
  public void emulate(ModbusSpec spec, Emulation emulation) {
    ModbusEmulator board = ModbusEmulator.waveshare(spec.channels(), spec.unit());
    emulation.plugIn(board);
    emulation.wire(board, 0);
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(0, 1).onPort("/dev/ttyUSB0").with(CHANNELS, 8);
  }
}
