package org.safecharge.daemon.run;

import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Censoring;
import org.safecharge.model.Units;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;

/** Reads what an operator types. */
final class AnswerText {
  private static final Pattern READING =
      Pattern.compile("([<>]?)\\s*([-−+]?)(\\d+(?:[.,]\\d+)?|[.,]\\d+)\\s*(\\D.*)");
  private static final Pattern THOUSANDS_OR_DECIMAL = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

  private AnswerText() {}

  static Answer parse(Prompt prompt, String typed, @Nullable Double antennaGainDbi) {
    String text = typed.strip();
    if (text.equalsIgnoreCase("skip")) {
      return new Answer.Skip();
    }
    if (text.equalsIgnoreCase("redo")) {
      return new Answer.Redo();
    }
    if (prompt instanceof Prompt.TypeReading) {
      return reading(text, antennaGainDbi);
    }
    if (text.isEmpty() || text.equalsIgnoreCase("done")) {
      return new Answer.Done();
    }
    throw new BadInputException("answer with done (or just Enter), skip or redo");
  }

  /** The unit is required: handheld meters show several, and they differ by powers of ten. */
  static Answer reading(String text, @Nullable Double antennaGainDbi) {
    Matcher match = READING.matcher(text);
    if (match.matches() && THOUSANDS_OR_DECIMAL.matcher(match.group(3)).matches()) {
      throw new BadInputException(
          match.group(3) + " can be read in two ways; use a decimal point, and no thousands mark");
    }
    OptionalDouble emr = match.matches() ? toEmr(match, antennaGainDbi) : OptionalDouble.empty();
    if (emr.isEmpty() || !Double.isFinite(emr.getAsDouble())) {
      throw new BadInputException(
          "type the reading with its unit, such as 61.2 uW/cm2, 15 V/m or, for over range, >180 uW/cm2");
    }
    Censoring censoring =
        switch (match.group(1)) {
          case ">" -> Censoring.AT_LEAST;
          case "<" -> Censoring.AT_MOST;
          default -> Censoring.EXACT;
        };
    return new Answer.Value(emr.getAsDouble(), censoring);
  }

  private static OptionalDouble toEmr(Matcher reading, @Nullable Double antennaGainDbi) {
    boolean negative = reading.group(2).equals("-") || reading.group(2).equals("−");
    double value = (negative ? -1 : 1) * Double.parseDouble(reading.group(3).replace(',', '.'));
    String unit = reading.group(4);
    // Only decibels can be negative, and a bare mW is likelier to be a density cut short than a
    // power.
    if (!unit.strip().equalsIgnoreCase("dBm")) {
      return negative ? OptionalDouble.empty() : Units.toEmr(value, unit);
    }
    if (antennaGainDbi == null) {
      throw new BadInputException(
          "dBm is power at an antenna; to use it, give this meter an antennaGain in the bench file");
    }
    return OptionalDouble.of(
        Units.emrFromAntenna(Units.toPowerMw(value, unit).orElseThrow(), antennaGainDbi));
  }
}
