package org.safecharge.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Formats numbers for messages and reports, the same in every locale. */
public final class Numbers {
  private static final MathContext FOUR_DIGITS = new MathContext(4);

  private Numbers() {}

  /** Four significant digits, without an exponent or trailing zeros. */
  public static String brief(double value) {
    return Double.isFinite(value)
        ? plain(BigDecimal.valueOf(value).round(FOUR_DIGITS))
        : Double.toString(value);
  }

  /** A length in metres, to three decimals at most. */
  public static String toMillimetre(double metres) {
    return plain(BigDecimal.valueOf(metres).setScale(3, RoundingMode.HALF_UP));
  }

  /** A fraction as a percentage with one decimal. */
  public static String percent(double fraction) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * fraction);
  }

  private static String plain(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }
}
