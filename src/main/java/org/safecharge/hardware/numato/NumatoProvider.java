package org.safecharge.hardware.numato;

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

/** Numato USB relay boards. */
public final class NumatoProvider implements DriverProvider<NumatoSpec> {
  private static final Key<Integer> CHANNELS = Key.channels(32).orElse(8);

  @Override
  public String name() {
    return "numato";
  }

  @Override
  public Class<NumatoSpec> specType() {
    return NumatoSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(Key.SERIAL_PORT, CHANNELS);
  }

  @Override
  public NumatoSpec read(Settings settings) {
    return new NumatoSpec(settings.get(Key.SERIAL_PORT), settings.get(CHANNELS));
  }

  @Override
  public Address address(NumatoSpec spec) {
    return new Address.Serial(spec.port());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(NumatoSpec spec) {
    return Map.of(Job.SWITCH, DeviceOutputs.numbered(0, spec.channels()));
  }

  @Override
  public Switch openSwitch(NumatoSpec spec, Map<Integer, String> used, Connections connections) {
    return new NumatoSwitch(spec, used.keySet(), connections.serial());
  }

  @Override
  public void emulate(NumatoSpec spec, Emulation emulation) {
    NumatoEmulator board = new NumatoEmulator(spec.channels());
    emulation.plugIn(board);
    emulation.wire(board, 0);
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(0, 1).onPort("/dev/ttyACM0").with(CHANNELS, 8);
  }
}
