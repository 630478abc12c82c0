package org.safecharge.hardware.gpio;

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

/** Relays on a Raspberry Pi's pins. */
public final class GpioProvider implements DriverProvider<GpioSpec> {
  private static final int HEADER_PINS = 28;

  /** It has no default, because the wrong one turns "off" into "on". */
  private static final Key<Boolean> ACTIVE_LOW =
      Key.flag(
          "activeLow", "Whether a low pin closes the relay. The wrong value turns off into on.");

  @Override
  public String name() {
    return "gpio";
  }

  @Override
  public Class<GpioSpec> specType() {
    return GpioSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(ACTIVE_LOW);
  }

  @Override
  public GpioSpec read(Settings settings) {
    return new GpioSpec(settings.get(ACTIVE_LOW));
  }

  @Override
  public Address address(GpioSpec spec) {
    return new Address.Gpio();
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(GpioSpec spec) {
    return Map.of(Job.SWITCH, DeviceOutputs.numbered(0, HEADER_PINS));
  }

  @Override
  public Switch openSwitch(GpioSpec spec, Map<Integer, String> used, Connections connections) {
    return new GpioSwitch(spec, used.keySet(), connections.pins());
  }

  @Override
  public void emulate(GpioSpec spec, Emulation emulation) {
    emulation.wire(emulation.relaysOnPins(spec.activeLow()), 0);
  }

  @Override
  public Starter starter() {
    // The first two relays of Waveshare's three-relay board.
    return Starter.withRelays(26, 20).with(ACTIVE_LOW, true);
  }
}
