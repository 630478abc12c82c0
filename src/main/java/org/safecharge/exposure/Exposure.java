package org.safecharge.exposure;

import java.util.List;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.exposure.internal.FieldAtLevels;
import org.safecharge.exposure.internal.Powers;
import org.safecharge.exposure.internal.SurveyedField;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/**
 * Finds and certifies the highest EMR of a bench at given levels. Results are deterministic.
 *
 * <p>Under sector models it is proven over the plane, with each charger counted as at its keep-out
 * radius inside that, so the proof says nothing of the real field there. Under a survey it is the
 * highest point, outside the keep-out discs, of a statistical bound.
 */
public final class Exposure {
  /** Half a wavelength, by which the peaks of a ripple lie apart. */
  private static final double RIPPLE_M = 0.16;

  private Exposure() {}

  /** The bounds are a millionth apart, or further if the search runs out of effort. */
  public static Peak peak(Bench bench, Levels levels) {
    return peak(bench, levels, Double.POSITIVE_INFINITY);
  }

  /** Like {@link #peak}, but searches on while the bench's limit lies between the bounds. */
  public static Certificate certify(Bench bench, Levels levels) {
    return new Certificate(levels, bench.limit(), peak(bench, levels, bench.limit().allowedEmr()));
  }

  /** Up to {@code maxCount} distinct local peaks, highest first; none when every charger is off. */
  public static List<Point> hotSpots(Bench bench, Levels levels, int maxCount) {
    levels.requireSize(bench.chargers().size());
    return bench.hasSurvey()
        ? SurveyedField.of(bench).hotSpots(levels.toArray(), maxCount, RIPPLE_M)
        : new HotSpots(bench, levels).highest(maxCount);
  }

  /** The EMR at one point. A survey says nothing of use inside a keep-out disc. */
  public static Estimate at(Bench bench, Levels levels, Point point) {
    if (!bench.hasSurvey()) {
      double emr = bench.emr(levels, point);
      return new Estimate(emr, emr);
    }
    levels.requireSize(bench.chargers().size());
    Powers powers = SurveyedField.of(bench).at(point);
    double[] values = levels.toArray();
    return new Estimate(
        bench.emrPerPower() * powers.expected(values), bench.emrPerPower() * powers.bound(values));
  }

  private static Peak peak(Bench bench, Levels levels, double limitEmr) {
    levels.requireSize(bench.chargers().size());
    FieldAtLevels.Bracket bracket = EmrField.of(bench).peak(levels.toArray(), limitEmr);
    Point point = bracket.best().point();
    double reached = bench.hasSurvey() ? bracket.best().emr() : bench.emr(levels, point);
    return new Peak(reached, Math.max(reached, bracket.ceiling()), point.x(), point.y());
  }
}
