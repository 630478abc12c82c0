package org.safecharge.files.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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

  private static final Pattern DECIBELS = Pattern.compile("db(m?v/m|[mw]/c?m2)");
  private static final Pattern INSIDE_TEXT =
      Pattern.compile(
          "(?iu)(?<![\\p{L}/])((db)?[kmnuµμp]?(w\\s*[/_ ]\\s*c?m\\^?[2²]|v(\\s*[/_]\\s*|[ _]per[ _])m|a/m)|dbm)(?![\\p{L}\\d/])");
  private static final Pattern UNRELATED =
      Pattern.compile(
          "m?g|(milli)?gauss|[mun]?t|(micro)?tesla|[°o]?[cf]|deg[cf]|k|%rh|[hk]?pa|m?bar|[mun]?s|sec|min|h|[kmg]?hz|m?[va]|m/s|km/h|lu?x");

  /** Units written out or in Cyrillic, as pairs of a pattern and its symbol. */
  private static final List<Map.Entry<Pattern, String>> SYMBOLS =
      Stream.of(
              "micro|mikro|мк=u",
              "milli=m",
              "centi|zenti|с(?=м)=c",
              "watts?|вт=w",
              "volts?|в=v",
              "met(er|re|ro)s?|м=m",
              "per|pro=/",
              "(?:square|sq\\.?)(c?m)=$12",
              "(?<=m)(squared|sq\\.?)=2",
              "дб=db",
              "^(grad|grados|graus|gradi|degr[eé]s|degs|град)$=deg")
          .map(
              pair ->
                  Map.entry(
                      Pattern.compile(pair.substring(0, pair.lastIndexOf('='))),
                      pair.substring(pair.lastIndexOf('=') + 1)))
          .toList();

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

  /** Whether it is a unit of EMR or power. "AM" is more often a time of day than A/m. */
  public static boolean isReadingUnit(String text) {
    return !text.equalsIgnoreCase("am") && (EMR.has(text) || POWER.has(text));
  }

  /** The first unit of EMR, or dBm, among other words. */
  public static Optional<MatchResult> findReadingUnit(String text) {
    return INSIDE_TEXT
        .matcher(text)
        .results()
        .filter(unit -> isReadingUnit(unit.group()))
        .findFirst();
  }

  /** Whether it measures something that has no bearing on EMR, such as a mains magnetic field. */
  static boolean isUnrelated(String unit) {
    return UNRELATED.matcher(spelling(unit)).matches();
  }

  public static boolean isUnit(String text) {
    return !text.isEmpty() && Arrays.stream(values()).anyMatch(dimension -> dimension.has(text));
  }

  public Optional<DoubleUnaryOperator> converter(String unit) {
    String plain = spelling(unit);
    return switch (this) {
      case LENGTH ->
          switch (plain) {
            case "m" -> dividedBy(1);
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
      case EMR ->
          DECIBELS.matcher(plain).matches()
              ? Optional.of(decibels(emrAtZeroDb(plain)))
              : Units.toEmr(1, plain).stream().mapToObj(one -> emr(plain, one)).findFirst();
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

  private static double emrAtZeroDb(String unit) {
    return Units.toEmr(1, unit.substring("db".length()).replaceFirst("^m/", "mw/")).orElseThrow();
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
            .replaceAll("[\\s_^()\\[\\]]", "");
    for (Map.Entry<Pattern, String> symbol : SYMBOLS) {
      plain = symbol.getKey().matcher(plain).replaceAll(symbol.getValue());
    }
    return FIELD.matcher(DENSITY.matcher(plain).replaceAll("$1/$2")).replaceAll("$1/m");
  }
}
