package org.safecharge.hardware.shelly;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.Switch;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Emulation;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Setting;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.hardware.spi.Starter;

/** Shelly plugs and relays of the second generation and later, over MQTT. */
public final class ShellyProvider implements DriverProvider<ShellySpec> {
  /** The Pro 4PM and the power strip have this many. */
  private static final int MAX_RELAYS = 4;

  private static final Key<String> TOPIC =
      Key.text(
          "topic", "The device's MQTT prefix, which by default is its id.", ShellyProvider::topic);

  @Override
  public String name() {
    return "shelly";
  }

  @Override
  public Class<ShellySpec> specType() {
    return ShellySpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(TOPIC);
  }

  @Override
  public ShellySpec read(Settings settings) {
    return new ShellySpec(settings.get(TOPIC));
  }

  @Override
  public Address address(ShellySpec spec) {
    return new Address.Mqtt(spec.topic());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(ShellySpec spec) {
    return Map.of(Job.SWITCH, new DeviceOutputs.Numbered(0, MAX_RELAYS - 1, true));
  }

  @Override
  public Switch openSwitch(ShellySpec spec, Map<Integer, String> used, Connections connections) {
    return new ShellySwitch(spec, used.keySet(), connections.broker(), System::nanoTime);
  }

  @Override
  public Optional<String> nameAsTimedMaster() {
    return Optional.of("a Shelly plug");
  }

  @Override
  public void emulate(ShellySpec spec, Emulation emulation) {
    int relays = emulation.usedChannels().stream().reduce(0, Math::max) + 1;
    ShellyEmulator plug = new ShellyEmulator(spec.topic(), relays, emulation::nanoTime);
    emulation.wire(plug, 0);
    try {
      plug.connect(emulation.broker());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    emulation.onTick(plug::checkTimers);
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(0, 1).with(TOPIC, "shellyplus2pm-0123456789ab");
  }

  private static String topic(Setting value) {
    String topic = value.text();
    if (!topic.matches("[^\\s+#%?\\p{Cntrl}]{1,300}") || topic.matches("[$/].*|.*/(rpc)?")) {
      throw value.mustBe("the device's MQTT prefix, such as shellyplusplugs-0123456789ab");
    }
    return topic;
  }
}
