package org.safecharge.hardware.manual;

import java.util.List;
import java.util.Map;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Foil;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Emulation;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.hardware.spi.Starter;

/** A person, who switches by hand or sets copper foil. */
public final class ManualProvider implements DriverProvider<ManualSpec> {

  @Override
  public String name() {
    return "manual";
  }

  @Override
  public Class<ManualSpec> specType() {
    return ManualSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of();
  }

  @Override
  public ManualSpec read(Settings settings) {
    return new ManualSpec();
  }

  @Override
  public Address address(ManualSpec spec) {
    return new Address.ByHand();
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(ManualSpec spec) {
    DeviceOutputs outputs = new DeviceOutputs.OnePerCharger();
    return Map.of(Job.SWITCH, outputs, Job.ATTENUATOR, outputs);
  }

  @Override
  public Switch openSwitch(ManualSpec spec, Map<Integer, String> used, Connections connections) {
    return new ManualSwitch(used, connections.operator());
  }

  @Override
  public Attenuator openAttenuator(ManualSpec spec, Connections connections) {
    return new Foil();
  }

  @Override
  public void emulate(ManualSpec spec, Emulation emulation) {
    // There is no device: the virtual operator answers the prompts.
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(0, 1);
  }
}
