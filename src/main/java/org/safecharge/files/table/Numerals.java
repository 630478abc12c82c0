package org.safecharge.files.table;

import java.text.Normalizer;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Spelling;
import org.safecharge.model.BadInputException;

/**
 * Reads the numbers of one table. A number such as 1,234 is read as a decimal, and {@link #finish}
 * refuses it unless the other numbers bear that out.
 */
public final class Numerals {
  private static final int MAX_LENGTH = 100;
  private static final Pattern NUMBER =
      Pattern.compile("([-+]?)([.,]?\\d(?:[\\d.,]|[ '’](?=\\d{3}))*)([eE][-+]?\\d+)?\\s*(\\D.*)?");
  private static final Pattern EITHER_WAY = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern WITH_POINT =
      Pattern.compile("(\\d*|[1-9]\\d{0,2}([, '’]\\d{3})+)(\\.\\d*)?");
  private static final Pattern WITH_COMMA =
      Pattern.compile("(\\d*|[1-9]\\d{0,2}([. '’]\\d{3})+)(,\\d*)?");

  /** {@code unit} is empty unless the cell has its own. */
  public record Amount(double value, String unit) {}

  private final TableOptions.@Nullable Decimal stated;
  private final Separator separator;
  private final Set<TableOptions.Decimal> proven = EnumSet.noneOf(TableOptions.Decimal.class);
  private final Map<TableOptions.Decimal, BadInputException> doubts =
      new EnumMap<>(TableOptions.Decimal.class);

  private int points;
  private int commas;
  private @Nullable BadInputException firstComma;

  public Numerals(TableOptions options, Separator separator) {
    this.stated = options.decimal();
    this.separator = separator;
  }

  public static boolean isNumber(String text) {
    Matcher number = NUMBER.matcher(plain(text));
    return text.length() <= MAX_LENGTH && number.matches() && number.group(4) == null;
  }

  public static boolean startsAsNumber(String text) {
    return NUMBER
        .matcher(plain(text.substring(0, Math.min(text.length(), MAX_LENGTH))))
        .lookingAt();
  }

  public Amount read(String text, SourceLocation place) {
    if (stated == null && isPlainDecimal(text)) {
      return new Amount(Double.parseDouble(text), "");
    }
    Matcher number = NUMBER.matcher(plain(text));
    if (text.length() > MAX_LENGTH || !number.matches()) {
      throw new BadInputException(
          text.startsWith("=")
              ? Spelling.quote(text)
                  + " is a formula with no saved value; open the file in a spreadsheet and save it"
              : text.isEmpty() ? "the cell is empty" : Spelling.quote(text) + " is not a number");
    }
    String exponent = Objects.requireNonNullElse(number.group(3), "");
    String digits = number.group(2);
    TableOptions.Decimal mark = mark(digits, !exponent.isEmpty(), place);
    boolean point = mark == TableOptions.Decimal.POINT;
    if (!(point ? WITH_POINT : WITH_COMMA).matcher(digits).matches()) {
      throw new BadInputException(
          Spelling.quote(text) + " is not a number with a decimal " + (point ? "point" : "comma"));
    }
    StringBuilder bare = new StringBuilder(number.group(1));
    for (int i = 0; i < digits.length(); i++) {
      char c = digits.charAt(i);
      if (c == (point ? '.' : ',')) {
        bare.append('.');
      } else if (c >= '0' && c <= '9') {
        bare.append(c);
      }
    }
    return new Amount(
        Double.parseDouble(bare + exponent), Objects.requireNonNullElse(number.group(4), ""));
  }

  /** Call it after the last row. */
  public void finish() {
    doubts.forEach(
        (mark, doubt) -> {
          boolean usual =
              proven.isEmpty()
                  && mark == TableOptions.Decimal.POINT
                  && separator != Separator.SEMICOLON;
          if (!usual && !proven.equals(Set.of(mark))) {
            // One slip of the finger among many decimal points is the cell to mend.
            throw firstComma != null && mark == TableOptions.Decimal.POINT && points > commas
                ? firstComma
                : doubt;
          }
        });
  }

  private TableOptions.Decimal mark(String digits, boolean hasExponent, SourceLocation place) {
    if (stated != null) {
      return stated;
    }
    int last = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
    if (last < 0) {
      return TableOptions.Decimal.POINT;
    }
    boolean repeated = digits.indexOf(digits.charAt(last)) < last;
    TableOptions.Decimal mark =
        (digits.charAt(last) == '.') != repeated
            ? TableOptions.Decimal.POINT
            : TableOptions.Decimal.COMMA;
    if (mark == TableOptions.Decimal.POINT) {
      points++;
    } else if (commas++ == 0) {
      firstComma =
          place.error(
              Spelling.quote(digits)
                  + " has a comma where most numbers have a decimal point; correct it, or give --decimal point or --decimal comma");
    }
    if (hasExponent || !EITHER_WAY.matcher(digits).matches()) {
      proven.add(mark);
    } else if (!doubts.containsKey(mark)) {
      doubts.put(
          mark,
          place.error(
              Spelling.quote(digits)
                  + " could be "
                  + digits.replace(',', '.')
                  + " or "
                  + digits.replaceAll("[.,]", "")
                  + "; say which mark is the decimal one with --decimal point or --decimal comma"));
    }
    return mark;
  }

  /** Nearly every number in a large file is like -12.34, and needs no pattern. */
  private boolean isPlainDecimal(String text) {
    if (!Quantities.isShortDecimal(text)) {
      return false;
    }
    int point = text.indexOf('.');
    if (point >= 0 && text.length() - point == 4 && !text.startsWith("0.")) {
      return doubts.containsKey(TableOptions.Decimal.POINT)
          && proven.contains(TableOptions.Decimal.POINT);
    }
    if (point >= 0) {
      points++;
      proven.add(TableOptions.Decimal.POINT);
    }
    return true;
  }

  private static String plain(String text) {
    // Folding superscripts would turn 10² into 102.
    return text.chars().anyMatch(c -> c >= '\uFF01' && c <= '\uFF5E')
        ? Normalizer.normalize(text, Normalizer.Form.NFKC)
        : text.replace('−', '-').replace('–', '-');
  }
}
