package org.safecharge.hardware.spi;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A typical device of a driver. {@code init} writes it, and the contract test runs on it.
 *
 * @param values each key's value as YAML text, in the order written
 * @param relayChannels the channels for two chargers; empty if the device cannot switch
 */
public record Starter(Map<String, String> values, List<Integer> relayChannels) {
  public Starter {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    relayChannels = List.copyOf(relayChannels);
  }

  public static Starter withRelays(int firstChannel, int secondChannel) {
    return new Starter(Map.of(), List.of(firstChannel, secondChannel));
  }

  public static Starter withoutRelays() {
    return new Starter(Map.of(), List.of());
  }

  /** Sets a key to {@code yaml}, as it is to stand in the file. */
  public Starter with(Key<?> key, Object yaml) {
    Map<String, String> extended = new LinkedHashMap<>(values);
    extended.put(key.name(), yaml.toString());
    return new Starter(extended, relayChannels);
  }

  /** Quoted as in JSON, which YAML reads alike, since a USB identity has colons. */
  public Starter onPort(String port) {
    return with(Key.SERIAL_PORT, new TextNode(port));
  }

  /** The device as a bench file declares it: {@code {driver: tasmota, topic: strip1}}. */
  public String declaration(String driverName) {
    StringBuilder text = new StringBuilder("{driver: " + driverName);
    values.forEach((key, value) -> text.append(", ").append(key).append(": ").append(value));
    return text.append('}').toString();
  }
}
