package org.safecharge.hardware;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Job;
import org.safecharge.model.BadInputException;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Wiring;

/** Picks the driver for each device that a charger or the master switch is wired to. */
public final class Drivers {
  private Drivers() {}

  /** Does no I/O: each driver connects when it is first used. */
  public static Devices open(Wiring wiring, Connections connections) {
    Map<String, Switch> switches = new LinkedHashMap<>();
    Map<String, Attenuator> attenuators = new LinkedHashMap<>();
    wiring
        .devices()
        .forEach(
            (id, spec) -> {
              if (!wiring.relayChannels(id).isEmpty()) {
                switches.put(id, switchFor(id, spec, wiring, connections));
              }
              if (wiring.attenuators().values().stream().anyMatch(c -> c.deviceId().equals(id))) {
                // One port has one owner, so a device with both jobs has one driver.
                attenuators.put(
                    id,
                    switches.get(id) instanceof Attenuator both
                        ? both
                        : providerFor(Job.ATTENUATOR, id, spec).openAttenuator(spec, connections));
              }
            });
    return new Devices(switches, attenuators);
  }

  /** The positioner of each meter that has one, by the meter's id. It does no I/O either. */
  public static Map<String, Positioner> openPositioners(
      Wiring wiring, Connections connections, Pace pace) {
    Map<String, Positioner> positioners = new LinkedHashMap<>();
    wiring
        .positioners()
        .forEach(
            (meterId, id) -> {
              DeviceSpec spec = Objects.requireNonNull(wiring.devices().get(id));
              positioners.put(
                  meterId,
                  providerFor(Job.POSITIONER, id, spec).openPositioner(spec, connections, pace));
            });
    return positioners;
  }

  /** Empty for a device that is no positioner. */
  public static Optional<Travel> travelOf(DeviceSpec spec) {
    return providerOf(spec).outputs(spec).get(Job.POSITIONER)
            instanceof DeviceOutputs.Carriage carriage
        ? Optional.of(carriage.travel())
        : Optional.empty();
  }

  public static String nameOf(DeviceSpec spec) {
    return providerOf(spec).name();
  }

  public static Address addressOf(DeviceSpec spec) {
    return providerOf(spec).address(spec);
  }

  /** Who is on each relay of a device: a charger's id, or the word {@code master}. */
  public static Map<Integer, String> outputIds(Wiring wiring, String deviceId) {
    Map<Integer, String> ids = new TreeMap<>();
    wiring
        .switches()
        .forEach(
            (charger, channel) -> {
              if (channel.deviceId().equals(deviceId)) {
                ids.put(channel.number(), charger);
              }
            });
    Wiring.Channel master = wiring.master();
    if (master != null && master.deviceId().equals(deviceId)) {
      ids.put(master.number(), "master");
    }
    return ids;
  }

  private static Switch switchFor(
      String id, DeviceSpec spec, Wiring wiring, Connections connections) {
    return providerFor(Job.SWITCH, id, spec).openSwitch(spec, outputIds(wiring, id), connections);
  }

  private static DriverProvider<DeviceSpec> providerFor(Job job, String id, DeviceSpec spec) {
    if (providerOf(spec).outputs(spec).containsKey(job)) {
      return providerOf(spec);
    }
    throw new BadInputException(
        "device "
            + id
            + " cannot be used as "
            + (job == Job.ATTENUATOR ? "an " : "a ")
            + job.key());
  }

  private static DriverProvider<DeviceSpec> providerOf(DeviceSpec spec) {
    return DriverCatalog.installed().providerOf(spec);
  }
}
