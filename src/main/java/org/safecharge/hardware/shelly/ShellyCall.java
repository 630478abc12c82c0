package org.safecharge.hardware.shelly;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Map;

/** One call of a method of Shelly's Switch component. */
record ShellyCall(String method, int channel, Map<String, Object> arguments) {
  static ShellyCall on(int channel, Duration lease) {
    return new ShellyCall(
        "Switch.Set", channel, Map.of("on", true, "toggle_after", lease.toSeconds()));
  }

  /** Never with {@code toggle_after}, which flips either way and would switch it on later. */
  static ShellyCall off(int channel) {
    return new ShellyCall("Switch.Set", channel, Map.of("on", false));
  }

  static ShellyCall getStatus(int channel) {
    return new ShellyCall("Switch.GetStatus", channel, Map.of());
  }

  static ShellyCall getConfig(int channel) {
    return new ShellyCall("Switch.GetConfig", channel, Map.of());
  }

  /** Keeps a relay from closing by itself, after a power cut or some time after each "off". */
  static ShellyCall setSafeConfig(int channel) {
    return new ShellyCall(
        "Switch.SetConfig",
        channel,
        Map.of("config", Map.of("initial_state", "off", "auto_on", false)));
  }

  static boolean isSafeConfig(JsonNode config) {
    return config.path("initial_state").asText().equals("off")
        && !config.path("auto_on").asBoolean(true);
  }

  @Override
  public String toString() {
    return method + " of channel " + channel;
  }
}
