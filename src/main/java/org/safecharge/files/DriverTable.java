package org.safecharge.files;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BridgeSettings;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Numbers;
import org.safecharge.model.internal.UsbIdentity;

/** The table of drivers: the keys that each takes in a bench file, and what its device can do. */
final class DriverTable {
  /** What a charger may ask of a device; {@code key} is the charger's key that asks it. */
  enum Job {
    SWITCH("switch"),
    ATTENUATOR("attenuator");

    final String key;

    Job(String key) {
      this.key = key;
    }
  }

  /** Which outputs a device has for one job. */
  sealed interface Outputs {}

  /**
   * Outputs with the numbers that the device's own protocol gives them.
   *
   * @param firstIsImplied a link that names no channel means the first
   */
  record Numbered(int first, int last, boolean firstIsImplied) implements Outputs {
    static Numbered from(int first, int count) {
      return new Numbered(first, first + count - 1, count == 1);
    }
  }

  /** Each charger gets an output of its own, as with foil. */
  record OnePerCharger() implements Outputs {}

  /**
   * A declared device.
   *
   * @param address what no other device may share, if anything, such as "port /dev/ttyACM0"
   */
  record Device(DeviceSpec spec, Map<Job, Outputs> jobs, @Nullable String address) {}

  private record Driver(Function<Fields, Device> reader, List<String> keys) {}

  private static final int USUAL_CHANNELS = 8;
  private static final int TASMOTA_TIMERS = 8;
  private static final int HEADER_PINS = 28;
  private static final int TELNET_PORT = 23;

  /** The range of the smallest model, so that no level is promised that cannot be had. */
  private static final double LEAST_RANGE_DB = 30;

  private static final Map<String, Driver> BY_NAME =
      Map.of(
          "numato",
          driver(DriverTable::numato, "port", "channels"),
          "lcus",
          driver(DriverTable::lcus, "port", "channels", "readBack"),
          "kmtronic",
          driver(DriverTable::kmtronic, "port", "channels", "readBack"),
          "modbus",
          driver(DriverTable::modbus, "port", "channels", "unit", "baud"),
          "tasmota",
          driver(DriverTable::tasmota, "topic"),
          "gpio",
          driver(DriverTable::gpio, "activeLow"),
          "minicircuits",
          driver(DriverTable::miniCircuits, "host", "port", "channels", "maxDb", "stepDb"),
          "bridge",
          driver(DriverTable::bridge, "port", "activeLow", "attenuators"),
          "manual",
          driver(fields -> manual()));

  private DriverTable() {}

  static Device read(Value declaration) {
    Optional<Value> named = declaration.peek("driver");
    if (named.isEmpty()) {
      throw declaration.error(
          "device "
              + declaration.name()
              + " needs the key \"driver\", but has "
              + declaration.entries().keySet().stream().limit(10).map(Spelling::quote).toList());
    }
    String name = named.get().oneOf("driver", new TreeSet<>(BY_NAME.keySet()));
    Driver driver = Objects.requireNonNull(BY_NAME.get(name));
    return driver
        .reader()
        .apply(declaration.fields("the " + name + " device " + declaration.name(), driver.keys()));
  }

  private static Driver driver(Function<Fields, Device> reader, String... keys) {
    return new Driver(reader, Stream.concat(Stream.of("driver"), Stream.of(keys)).toList());
  }

  private static Device numato(Fields fields) {
    String port = serialPort(fields);
    int channels = whole(fields, "channels", 1, 32, USUAL_CHANNELS);
    return relayBoard(new DeviceSpec.Numato(port, channels), port, Numbered.from(0, channels));
  }

  private static Device lcus(Fields fields) {
    String port = serialPort(fields);
    int channels = whole(fields, "channels", 1, 16, USUAL_CHANNELS);
    boolean readBack = fields.optional("readBack").map(Value::flag).orElse(true);
    return relayBoard(
        new DeviceSpec.Lcus(port, channels, readBack), port, Numbered.from(1, channels));
  }

  private static Device kmtronic(Fields fields) {
    String port = serialPort(fields);
    int channels = whole(fields, "channels", 1, 8, USUAL_CHANNELS);
    boolean readBack = fields.optional("readBack").map(Value::flag).orElse(true);
    return relayBoard(
        new DeviceSpec.Kmtronic(port, channels, readBack), port, Numbered.from(1, channels));
  }

