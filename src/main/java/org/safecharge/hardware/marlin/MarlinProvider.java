package org.safecharge.hardware.marlin;

import java.util.List;
import java.util.Map;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Pace;
import org.safecharge.hardware.Positioner;
import org.safecharge.hardware.gcode.TravelKeys;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Emulation;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.hardware.spi.Starter;

/** Machines that run Marlin, such as the frame of a 3D printer. */
public final class MarlinProvider implements DriverProvider<MarlinSpec> {
  @Override
  public String name() {
    return "marlin";
  }

  @Override
  public Class<MarlinSpec> specType() {
    return MarlinSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return TravelKeys.ALL;
  }

  @Override
  public MarlinSpec read(Settings settings) {
    return new MarlinSpec(
        settings.get(Key.SERIAL_PORT), settings.get(TravelKeys.BAUD), TravelKeys.read(settings));
  }

  @Override
  public Address address(MarlinSpec spec) {
    return new Address.Serial(spec.port());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(MarlinSpec spec) {
    return Map.of(Job.POSITIONER, new DeviceOutputs.Carriage(spec.travel()));
  }

  @Override
  public Positioner openPositioner(MarlinSpec spec, Connections connections, Pace pace) {
    return new MarlinPositioner(spec, connections.serial(), pace);
  }

  @Override
  public void emulate(MarlinSpec spec, Emulation emulation) {
    emulation.plugIn(
        new MarlinEmulator(spec.travel(), emulation::benchNanoTime, emulation::moveProbe));
  }

  @Override
  public Starter starter() {
    return TravelKeys.starter(-0.4);
  }
}
