package org.safecharge.hardware.gcode;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.safecharge.hardware.Position;
import org.safecharge.hardware.Travel;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Setting;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.hardware.spi.Starter;
import org.safecharge.model.Area;
import org.safecharge.model.Point;

/** The keys that every G-code positioner has in a bench file. */
public final class TravelKeys {
  private static final double MIN_SPEED_M_PER_S = 0.001;
  private static final double MAX_SPEED_M_PER_S = 2;
  private static final double MAX_CLEARANCE_M = 2;
  private static final Map<String, Object> LENGTH = Map.of("$ref", "#/definitions/length");

  private record Span(double minM, double maxM) {}

  private record Origin(Point point, OptionalDouble heightM, Setting source) {}

  public static final Key<Integer> BAUD =
      Key.whole("baud", "The serial port's speed.", 1200, 2_000_000).orElse(115_200);

  private static final Key<Origin> ORIGIN =
      Key.of("origin", "Where machine zero is on the bench.", TravelKeys::origin)
          .withSchema("type", "object")
          .withSchema("required", List.of("x", "y"))
          .withSchema("properties", new TreeMap<>(Map.of("x", LENGTH, "y", LENGTH, "z", LENGTH)));
  private static final Key<Span> X = span("x", "Its reach along the bench's x axis.");
  private static final Key<Span> Y = span("y", "Its reach along the bench's y axis.");
  private static final Key<Optional<Span>> Z =
      span("z", "Its reach in height above the floor, if its Z axis is used.").optional();
  private static final Key<Double> SPEED =
      Key.of("speed", "In metres a second.", TravelKeys::speed)
          .withSchema("type", "number")
          .withSchema("minimum", MIN_SPEED_M_PER_S)
          .withSchema("maximum", MAX_SPEED_M_PER_S)
          .orElse(0.1);
  private static final Key<Double> CLEARANCE =
      Key.of(
              "clearance",
              "Its least distance from a charger, a node or another meter.",
              TravelKeys::clearance)
          .withSchema("type", List.of("number", "string"))
          .orElse(0.2);

  public static final List<Key<?>> ALL =
      List.of(Key.SERIAL_PORT, BAUD, ORIGIN, X, Y, Z, SPEED, CLEARANCE);

  private TravelKeys() {}

  public static Travel read(Settings settings) {
    Origin origin = settings.get(ORIGIN);
    Span x = settings.get(X);
    Span y = settings.get(Y);
    Optional<Span> z = settings.get(Z);
    if (z.isPresent() != origin.heightM().isPresent()) {
      throw origin
          .source()
          .error(
              "a Z axis needs both z in origin, the probe's height at machine zero, and its reach"
                  + " as z: [lowest, highest]");
    }
    return new Travel(
        new Position(origin.point(), origin.heightM().orElse(0)),
        new Area(x.minM(), x.maxM(), y.minM(), y.maxM()),
        z.map(span -> new Travel.Heights(span.minM(), span.maxM())).orElse(null),
        settings.get(SPEED),
        settings.get(CLEARANCE));
  }

  /** A machine that spans a 2.4 m bench, with its zero at {@code originM} on both axes. */
  public static Starter starter(double originM) {
    return Starter.withoutRelays()
        .onPort("/dev/ttyUSB0")
        .with(ORIGIN, "{x: " + originM + ", y: " + originM + "}")
        .with(X, "[-0.4, 2.8]")
        .with(Y, "[-0.4, 2.8]");
  }

  private static Key<Span> span(String name, String description) {
    return Key.of(name, description, TravelKeys::span)
        .withSchema("type", "array")
        .withSchema("items", LENGTH)
        .withSchema("minItems", 2)
        .withSchema("maxItems", 2);
  }

  private static Span span(Setting value) {
    List<Double> ends = value.items(2).stream().map(Setting::metres).toList();
    if (ends.size() != 2 || ends.get(0) > ends.get(1)) {
      throw value.mustBe("two lengths with the lower first, like [-0.4, 2.8]");
    }
    return new Span(ends.get(0), ends.get(1));
  }

  private static Origin origin(Setting value) {
    Map<String, Setting> axes = value.entries(List.of("x", "y", "z"));
    Setting x = axes.get("x");
    Setting y = axes.get("y");
    Setting z = axes.get("z");
    if (x == null || y == null) {
      throw value.error("origin needs both x and y, like {x: 2.81, y: 2.81}");
    }
    return new Origin(
        new Point(x.metres(), y.metres()),
        z == null ? OptionalDouble.empty() : OptionalDouble.of(z.metres()),
        value);
  }

  private static double speed(Setting value) {
    double speed = value.number();
    if (!(speed >= MIN_SPEED_M_PER_S && speed <= MAX_SPEED_M_PER_S)) {
      throw value.mustBe("from 0.001 to 2 metres a second (a feed of 6000 mm/min is 0.1)");
    }
    return speed;
  }

  private static double clearance(Setting value) {
    double metres = value.metres();
    if (metres < 0 || metres > MAX_CLEARANCE_M) {
      throw value.mustBe("from 0 to 2 metres");
    }
    return metres;
  }
}
