package org.safecharge.exposure;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.safecharge.exposure.internal.Field;
import org.safecharge.exposure.internal.FieldAtLevels;
import org.safecharge.exposure.internal.Spot;
import org.safecharge.model.Bench;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/** Picks a state's local peaks from the chargers' own positions and the tops of small tiles. */
final class HotSpots {
  private static final double TOLERANCE = 1e-4;
  private static final double TILE_REACHES = 0.25;
  private static final double MIN_SHARE_OF_PEAK = 0.01;
  private static final int PROBES = 16;

  private final FieldAtLevels state;
  private final int chargers;
  private final double spacingM;

  HotSpots(Bench bench, Levels levels) {
    state = Field.of(bench).at(levels.toArray());
    chargers = levels.size();
    spacingM = bench.chargers().stream().mapToDouble(c -> spacingM(c.model())).min().orElse(0);
  }

  /** Peaks nearer each other than this are one: a keep-out plateau, or the width of a summit. */
  private static double spacingM(ChargerModel model) {
    return Math.max(
        2 * Math.min(model.keepOutM(), model.rangeM()),
        Math.min(model.rangeM() / 20, model.betaM() / 2));
  }

  List<Point> highest(int maxCount) {
    Spot peak = state.peak(Double.POSITIVE_INFINITY).best();
    if (maxCount <= 0 || peak.emr() == 0) {
      return List.of();
    }
    BitSet all = new BitSet();
    all.set(0, chargers);
    List<Spot> candidates = new ArrayList<>(state.apexes());
    state
        .above(peak.emr() * MIN_SHARE_OF_PEAK, TOLERANCE, TILE_REACHES, all)
        .forEach(tile -> candidates.add(tile.best()));
    candidates.sort(Comparator.comparingDouble(Spot::emr).reversed());
    List<Point> found = new ArrayList<>(List.of(peak.point()));
    for (int i = 0; i < candidates.size() && found.size() < maxCount; i++) {
      Spot spot = candidates.get(i);
      if (spot.emr() > 0
          && found.stream().allMatch(other -> other.distanceTo(spot.point()) > spacingM)
          && isLocalMaximum(spot)) {
        found.add(spot.point());
      }
    }
    return List.copyOf(found);
  }

  /** The top of a tile may be no more than the place where a slope leaves it. */
  private boolean isLocalMaximum(Spot spot) {
    for (int probe = 0; probe < 2 * PROBES; probe++) {
      Point near = spot.point().moved(spacingM / (probe < PROBES ? 2 : 8), 360.0 * probe / PROBES);
      if (state.spotAt(near.x(), near.y()).emr() > spot.emr() * (1 + 2 * TOLERANCE)) {
        return false;
      }
    }
    return true;
  }
}
