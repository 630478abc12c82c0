package org.safecharge.hardware;

import java.util.List;
import java.util.Map;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Emulation;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Outputs;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.hardware.spi.Starter;
import org.safecharge.model.DeviceSpec;
import org.safecharge.simulation.LcusEmulator;

/** LCUS (CH340) relay boards. */
public final class LcusProvider implements DriverProvider<DeviceSpec.Lcus> {
  private static final Key<Integer> CHANNELS = Key.channels(16).orElse(8);
  private static final Key<Boolean> READ_BACK =
      Key.flag("readBack", "False for a board that answers nothing.").orElse(true);

  @Override
  public String name() {
    return "lcus";
  }

  @Override
  public Class<DeviceSpec.Lcus> specType() {
    return DeviceSpec.Lcus.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(Key.SERIAL_PORT, CHANNELS, READ_BACK);
  }

  @Override
  public DeviceSpec.Lcus read(Settings settings) {
    return new DeviceSpec.Lcus(
        settings.get(Key.SERIAL_PORT), settings.get(CHANNELS), settings.get(READ_BACK));
  }

  @Override
  public Address address(DeviceSpec.Lcus spec) {
    return new Address.Serial(spec.port());
  }

  @Override
  public Map<Job, Outputs> outputs(DeviceSpec.Lcus spec) {
    return Map.of(Job.SWITCH, Outputs.numbered(1, spec.channels()));
  }

  @Override
  public Switch openSwitch(
      DeviceSpec.Lcus spec, Map<Integer, String> used, Connections connections) {
    return new LcusSwitch(spec, used.keySet(), connections.serial());
  }

  @Override
  public void emulate(DeviceSpec.Lcus spec, Emulation emulation) {
    LcusEmulator.Dialect dialect =
        spec.readBack() ? LcusEmulator.Dialect.SPACED_TEXT : LcusEmulator.Dialect.SILENT;
    LcusEmulator board = new LcusEmulator(spec.channels(), dialect, emulation::nanoTime);
    emulation.plugIn(board);
    emulation.wire(board, 1);
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(1, 2).onPort("/dev/ttyUSB0").with(CHANNELS, 8);
  }
}
