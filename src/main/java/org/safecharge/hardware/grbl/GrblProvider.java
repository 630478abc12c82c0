package org.safecharge.hardware.grbl;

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

/** Machines that run Grbl 1.1, FluidNC or grblHAL. */
public final class GrblProvider implements DriverProvider<GrblSpec> {
  @Override
  public String name() {
    return "grbl";
  }

  @Override
  public Class<GrblSpec> specType() {
    return GrblSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return TravelKeys.ALL;
  }

  @Override
  public GrblSpec read(Settings settings) {
    return new GrblSpec(
        settings.get(Key.SERIAL_PORT), settings.get(TravelKeys.BAUD), TravelKeys.read(settings));
  }

  @Override
  public Address address(GrblSpec spec) {
    return new Address.Serial(spec.port());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(GrblSpec spec) {
    return Map.of(Job.POSITIONER, new DeviceOutputs.Carriage(spec.travel()));
  }

  @Override
  public Positioner openPositioner(GrblSpec spec, Connections connections, Pace pace) {
    return new GrblPositioner(spec, connections.serial(), pace);
  }

  @Override
  public void emulate(GrblSpec spec, Emulation emulation) {
    emulation.plugIn(
        new GrblEmulator(spec.travel(), emulation::benchNanoTime, emulation::moveProbe));
  }

  @Override
  public Starter starter() {
    return TravelKeys.starter(2.81);
  }
}
