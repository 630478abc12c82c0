package org.safecharge.daemon.run;

import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Censoring;
import org.safecharge.model.Units;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;

/** Reads what an operator types. */
final class AnswerText {
  private static final Pattern READING =
      Pattern.compile("([<>]?)\\s*(\\d+(?:[.,]\\d+)?|[.,]\\d+)\\s*(\\D.*)");
  private static final Pattern THOUSANDS_OR_DECIMAL = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

  private AnswerText() {}

  static Answer parse(Prompt prompt, String typed) {
    String text = typed.strip();
    if (text.equalsIgnoreCase("skip")) {
      return new Answer.Skip();
    }
    if (text.equalsIgnoreCase("redo")) {
      return new Answer.Redo();
    }
    if (prompt instanceof Prompt.TypeReading) {
      return reading(text);
    }
    if (text.isEmpty() || text.equalsIgnoreCase("done")) {
      return new Answer.Done();
    }
    throw new BadInputException("answer with done (or just Enter), skip or redo");
  }

  /** The unit is required: handheld meters show several, and they differ by powers of ten. */
  private static Answer reading(String text) {
    Matcher match = READING.matcher(text);
    if (match.matches() && THOUSANDS_OR_DECIMAL.matcher(match.group(2)).matches()) {
      throw new BadInputException(
          match.group(2) + " can be read in two ways; use a decimal point, and no thousands mark");
    }
    OptionalDouble emr =
        match.matches()
            ? Units.toEmr(Double.parseDouble(match.group(2).replace(',', '.')), match.group(3))
            : OptionalDouble.empty();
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
}
