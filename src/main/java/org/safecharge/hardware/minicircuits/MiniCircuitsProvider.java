package org.safecharge.hardware.minicircuits;

import java.util.List;
import java.util.Map;
import org.safecharge.hardware.Attenuator;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.spi.Address;
import org.safecharge.hardware.spi.DeviceOutputs;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Emulation;
import org.safecharge.hardware.spi.Job;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Setting;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.hardware.spi.Starter;
import org.safecharge.model.Numbers;

/** Mini-Circuits programmable attenuators on the network. */
public final class MiniCircuitsProvider implements DriverProvider<MiniCircuitsSpec> {
  private static final Key<String> HOST =
      Key.text("host", "A host name or an IP address.", MiniCircuitsProvider::host);
  private static final Key<Integer> PORT =
      Key.whole("port", "The Telnet port.", 1, 65_535).orElse(23);
  private static final Key<Integer> CHANNELS = Key.channels(8).orElse(1);

  /** The default is the range of the smallest model, so every model can give what is planned. */
  private static final Key<Double> MAX_DB =
      decibels("maxDb", "The highest attenuation.", 1, 200).orElse(30.0);

  private static final Key<Double> STEP_DB =
      decibels("stepDb", "The smallest step.", 0.01, 1).orElse(0.25);

  @Override
  public String name() {
    return "minicircuits";
  }

  @Override
  public Class<MiniCircuitsSpec> specType() {
    return MiniCircuitsSpec.class;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(HOST, PORT, CHANNELS, MAX_DB, STEP_DB);
  }

  @Override
  public MiniCircuitsSpec read(Settings settings) {
    return new MiniCircuitsSpec(
        settings.get(HOST),
        settings.get(PORT),
        settings.get(CHANNELS),
        settings.get(MAX_DB),
        settings.get(STEP_DB));
  }

  @Override
  public Address address(MiniCircuitsSpec spec) {
    return new Address.Tcp(spec.host(), spec.port());
  }

  @Override
  public Map<Job, DeviceOutputs> outputs(MiniCircuitsSpec spec) {
    return Map.of(Job.ATTENUATOR, DeviceOutputs.numbered(1, spec.channels()));
  }

  @Override
  public Attenuator openAttenuator(MiniCircuitsSpec spec, Connections connections) {
    return new MiniCircuitsAttenuator(spec, connections.network());
  }

  @Override
  public void emulate(MiniCircuitsSpec spec, Emulation emulation) {
    MiniCircuitsEmulator attenuator = new MiniCircuitsEmulator(spec);
    emulation.plugIn(attenuator);
    attenuator.listenToLevels(emulation::setLevel);
  }

  @Override
  public Starter starter() {
    return Starter.withoutRelays().with(HOST, "attenuator.example");
  }

  private static String host(Setting value) {
    if (!value.text().matches("[\\w.-]+|[0-9A-Fa-f]*(:[0-9A-Fa-f]*){2,7}")) {
      throw value.mustBe("a host name or an IP address, without a port");
    }
    return value.text();
  }

  private static Key<Double> decibels(String name, String description, double min, double max) {
    return Key.of(name, description, value -> decibels(value, min, max))
        .withSchema("type", "number")
        .withSchema("minimum", min)
        .withSchema("maximum", max);
  }

  private static double decibels(Setting value, double min, double max) {
    double db = value.number();
    double hundredths = db * 100;
    if (!(db >= min && db <= max) || Math.abs(hundredths - Math.rint(hundredths)) > 1e-9) {
      throw value.mustBe(
          "from "
              + Numbers.brief(min)
              + " to "
              + Numbers.brief(max)
              + " dB, with at most two decimals");
    }
    return db;
  }
}
