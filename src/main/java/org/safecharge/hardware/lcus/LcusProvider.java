package org.safecharge.hardware.lcus;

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

/** LCUS (CH340) relay boards. */
public final class LcusProvider implements DriverProvider<LcusSpec> {
  private static final Key<Integer> CHANNELS = Key.channels(16).orElse(8);
  private static final Key<Boolean> READ_BACK =
      Key.flag("readBack", "False for a board that answers nothing.").orElse(true);

  @Override
  public String name() {
    return "lcus";
  }

  @Override
  public Class<LcusSpec> specType() {
    return LcusSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(Key.SERIAL_PORT, CHANNELS, READ_BACK);
  }

  @Override
  public LcusSpec read(Settings settings) {
    return new LcusSpec(
        settings.get(Key.SERIAL_PORT), settings.get(CHANNELS), settings.get(READ_BACK));
  }

  @Override
  public Address address(LcusSpec spec) {
    return new Address.Serial(spec.port());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(LcusSpec spec) {
    return Map.of(Job.SWITCH, DeviceOutputs.numbered(1, spec.channels()));
  }

  @Override
  public Switch openSwitch(LcusSpec spec, Map<Integer, String> used, Connections connections) {
    return new LcusSwitch(spec, used.keySet(), connections.serial());
  }

  @Override
  public void emulate(LcusSpec spec, Emulation emulation) {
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
