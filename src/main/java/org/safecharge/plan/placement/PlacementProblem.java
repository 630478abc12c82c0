package org.safecharge.plan.placement;

import java.util.List;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;

/**
 * The problem of placing up to {@code count} identical chargers, all at full level, for the most
 * utility.
 *
 * @param bench the limit, nodes and meters, with no chargers yet
 * @param minSpacingM the least distance between two chargers
 */
public record PlacementProblem(
    Bench bench,
    ChargerModel model,
    int count,
    Area area,
    List<Exclusion> exclude,
    double minSpacingM) {
  public static final int MOST_CHARGERS = 1000;

  public PlacementProblem {
    if (!bench.chargers().isEmpty()) {
      throw new IllegalArgumentException("the bench of a placement must have no chargers yet");
    }
    if (count < 1 || count > MOST_CHARGERS) {
      throw new IllegalArgumentException(
          "count must be from 1 to " + MOST_CHARGERS + ", but is " + count);
    }
    if (!(minSpacingM >= 0)) {
      throw new IllegalArgumentException("minSpacing must be 0 or more, but is " + minSpacingM);
    }
    exclude = List.copyOf(exclude);
  }

  /** Whether the point is in the area and in no exclusion. */
  public boolean allows(Point point) {
    for (Exclusion exclusion : exclude) {
      if (exclusion.contains(point)) {
        return false;
      }
    }
    return area.contains(point);
  }
}
