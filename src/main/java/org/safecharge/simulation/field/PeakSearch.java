package org.safecharge.simulation.field;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.safecharge.model.Area;
import org.safecharge.model.Charger;
import org.safecharge.model.Point;

/** Samples a field densely and climbs from the best samples. It shares nothing with the prover. */
final class PeakSearch {
  private static final int GRID_STEPS = 40;
  private static final int GRID_STARTS = 12;
  private static final int SPOKES = 12;
  private static final int RINGS = 8;
  private static final int MAX_MOVES = 200;
  private static final double MIN_STEP_M = 1e-6;

  /** Turning by this angle never repeats a direction, so a climb can follow any ridge. */
  private static final double GOLDEN_ANGLE_DEG = 137.507764;

  private record Sample(Point point, double value) {}

  private static final Comparator<Sample> BY_VALUE = Comparator.comparingDouble(Sample::value);

  private final ToDoubleFunction<Point> field;

  PeakSearch(ToDoubleFunction<Point> field) {
    this.field = field;
  }

  Point highestAround(List<Charger> chargers) {
    double reachM = chargers.stream().mapToDouble(PeakSearch::scaleM).max().orElseThrow();
    Area area = Area.around(chargers.stream().map(Charger::position).toList()).grownBy(reachM);
    double cellM = Math.max(area.widthM(), area.heightM()) / GRID_STEPS;
    List<Sample> summits = new ArrayList<>();
    bestOfGrid(area).forEach(start -> summits.add(climb(start, cellM)));
    for (Charger charger : chargers) {
      summits.add(sample(charger.position()));
      summits.add(climb(bestNear(charger), scaleM(charger) / 8));
    }
    return Collections.max(summits, BY_VALUE).point();
  }

  /** The distance over which a charger's own field changes much. */
  private static double scaleM(Charger charger) {
    return charger.model().keepOutM() + charger.model().betaM();
  }

  private List<Sample> bestOfGrid(Area area) {
    List<Sample> samples = new ArrayList<>();
    for (int column = 0; column <= GRID_STEPS; column++) {
      for (int row = 0; row <= GRID_STEPS; row++) {
        double x = area.minX() + area.widthM() * column / GRID_STEPS;
        double y = area.minY() + area.heightM() * row / GRID_STEPS;
        samples.add(sample(new Point(x, y)));
      }
    }
    samples.sort(BY_VALUE.reversed());
    return samples.subList(0, GRID_STARTS);
  }

  private Sample bestNear(Charger charger) {
    List<Sample> samples = new ArrayList<>();
    for (int spoke = 0; spoke < SPOKES; spoke++) {
      double offAxisDeg = 360.0 * spoke / SPOKES;
      samples.add(sample(charger.pointAt(charger.model().keepOutM(), offAxisDeg)));
      for (int ring = 0; ring < RINGS; ring++) {
        samples.add(sample(charger.pointAt(Math.scalb(scaleM(charger), -ring), offAxisDeg)));
      }
    }
    return Collections.max(samples, BY_VALUE);
  }

  private Sample climb(Sample start, double firstStepM) {
    Sample best = start;
    double stepM = firstStepM;
    for (int move = 0; move < MAX_MOVES && stepM > MIN_STEP_M; move++) {
      Sample from = best;
      for (int spoke = 0; spoke < SPOKES; spoke++) {
        double bearingDeg = move * GOLDEN_ANGLE_DEG + 360.0 * spoke / SPOKES;
        Sample next = sample(from.point().moved(stepM, bearingDeg));
        if (next.value() > best.value()) {
          best = next;
        }
      }
      stepM *= best.value() > from.value() ? 1.2 : 0.6;
    }
    return best;
  }

  private Sample sample(Point point) {
    return new Sample(point, field.applyAsDouble(point));
  }
}
