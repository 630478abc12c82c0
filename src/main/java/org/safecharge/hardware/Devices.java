package org.safecharge.hardware;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The drivers of one bench, by device id. One device may be in both maps. */
public record Devices(Map<String, Switch> switches, Map<String, Attenuator> attenuators)
    implements AutoCloseable {
  public Devices {
    switches = Collections.unmodifiableMap(new LinkedHashMap<>(switches));
    attenuators = Collections.unmodifiableMap(new LinkedHashMap<>(attenuators));
  }

  public DeviceView view(String deviceId) {
    return new DeviceView(switches.get(deviceId), attenuators.get(deviceId));
  }

  @Override
  public void close() {
    switches.values().forEach(Switch::close);
    attenuators.values().forEach(Attenuator::close);
  }
}
