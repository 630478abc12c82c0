package org.safecharge.exposure;

import java.util.List;
import org.safecharge.exposure.internal.Field;
import org.safecharge.exposure.internal.State;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/**
 * The highest EMR over the whole plane, proven under the model. The same input, the same answer.
 * Inside a keep-out disc the model is capped, so the proof says nothing of the real field there.
 */
public final class Exposure {
  private Exposure() {}

  /** The bounds are a millionth apart, or further if the search runs out of effort. */
  public static Peak peak(Bench bench, Levels levels) {
    return peak(bench, levels, Double.POSITIVE_INFINITY);
  }

  /** Like {@link #peak}, but searches on while the bench's limit lies between the bounds. */
  public static Certificate certify(Bench bench, Levels levels) {
    return new Certificate(levels, bench.limit(), peak(bench, levels, bench.limit().allowedEmr()));
  }

  /** Up to {@code most} distinct local peaks, highest first; none when every charger is off. */
  public static List<Point> hotSpots(Bench bench, Levels levels, int most) {
    levels.requireSize(bench.chargers().size());
    return new HotSpots(bench, levels).highest(most);
  }

  private static Peak peak(Bench bench, Levels levels, double limitEmr) {
    levels.requireSize(bench.chargers().size());
    State.Bracket bracket = Field.of(bench).at(levels.toArray()).peak(limitEmr);
    Point point = bracket.best().point();
    double reached = bench.emr(levels, point);
    return new Peak(reached, Math.max(reached, bracket.ceiling()), point.x(), point.y());
  }
}