  private static Device modbus(Fields fields) {
    String port = serialPort(fields);
    int channels = whole(fields, "channels", 1, 64, USUAL_CHANNELS);
    int unit = whole(fields, "unit", 1, 255, 1);
    int baud = whole(fields, "baud", 1200, 256_000, 9600);
    return relayBoard(
        new DeviceSpec.Modbus(port, channels, unit, baud), port, Numbered.from(0, channels));
  }

  private static Device tasmota(Fields fields) {
    Value value = fields.required("topic");
    String topic = value.text();
    if (!topic.matches("[^\\s+#\\p{Cntrl}]{1,100}") || topic.matches("(cmnd|stat|tele)?/.*|.*/")) {
      throw value.mustBe("the plug's own Topic setting, such as plug1");
    }
    if (topic.equals("tasmotas") || topic.equals("sonoffs")) {
      throw value.error(topic + " is the group topic, which would switch every plug on the broker");
    }
    return new Device(
        new DeviceSpec.Tasmota(topic),
        Map.of(Job.SWITCH, new Numbered(1, TASMOTA_TIMERS, true)),
        "topic " + topic);
  }

  /** The polarity has no default, because the wrong one turns "off" into "on". */
  private static Device gpio(Fields fields) {
    return new Device(
        new DeviceSpec.Gpio(fields.required("activeLow").flag()),
        Map.of(Job.SWITCH, Numbered.from(0, HEADER_PINS)),
        null);
  }

  private static Device miniCircuits(Fields fields) {
    Value host = fields.required("host");
    if (!host.text().matches("[\\w.-]+|[0-9A-Fa-f]*(:[0-9A-Fa-f]*){2,7}")) {
      throw host.mustBe("a host name or an IP address, without a port");
    }
    int port = whole(fields, "port", 1, 65_535, TELNET_PORT);
    int channels = whole(fields, "channels", 1, 8, 1);
    return new Device(
        new DeviceSpec.MiniCircuits(
            host.text(),
            port,
            channels,
            decibels(fields, "maxDb", 1, 200, LEAST_RANGE_DB),
            decibels(fields, "stepDb", 0.01, 1, 0.25)),
        Map.of(Job.ATTENUATOR, Numbered.from(1, channels)),
        "address " + host.text().toLowerCase(Locale.ROOT) + ":" + port);
  }

  private static Device bridge(Fields fields) {
    String port = serialPort(fields);
    boolean activeLow = fields.optional("activeLow").map(Value::flag).orElse(true);
    List<String> chips = Stream.of(BridgeSettings.Chip.values()).map(Enum::name).toList();
    Optional<BridgeSettings.Chip> chip =
        fields
            .optional("attenuators")
            .map(value -> BridgeSettings.Chip.valueOf(value.oneOf("attenuator chip", chips)));
    Outputs outputs = Numbered.from(0, BridgeSettings.CHANNELS);
    return new Device(
        new DeviceSpec.Bridge(new BridgeSettings(port, activeLow, chip)),
        chip.isPresent()
            ? Map.of(Job.SWITCH, outputs, Job.ATTENUATOR, outputs)
            : Map.of(Job.SWITCH, outputs),
        addressOf(port));
  }

  private static Device manual() {
    return new Device(
        new DeviceSpec.Manual(),
        Map.of(Job.SWITCH, new OnePerCharger(), Job.ATTENUATOR, new OnePerCharger()),
        null);
  }

  private static Device relayBoard(DeviceSpec spec, String port, Numbered relays) {
    return new Device(spec, Map.of(Job.SWITCH, relays), addressOf(port));
  }

  private static String addressOf(String port) {
    return "port " + port.replaceAll("/(\\.?/)+", "/");
  }

  private static String serialPort(Fields fields) {
    Value value = fields.required("port");
    String port = value.text();
    if (port.chars().anyMatch(Character::isISOControl)) {
      throw value.mustBe("a path or a USB identity");
    }
    return UsbIdentity.isOne(port) ? value.as(UsbIdentity::parse).toString() : port;
  }

  private static int whole(Fields fields, String key, int min, int max, int usual) {
    return fields.optional(key).map(value -> value.whole(min, max)).orElse(usual);
  }

  private static double decibels(Fields fields, String key, double min, double max, double usual) {
    double db = fields.optional(key).map(value -> value.as(Quantities::number)).orElse(usual);
    double hundredths = db * 100;
    if (!(db >= min && db <= max) || Math.abs(hundredths - Math.rint(hundredths)) > 1e-9) {
      throw fields
          .required(key)
          .mustBe(
              "from "
                  + Numbers.brief(min)
                  + " to "
                  + Numbers.brief(max)
                  + " dB, with at most two decimals");
    }
    return db;
  }
}
