package org.safecharge.hardware.kmtronic;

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

/** KMtronic USB relay boards. */
public final class KmtronicProvider implements DriverProvider<KmtronicSpec> {
  private static final Key<Integer> CHANNELS = Key.channels(8).orElse(8);
  private static final Key<Boolean> READ_BACK =
      Key.flag("readBack", "False for a board that answers nothing.").orElse(true);

  @Override
  public String name() {
    return "kmtronic";
  }

  @Override
  public Class<KmtronicSpec> specType() {
    return KmtronicSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(Key.SERIAL_PORT, CHANNELS, READ_BACK);
  }

  @Override
  public KmtronicSpec read(Settings settings) {
    return new KmtronicSpec(
        settings.get(Key.SERIAL_PORT), settings.get(CHANNELS), settings.get(READ_BACK));
  }

  @Override
  public Address address(KmtronicSpec spec) {
    return new Address.Serial(spec.port());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(KmtronicSpec spec) {
    return Map.of(Job.SWITCH, DeviceOutputs.numbered(1, spec.channels()));
  }

  @Override
  public Switch openSwitch(KmtronicSpec spec, Map<Integer, String> used, Connections connections) {
    return new KmtronicSwitch(spec, used.keySet(), connections.serial());
  }

  @Override
  public void emulate(KmtronicSpec spec, Emulation emulation) {
    KmtronicEmulator board =
        new KmtronicEmulator(spec.channels(), spec.readBack(), emulation::nanoTime);
    emulation.plugIn(board);
    emulation.wire(board, 1);
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(1, 2).onPort("/dev/ttyUSB0").with(CHANNELS, 8);
  }
}
