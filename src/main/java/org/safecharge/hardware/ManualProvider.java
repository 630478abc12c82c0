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

/** A person, who switches by hand or sets copper foil. */
public final class ManualProvider implements DriverProvider<DeviceSpec.Manual> {

  @Override
  public String name() {
    return "manual";
  }

  @Override
  public Class<DeviceSpec.Manual> specType() {
    return DeviceSpec.Manual.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of();
  }

  @Override
  public DeviceSpec.Manual read(Settings settings) {
    return new DeviceSpec.Manual();
  }

  @Override
  public Address address(DeviceSpec.Manual spec) {
    return new Address.ByHand();
  }

  @Override
  public Map<Job, Outputs> outputs(DeviceSpec.Manual spec) {
    Outputs outputs = new Outputs.OnePerCharger();
    return Map.of(Job.SWITCH, outputs, Job.ATTENUATOR, outputs);
  }

  @Override
  public Switch openSwitch(
      DeviceSpec.Manual spec, Map<Integer, String> used, Connections connections) {
    return new ManualSwitch(used, connections.operator());
  }

  @Override
  public Attenuator openAttenuator(DeviceSpec.Manual spec, Connections connections) {
    return new Foil();
  }

  @Override
  public void emulate(DeviceSpec.Manual spec, Emulation emulation) {
    // There is no device: the virtual operator answers the prompts.
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(0, 1);
  }
}
