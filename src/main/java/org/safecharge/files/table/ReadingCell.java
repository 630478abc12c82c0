package org.safecharge.files.table;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Spelling;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Censoring;

/**
 * What someone wrote down from an instrument.
 *
 * @param value NaN for a mark, such as OL, that gives no number
 */
public record ReadingCell(double value, Censoring censoring) {
  private static final Pattern NOTHING =
      Pattern.compile("(?i)|[-–—?]|n/?a|nan|null|none|missing|#[a-z/0]+[!?]?");
  private static final Pattern OVER =
      Pattern.compile(
          "(?i)[o0]\\.?l\\.?|-ol-|o/?r|ovl|ovr|ovf|over([ _-]?(range|load|flow|limit))?|hi|high|max|sat(urated)?|\\+?(inf|infinity|∞)|>+");
  private static final Pattern UNDER =
      Pattern.compile("(?i)u/?r|under([ _-]?range)?|lo|-(inf|infinity|∞)|<+");

  /**
   * A spreadsheet shows hashes for a number too long for its column, and some meters show dashes.
   */
  private static final Pattern EITHER = Pattern.compile("(?i)out[ _-]of[ _-]range|oor|#{2,}|-{2,}");

  private static final Pattern BOUND = Pattern.compile("(?:([>≥])|[<≤])=?\\s*(.+)|(.+)\\+");

  public static boolean isMark(String text) {
    return OVER.matcher(text).matches()
        || UNDER.matcher(text).matches()
        || EITHER.matcher(text).matches();
  }

  /** Null where there is no reading. */
  public static @Nullable ReadingCell read(
      TableRow row, int index, String title, Numerals numerals, ColumnUnit unit) {
    String text = row.cell(index);
    if (Quantities.isShortDecimal(text)) {
      return new ReadingCell(number(row, index, title, text, numerals, unit), Censoring.EXACT);
    }
    if (NOTHING.matcher(text).matches()) {
      return null;
    }
    if (isMark(text)) {
      return new ReadingCell(
          Double.NaN,
          OVER.matcher(text).matches()
              ? Censoring.AT_LEAST
              : UNDER.matcher(text).matches() ? Censoring.AT_MOST : Censoring.UNKNOWN);
    }
    Matcher bound = BOUND.matcher(text);
    if (!bound.matches()) {
      return new ReadingCell(number(row, index, title, text, numerals, unit), Censoring.EXACT);
    }
    return new ReadingCell(
        number(
            row,
            index,
            title,
            Objects.requireNonNullElse(bound.group(2), bound.group(3)),
            numerals,
            unit),
        bound.group(1) != null || bound.group(3) != null ? Censoring.AT_LEAST : Censoring.AT_MOST);
  }

  /** As an instrument that saturates at {@code ceiling} meant it. */
  public ReadingCell under(@Nullable Double ceiling) {
    if (ceiling == null) {
      return this;
    }
    if (censoring == Censoring.AT_LEAST && Double.isNaN(value)) {
      return new ReadingCell(ceiling, censoring);
    }
    // A ceiling given in another unit than the readings may differ from them in its last digit.
    return censoring == Censoring.EXACT && value >= ceiling * (1 - 1e-9)
        ? new ReadingCell(value, Censoring.AT_LEAST)
        : this;
  }

  private static double number(
      TableRow row, int index, String title, String digits, Numerals numerals, ColumnUnit unit) {
    return row.parse(
        index,
        title,
        text -> {
          double value = unit.convert(numerals.read(digits, row.place()));
          if (value < 0) {
            throw new BadInputException(
                Spelling.quote(text)
                    + " is negative, which no reading in this unit can be; if it is in dBm, say so in the title");
          }
          return value;
        });
  }
}
