package org.safecharge.exposure;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Numbers;

/** The wording and JSON fields that say whether a certificate is a proof or a statistical bound. */
public final class SurveyedBound {
  /**
   * The chance that a normal value is under its mean plus three standard deviations. A bound is
   * widened in order to keep this confidence, not to raise it.
   */
  public static final double CONFIDENCE = 0.9987;

  private SurveyedBound() {}

  /** The JSON field {@code statistical}, and with a survey {@code confidence}. */
  public static Map<String, Object> fields(Bench bench) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("statistical", bench.hasSurvey());
    if (bench.hasSurvey()) {
      fields.put("confidence", CONFIDENCE);
    }
    return fields;
  }

  /** Ends a claim such as "at most 95 µW/cm²". */
  public static String qualifier(boolean statistical) {
    return statistical
        ? "by a statistical bound (" + percent() + " at each place)"
        : "under the model";
  }

  /** Explains the bound of a bench that has a survey. */
  public static String explanation(Bench bench) {
    double deviations =
        bench.chargers().stream()
            .map(Charger::survey)
            .filter(Objects::nonNull)
            .mapToDouble(FieldSurvey::deviations)
            .min()
            .orElseThrow();
    return "This bound is statistical, not a proof: the survey's mean plus "
        + Numbers.brief(deviations)
        + " standard deviations, for a confidence of "
        + percent()
        + " at each place, not at all places at once. It holds for the room as it stood.";
  }

  private static String percent() {
    return Numbers.brief(100 * CONFIDENCE) + "%";
  }
}
