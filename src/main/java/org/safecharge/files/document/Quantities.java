package org.safecharge.files.document;

import java.time.Duration;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Units;

/**
 * Numbers with units, as files and command lines spell them. Every method throws {@link
 * BadInputException}.
 */
public final class Quantities {
  /** In µW/cm² at 915 MHz. */
  private static final SortedMap<String, Double> RULES =
      Collections.unmodifiableSortedMap(
          new TreeMap<>(
              Map.of(
                  "fcc-general",
                  610.0,
                  "fcc-occupational",
                  3050.0,
                  "icnirp-public",
                  457.5,
                  "gb8702-public",
                  40.0)));

  private static final Map<String, Double> UNITS_PER_METRE =
      Map.of("m", 1.0, "cm", 100.0, "mm", 1000.0);
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(?:\\d+(?:_\\d{3})*\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?\\.?(nan|inf|infinity)");
  private static final int MAX_TEXT_LENGTH = 100;
  private static final Duration MAX_DURATION = Duration.ofDays(365);

  private record Quantity(double value, String unit) {}

  private Quantities() {}

  /** A limit in µW/cm², from a number, a value with its unit or the name of an exposure rule. */
  public static double limitEmr(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-');
    Double rule = RULES.get(name);
    if (rule != null) {
      return rule;
    }
    if (!name.isEmpty()
        && Character.isLetter(name.charAt(0))
        && !NOT_FINITE.matcher(name).matches()) {
      throw refusal(
          text,
          "is neither a number nor a known exposure rule" + Spelling.suggest(name, RULES.keySet()));
    }
    double emr = emr(text);
    if (emr <= 0) {
      throw refusal(text, "is not greater than 0");
    }
    return emr;
  }

  /** A time such as 500ms, 5s, 2 min or 1h. A bare number is seconds. */
  public static Duration duration(String text) {
    Quantity time = split(text);
    double seconds =
        time.value()
            * switch (time.unit().toLowerCase(Locale.ROOT)) {
              case "ms", "msec", "millisecond", "milliseconds" -> 1e-3;
              case "", "s", "sec", "secs", "second", "seconds" -> 1;
              case "m", "min", "mins", "minute", "minutes" -> 60;
              case "h", "hr", "hour", "hours" -> 3600;
              case "d", "day", "days" -> 86_400;
              default -> throw refusal(text, "is not a time; write one like 500ms, 5s, 2min or 1h");
            };
    if (seconds < 0 || seconds > MAX_DURATION.toSeconds()) {
      throw refusal(text, "is not a time from 0 to a year");
    }
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }

  public static double emr(String text) {
    Quantity emr = split(text);
    if (emr.unit().isEmpty()) {
      return emr.value();
    }
    return finite(
        text,
        Units.toEmr(emr.value(), emr.unit())
            .orElseThrow(
                () ->
                    refusal(text, "has no EMR unit; use uW/cm2, mW/cm2, W/m2, mW/m2, V/m or A/m")));
  }

  public static double powerMw(String text) {
    Quantity power = split(text);
    return finite(
        text,
        Units.toPowerMw(power.value(), power.unit().isEmpty() ? "mW" : power.unit())
            .orElseThrow(() -> refusal(text, "has no unit of power; use mW, uW or dBm")));
  }

  public static double number(String text) {
    return inUnit(text, Map.of(), "is not a plain number");
  }

  public static double metres(String text) {
    return inUnit(text, UNITS_PER_METRE, "is not a length in m, cm or mm");
  }

  public static double degrees(String text) {
    return inUnit(
        text, Map.of("°", 1.0, "º", 1.0, "deg", 1.0, "degrees", 1.0), "is not an angle in degrees");
  }

  public static double fraction(String text) {
    return inUnit(text, Map.of("%", 100.0), "is not a fraction like 0.05 or 5%");
  }

  /** The fraction by which a true value may exceed a reading, from 0.02, 2% or 1 dB. */
  public static double uncertainty(String text) {
    String unsigned = text.strip().replaceFirst("^(±|\\+/?-)\\s*", "");
    Quantity spread = split(unsigned);
    if (spread.unit().equalsIgnoreCase("dB")) {
      return finite(text, Math.pow(10, spread.value() / 10) - 1);
    }
    if (spread.unit().isEmpty() && spread.value() >= 1) {
      throw refusal(text, "could be a percentage or decibels; add % or dB");
    }
    return fraction(unsigned);
  }

  private static double inUnit(String text, Map<String, Double> divisors, String complaint) {
    Quantity quantity = split(text);
    if (quantity.unit().isEmpty()) {
      return quantity.value();
    }
    Double divisor = divisors.get(quantity.unit().toLowerCase(Locale.ROOT));
    if (divisor == null) {
      throw refusal(text, complaint);
    }
    return quantity.value() / divisor;
  }

  /** Nearly every number in a large file is like -12.345, and needs no pattern. */
  public static boolean isShortDecimal(String text) {
    int digits = 0;
    int points = 0;
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c != '.' || ++points > 1) {
        return false;
      }
    }
    return digits > 0 && digits < MAX_TEXT_LENGTH;
  }

  private static Quantity split(String text) {
    if (isShortDecimal(text)) {
      return new Quantity(Double.parseDouble(text), "");
    }
    String plain = Document.withPlainSpaces(text).strip().replace('−', '-').replace('–', '-');
    Matcher number = NUMBER.matcher(plain);
    if (plain.length() > MAX_TEXT_LENGTH || !number.lookingAt()) {
      throw refusal(
          text, NOT_FINITE.matcher(plain).matches() ? "is not a finite number" : "is not a number");
    }
    String unit = plain.substring(number.end()).strip();
    if (unit.startsWith(",")) {
      throw refusal(text, "has a comma; write decimals with a point, and no thousands separator");
    }
    return new Quantity(finite(text, Double.parseDouble(number.group().replace("_", ""))), unit);
  }

  private static double finite(String text, double value) {
    if (!Double.isFinite(value)) {
      throw refusal(text, "is too large");
    }
    return value;
  }

  private static BadInputException refusal(String text, String complaint) {
    return new BadInputException(Spelling.quote(text) + " " + complaint);
  }
}
