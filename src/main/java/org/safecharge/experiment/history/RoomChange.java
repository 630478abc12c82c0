package org.safecharge.experiment.history;

import java.util.List;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.safecharge.model.Numbers;

/** Tells whether a room is still as it was surveyed, from new readings at surveyed spots. */
public final class RoomChange {
  private static final double FALSE_ALARM = 1e-3;

  /** A survey's deviations are estimates, and may be this much too small in an unchanged room. */
  private static final double DEVIATION_ALLOWANCE = 1.1;

  private RoomChange() {}

  /**
   * A chi-squared test. Low readings count as much as high ones, since a new echo that cancels the
   * wave at one spot adds to it a few centimetres away.
   */
  public static boolean showsChange(List<SurveyRecord.Check> checks) {
    return !checks.isEmpty()
        && checks.size() * Math.pow(rmsDeviations(checks) / DEVIATION_ALLOWANCE, 2)
            > new ChiSquaredDistribution(checks.size())
                .inverseCumulativeProbability(1 - FALSE_ALARM);
  }

  static double rmsDeviations(List<SurveyRecord.Check> checks) {
    return Math.sqrt(
        checks.stream()
            .flatMapToDouble(check -> check.deviations().stream())
            .map(z -> z * z)
            .average()
            .orElse(0));
  }

  public static String sentence(List<SurveyRecord.Check> checks) {
    if (checks.isEmpty()) {
      return "No spot of the saved survey was read again, so the room may have changed unnoticed.";
    }
    return (showsChange(checks) ? "The room has changed" : "The room shows no change")
        + " since its survey: "
        + checks.size()
        + " readings at surveyed spots missed their predictions by "
        + Numbers.brief(rmsDeviations(checks))
        + " standard deviations (RMS), where about 1 is usual.";
  }
}
