package org.safecharge.experiment.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;

/**
 * What a sweep shows. It speaks of the points that were measured, and of no others.
 *
 * @param highest the point with the highest reading, when there is any
 * @param points how many have a reading
 * @param missing how many should have one and do not
 * @param reasons why it is not a pass, in whole sentences
 * @param heights null for a sweep without heights
 */
public record Judgement(
    Verdict verdict,
    double limitEmr,
    double uncertainty,
    @Nullable SweepPoint highest,
    int points,
    int missing,
    List<Point> excluded,
    List<String> reasons,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable HeightProfile heights) {
  public Judgement {
    excluded = List.copyOf(excluded);
    reasons = List.copyOf(reasons);
  }

  /**
   * Judges the points against the limit.
   *
   * @param uncertainty the fraction by which the true field may exceed a reading
   */
  public static Judgement of(List<SweepPoint> sweep, double limitEmr, double uncertainty) {
    List<Point> excluded = new ArrayList<>();
    SweepPoint highest = null;
    double highestEmr = -1;
    int missing = 0;
    int overRange = 0;
    for (SweepPoint point : sweep) {
      Observation emr = point.emr();
      if (emr == null && point.role() == SweepPoint.Role.EXCLUDED) {
        excluded.add(point.point());
      } else if (emr == null) {
        missing++;
      } else {
        overRange += emr.boundedAbove() ? 0 : 1;
        if (emr.value() > highestEmr) {
          highest = point;
          highestEmr = emr.value();
        }
      }
    }

    List<String> reasons = new ArrayList<>();
    boolean tooHigh = highestEmr * (1 + uncertainty) > limitEmr;
    if (highest != null && tooHigh) {
      String how =
          highestEmr > limitEmr
              ? "is"
              : "may, with the meter's uncertainty of " + Numbers.percent(uncertainty) + ", be";
      reasons.add(
          String.format(
              "%s µW/cm² at %s %s over the limit of %s.",
              Numbers.brief(highestEmr), highest.describePlace(), how, Numbers.brief(limitEmr)));
    }
    if (overRange > 0) {
      reasons.add("The meter was out of range at " + overRange + " of the points.");
    }
    if (missing > 0) {
      reasons.add("There is no reading at " + missing + " of the points.");
    } else if (highest == null) {
      reasons.add("No point was measured.");
    }
    Verdict verdict =
        tooHigh ? Verdict.FAIL : reasons.isEmpty() ? Verdict.PASS : Verdict.INCOMPLETE;
    return new Judgement(
        verdict,
        limitEmr,
        uncertainty,
        highest,
        sweep.size() - missing - excluded.size(),
        missing,
        excluded.stream().distinct().toList(),
        reasons,
        HeightProfile.of(sweep));
  }

  public Judgement noBetterThan(Verdict best, String reason) {
    return new Judgement(
        verdict.worst(best),
        limitEmr,
        uncertainty,
        highest,
        points,
        missing,
        excluded,
        Stream.concat(reasons.stream(), Stream.of(reason)).toList(),
        heights);
  }
}
