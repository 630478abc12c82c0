package org.example.labrelay;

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

/** Adds {@code driver: labrelay} to bench files. */
public final class LabRelayProvider implements DriverProvider<LabRelaySpec> {
  private static final Key<Integer> CHANNELS = Key.channels(8).orElse(4);

  @Override
  public String name() {
    return "labrelay";
  }

  @Override
  public Class<LabRelaySpec> specType() {
    return LabRelaySpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(Key.SERIAL_PORT, CHANNELS);
  }

  @Override
  public LabRelaySpec read(Settings settings) {
    return new LabRelaySpec(settings.get(Key.SERIAL_PORT), settings.get(CHANNELS));
  }

  @Override
  public Address address(LabRelaySpec spec) {
    return new Address.Serial(spec.port());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(LabRelaySpec spec) {
    return Map.of(Job.SWITCH, DeviceOutputs.numbered(1, spec.channels()));
  }

  @Override
  public Switch openSwitch(LabRelaySpec spec, Map<Integer, String> used, Connections connections) {
    return new LabRelaySwitch(spec, used.keySet(), connections.serial());
  }

  @Override
  public void emulate(LabRelaySpec spec, Emulation emulation) {
    LabRelayEmulator board = new LabRelayEmulator(spec.channels());
    emulation.plugIn(board);
    emulation.wire(board, 1);
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(1, 2).onPort("/dev/ttyUSB0").with(CHANNELS, 4);
  }
}
