package org.safecharge.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a bench is connected and mounted.
 *
 * @param devices by id, in the file's order
 * @param switches by charger id; a bench that is only planned for may have none
 * @param attenuators by charger id; a charger without one is on or off
 * @param master a switch in series with the supply of all the chargers
 * @param positioners the id of the device that carries a meter, by the meter's id
 * @param heightM of the chargers and nodes above the floor, if the bench states it
 */
public record Wiring(
    Map<String, DeviceSpec> devices,
    Map<String, Channel> switches,
    Map<String, Channel> attenuators,
    @Nullable Channel master,
    MqttSettings mqtt,
    Map<String, String> positioners,
    @Nullable Double heightM) {

  /** One output of a device, numbered as the device's own protocol numbers it. */
  public record Channel(String deviceId, int number) {
    @Override
    public String toString() {
      return deviceId + " channel " + number;
    }
  }

  /** A bench with no positioner and no stated height. */
  public Wiring(
      Map<String, DeviceSpec> devices,
      Map<String, Channel> switches,
      Map<String, Channel> attenuators,
      @Nullable Channel master,
      MqttSettings mqtt) {
    this(devices, switches, attenuators, master, mqtt, Map.of(), null);
  }

  /** A bench without a master switch either. */
  public Wiring(
      Map<String, DeviceSpec> devices,
      Map<String, Channel> switches,
      Map<String, Channel> attenuators,
      MqttSettings mqtt) {
    this(devices, switches, attenuators, null, mqtt);
  }

  /** The relays that the bench uses on one device, the master among them. */
  public Set<Integer> relayChannels(String deviceId) {
    return Stream.concat(switches.values().stream(), Stream.ofNullable(master))
        .filter(channel -> channel.deviceId().equals(deviceId))
        .map(Channel::number)
        .collect(Collectors.toUnmodifiableSet());
  }

  public Wiring {
    positioners = Collections.unmodifiableMap(new LinkedHashMap<>(positioners));
    devices = Collections.unmodifiableMap(new LinkedHashMap<>(devices));
    switches = Collections.unmodifiableMap(new LinkedHashMap<>(switches));
    attenuators = Collections.unmodifiableMap(new LinkedHashMap<>(attenuators));
  }
}
