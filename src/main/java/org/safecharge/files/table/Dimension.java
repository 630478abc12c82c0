package org.safecharge.files.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import org.safecharge.model.Units;

/** What a column measures, and how its units convert to the ones used everywhere else. */
public enum Dimension {
  LENGTH("m, cm, mm, in or ft"),
  ANGLE("deg or rad"),
  SHARE("% or none"),
  POWER("mW, uW or dBm"),
  EMR("uW/cm2, mW/m2, W/m2 or V/m");

  private static final Pattern DENSITY = Pattern.compile("^(.?w)(c?m2)$");
  private static final Pattern FIELD = Pattern.compile("^((?:db)?[kmu]?[va])m$");

  private final String examples;

  Dimension(String examples) {
    this.examples = examples;
  }

  String examples() {
    return examples;
  }

  public boolean has(String unit) {
    return converter(unit).isPresent();
  }

  static boolean isUnit(String text) {
    return !text.isEmpty() && Arrays.stream(values()).anyMatch(dimension -> dimension.has(text));
  }

  Optional<DoubleUnaryOperator> converter(String unit) {
    String plain = spelling(unit);
    return switch (this) {
      case LENGTH ->
          switch (plain) {
            case "m", "metre", "metres", "meter", "meters" -> dividedBy(1);
            case "cm" -> dividedBy(100);
            case "mm" -> dividedBy(1000);
            case "in", "inch", "inches" -> dividedBy(1 / 0.0254);
            case "ft", "feet" -> dividedBy(1 / 0.3048);
            default -> Optional.empty();
          };
      case ANGLE ->
          switch (plain) {
            case "", "°", "o", "deg", "degree", "degrees" -> dividedBy(1);
            case "rad", "radians" -> Optional.of(Math::toDegrees);
            default -> Optional.empty();
          };
      case SHARE ->
          plain.isEmpty() ? dividedBy(1) : plain.equals("%") ? dividedBy(100) : Optional.empty();
      case POWER ->
          Units.toPowerMw(1, plain).stream().mapToObj(one -> power(plain, one)).findFirst();
      case EMR -> Units.toEmr(1, plain).stream().mapToObj(one -> emr(plain, one)).findFirst();
    };
  }

  // A unit's law and its value at 1 give all other values, without parsing the unit for each cell.
  private static DoubleUnaryOperator power(String unit, double one) {
    return unit.startsWith("db")
        ? decibels(Units.toPowerMw(0, unit).orElseThrow())
        : value -> value * one;
  }

  private static DoubleUnaryOperator emr(String unit, double one) {
    if (unit.startsWith("db")) {
      return decibels(Units.toEmr(0, unit).orElseThrow());
    }
    return unit.contains("w") ? value -> value * one : value -> value * Math.abs(value) * one;
  }

  private static DoubleUnaryOperator decibels(double atZero) {
    return value -> atZero * Math.pow(10, value / 10);
  }

  private static Optional<DoubleUnaryOperator> dividedBy(double divisor) {
    return Optional.of(value -> value / divisor);
  }

  /** Headers write uW/cm2 as uw_cm2 or "uW per cm2" too. */
  private static String spelling(String unit) {
    String plain =
        Normalizer.normalize(unit, Normalizer.Form.NFKC)
            .toLowerCase(Locale.ROOT)
            .replace('μ', 'u')
            .replace("per", "/")
            .replaceAll("[\\s_^()\\[\\]]", "");
    return FIELD.matcher(DENSITY.matcher(plain).replaceAll("$1/$2")).replaceAll("$1/m");
  }
}
