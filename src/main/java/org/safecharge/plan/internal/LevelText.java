package org.safecharge.plan.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.safecharge.model.Numbers;

/**
 * Formats a level, rounding down. People copy levels onto the bench, and one rounded up would not
 * be covered by the certificate.
 */
public final class LevelText {
  private static final MathContext DOWNWARD = new MathContext(4, RoundingMode.FLOOR);

  private LevelText() {}

  public static String of(double level) {
    return Numbers.brief(BigDecimal.valueOf(level).round(DOWNWARD).doubleValue());
  }
}
