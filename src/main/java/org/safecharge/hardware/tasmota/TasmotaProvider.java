package org.safecharge.hardware.tasmota;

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

/** Plugs and power strips that run Tasmota. */
public final class TasmotaProvider implements DriverProvider<TasmotaSpec> {
  /** The firmware has a timer for no more relays than this. */
  private static final int MAX_RELAYS = 8;

  private static final Key<String> TOPIC =
      Key.text("topic", "The plug's own Topic setting.", TasmotaProvider::topic);

  @Override
  public String name() {
    return "tasmota";
  }

  @Override
  public Class<TasmotaSpec> specType() {
    return TasmotaSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(TOPIC);
  }

  @Override
  public TasmotaSpec read(Settings settings) {
    return new TasmotaSpec(settings.get(TOPIC));
  }

  @Override
  public Address address(TasmotaSpec spec) {
    return new Address.Mqtt(spec.topic());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(TasmotaSpec spec) {
    return Map.of(Job.SWITCH, new DeviceOutputs.Numbered(1, MAX_RELAYS, true));
  }

  @Override
  public Switch openSwitch(TasmotaSpec spec, Map<Integer, String> used, Connections connections) {
    return new TasmotaSwitch(spec, used.keySet(), connections.broker(), System::nanoTime);
  }

  @Override
  public Optional<String> nameAsTimedMaster() {
    return Optional.of("a Tasmota plug");
  }

  @Override
  public void emulate(TasmotaSpec spec, Emulation emulation) {
    int relays = emulation.usedChannels().stream().reduce(1, Math::max);
    TasmotaEmulator plug = new TasmotaEmulator(spec.topic(), relays, emulation::nanoTime);
    emulation.wire(plug, 1);
    try {
      plug.connect(emulation.broker());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    emulation.onTick(plug::checkTimers);
  }

  @Override
  public Starter starter() {
    return Starter.withRelays(1, 2).with(TOPIC, "strip1");
  }

  private static String topic(Setting value) {
    String topic = value.text();
    if (!topic.matches("[^\\s+#\\p{Cntrl}]{1,100}") || topic.matches("(cmnd|stat|tele)?/.*|.*/")) {
      throw value.mustBe("the plug's own Topic setting, such as plug1");
    }
    if (topic.equals("tasmotas") || topic.equals("sonoffs")) {
      throw value.error(topic + " is the group topic, which would switch every plug on the broker");
    }
    return topic;
  }
}
