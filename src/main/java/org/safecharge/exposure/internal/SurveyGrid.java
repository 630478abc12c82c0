package org.safecharge.exposure.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Charger;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Point;
import org.safecharge.model.internal.Kriging;

/**
 * The surveyed bound itself: each charger's estimate is worked out at the nodes of a fine grid, as
 * they are needed, and is interpolated between them. For one thread at a time.
 */
final class SurveyGrid {
  final double stepM;

  private final List<Charger> chargers;
  private final @Nullable Kriging[] estimates;
  private final Map<Node, Powers> nodes = new HashMap<>();

  private record Node(long column, long row) {
    @Override
    public int hashCode() {
      return Long.hashCode(column * 0x9E3779B97F4A7C15L + row);
    }
  }

  SurveyGrid(List<Charger> chargers, double stepM) {
    this.chargers = chargers;
    this.stepM = stepM;
    this.estimates =
        chargers.stream()
            .map(charger -> charger.survey() == null ? null : new Kriging(charger.survey()))
            .toArray(Kriging[]::new);
  }

  Powers at(double x, double y) {
    long column = (long) Math.floor(x / stepM);
    long row = (long) Math.floor(y / stepM);
    double across = x / stepM - column;
    return node(column, row)
        .towards(node(column + 1, row), across)
        .towards(node(column, row + 1).towards(node(column + 1, row + 1), across), y / stepM - row);
  }

  Powers node(long column, long row) {
    return nodes.computeIfAbsent(
        new Node(column, row), node -> within(column * stepM, row * stepM, 0));
  }

  /** At a point, or for a radius over 0, at least what any node within that circle has. */
  Powers within(double x, double y, double radiusM) {
    Powers powers = new Powers(chargers.size());
    Point centre = new Point(x, y);
    // A sector has sharp edges, so a node takes the most that any cell beside it holds.
    double reachM = radiusM + Math.sqrt(2) * stepM;
    for (int i = 0; i < chargers.size(); i++) {
      Charger charger = chargers.get(i);
      FieldSurvey survey = charger.survey();
      Kriging estimate = estimates[i];
      if (survey == null || estimate == null) {
        powers.expected[i] = charger.highestPowerMw(centre, reachM);
      } else if (charger.position().distanceTo(centre) - reachM <= charger.model().rangeM()) {
        Kriging.Normal amplitude =
            radiusM == 0 ? estimate.at(x, y) : estimate.ceiling(x, y, radiusM);
        double mean = amplitude.mean();
        double sd = amplitude.sd();
        double highest = mean + survey.deviations() * sd;
        powers.expected[i] = mean * mean + sd * sd;
        powers.margins[i] = highest * highest - powers.expected[i];
      }
    }
    return powers;
  }
}
