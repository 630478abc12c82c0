package org.safecharge.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.Bench;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/** Formats values and phrases for the report. */
final class Wording {
  static final String NONE = "–";
  static final String EMR_UNIT = "µW/cm²";

  private Wording() {}

  static String emr(double value) {
    return Numbers.brief(value) + "\u00a0" + EMR_UNIT;
  }

  static String place(Point point) {
    return (point + " m").replace(' ', '\u00a0');
  }

  static String reading(Observation observed) {
    return switch (observed.censoring()) {
      case EXACT -> Numbers.brief(observed.value());
      case AT_MOST -> "≤\u00a0" + Numbers.brief(observed.value());
      case AT_LEAST ->
          observed.value() == 0 ? "over range" : "≥\u00a0" + Numbers.brief(observed.value());
      case UNKNOWN -> "out of range";
    };
  }

  /**
   * With the ambient field, so that it compares with readings; rounded up, so that it stays a
   * bound.
   */
  static String provenPeak(Certificate certificate) {
    double upper = certificate.peak().upper() + certificate.limit().ambientEmr();
    if (!Double.isFinite(upper)) {
      return Numbers.brief(upper);
    }
    BigDecimal withoutNoise = BigDecimal.valueOf(upper).round(new MathContext(14));
    return Numbers.brief(
        withoutNoise.round(new MathContext(4, RoundingMode.CEILING)).doubleValue());
  }

  /** How far a prediction was off, as a share of what was measured. */
  static String error(double predicted, double measured) {
    return measured > 0
        ? String.format(Locale.ROOT, "%+.1f%%", 100 * (predicted - measured) / measured)
            .replace('-', '−')
        : NONE;
  }

  /** Qualifies a claim about the whole floor. Empty, or with a space in front. */
  static String outsideKeepOut(Bench bench) {
    return bench.hasKeepOut() ? " outside the keep-out discs" : "";
  }

  /** The heading over what these trials' certificates say. */
  static String claimHeading(List<Trial> trials) {
    if (trials.stream().anyMatch(trial -> !trial.events().contradictions().isEmpty())) {
      return "Certified, but contradicted by a reading";
    }
    return isSurveyed(trials) ? "Statistical bound from the survey" : "Proven under the model";
  }

  static boolean isSurveyed(List<Trial> trials) {
    return trials.stream().anyMatch(trial -> trial.safetyModel().hasSurvey());
  }

  /** What a certificate says of the floor, without a capital or a full stop. */
  static String claim(Bench model, Certificate certificate) {
    return (model.hasSurvey()
            ? "the bound" + outsideKeepOut(model) + " is at most "
            : "no point of the plane" + outsideKeepOut(model) + " exceeds ")
        + provenPeak(certificate)
        + "\u00a0"
        + EMR_UNIT;
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String excess(RunEvent.LimitExceeded excess) {
    return "Meter "
        + excess.meterId()
        + (excess.overRange() ? " read at least " : " read ")
        + emr(excess.emr())
        + (excess.position() == null ? "" : " at " + place(excess.position()))
        + ", over the limit, which tripped the bench.";
  }

  static String time(Instant instant) {
    return DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
        .withZone(ZoneOffset.UTC)
        .format(instant);
  }
}
