package org.safecharge.simulation.field;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/**
 * Finds the peaks of a field with echoes, between the walls and outside every keep-out disc. It
 * samples the rims and the strong parts of the floor far closer than the 16 cm ripple, and climbs
 * from the best samples. Each charger's power at a sample is kept for the next search.
 */
final class RippleSearch {
  private static final double RIM_STEP_M = 0.02;
  private static final double GRID_STEP_M = 0.04;
  private static final int TILE_STEPS = 5;

  /** Grid steps into a tile. They span half a ripple each way, so not all lie in a trough. */
  private static final int[][] PROBES = {{1, 3}, {2, 1}, {3, 2}};

  /** A tile is sampled in full when a probe reaches this share of the highest sample. */
  private static final double MIN_PROBE_SHARE = 0.45;

  /** The same for a sample to be climbed from. */
  private static final double MIN_START_SHARE = 0.8;

  private static final double MIN_START_SPACING_M = 1.5 * GRID_STEP_M;
  private static final double MIN_CLIMB_STEP_M = 2e-4;
  private static final int MAX_MOVES = 60;
  private static final int SPOKES = 5;

  /** Turning by this angle never repeats a direction, so a climb can follow any ridge. */
  private static final double GOLDEN_ANGLE_DEG = 137.507764;

  private record Sample(Point point, double powerMw) {}

  private static final Comparator<Sample> HIGHEST_FIRST =
      Comparator.comparingDouble(Sample::powerMw).reversed();

  private final TrueField field;
  private final List<Charger> chargers;
  private final Area room;
  private final List<Tile> tiles = new ArrayList<>();
  private @Nullable Patch rims;

  RippleSearch(TrueField field, List<Charger> chargers, Area room) {
    this.field = field;
    this.chargers = chargers;
    this.room = room;
  }

  synchronized List<Point> peakPoints(Levels levels) {
    if (rims == null) {
      rims = new Patch(rimPoints());
      layTiles();
    }
    List<Sample> samples = new ArrayList<>();
    double highestMw = rims.sample(levels, 0, samples);
    for (Tile tile : tiles) {
      if (tile.probes.highestMw(levels) >= MIN_PROBE_SHARE * highestMw) {
        double tileMw = tile.grid().sample(levels, MIN_START_SHARE * highestMw, samples);
        highestMw = Math.max(highestMw, tileMw);
      }
    }
    samples.sort(HIGHEST_FIRST);
    List<Sample> summits = new ArrayList<>(List.of(samples.get(0)));
    for (int i = 0; i < samples.size(); i++) {
      Sample start = samples.get(i);
      if (start.powerMw() > MIN_START_SHARE * highestMw && standsAlone(samples, i)) {
        summits.add(climb(levels, start));
      }
    }
    return summits.stream().sorted(HIGHEST_FIRST).map(Sample::point).toList();
  }

  private static boolean standsAlone(List<Sample> highestFirst, int index) {
    Point point = highestFirst.get(index).point();
    for (int i = index - 1; i >= 0; i--) {
      if (highestFirst.get(i).point().distanceTo(point) < MIN_START_SPACING_M) {
        return false;
      }
    }
    return true;
  }

  private Sample climb(Levels levels, Sample start) {
    Sample best = start;
    double stepM = GRID_STEP_M / 2;
    for (int move = 0; move < MAX_MOVES && stepM > MIN_CLIMB_STEP_M; move++) {
      Sample from = best;
      for (int spoke = 0; spoke < SPOKES; spoke++) {
        double bearingDeg = move * GOLDEN_ANGLE_DEG + 360.0 * spoke / SPOKES;
        Point next = pushedToRim(from.point().moved(stepM, bearingDeg));
        double powerMw = isOpen(next) ? field.powerMw(levels, next) : 0;
        if (powerMw > best.powerMw()) {
          best = new Sample(next, powerMw);
        }
      }
      stepM *= best.powerMw() > from.powerMw() ? 0.85 : 0.4;
    }
    return best;
  }

  /** Lets a climb slide along a rim, where most peaks are. */
  private Point pushedToRim(Point point) {
    for (Charger charger : chargers) {
      if (isInDisc(charger, point)) {
        return onRim(charger, charger.offAxisDeg(point));
      }
    }
    return point;
  }

  /** A hair outside, so that rounding never puts it in the disc. */
  private static Point onRim(Charger charger, double offAxisDeg) {
    return charger.pointAt(charger.model().keepOutM() + 1e-7, offAxisDeg);
  }

  private static boolean isInDisc(Charger charger, Point point) {
    return charger.position().distanceTo(point) < charger.model().keepOutM();
  }

  private boolean isOpen(Point point) {
    for (Charger charger : chargers) {
      if (isInDisc(charger, point)) {
        return false;
      }
    }
    return room.contains(point);
  }

  private List<Point> rimPoints() {
    List<Point> points = new ArrayList<>();
    for (Charger charger : chargers) {
      int count = (int) Math.ceil(2 * Math.PI * charger.model().keepOutM() / RIM_STEP_M);
      for (int i = 0; i < count; i++) {
        points.add(onRim(charger, 360.0 * i / count));
      }
    }
    return points.stream().filter(this::isOpen).toList();
  }

  private void layTiles() {
    double sideM = TILE_STEPS * GRID_STEP_M;
    for (int column = 0; column * sideM <= room.widthM(); column++) {
      for (int row = 0; row * sideM <= room.heightM(); row++) {
        tiles.add(new Tile(new Point(room.minX() + column * sideM, room.minY() + row * sideM)));
      }
    }
  }

  /** A square of the floor, whose full grid is laid only once the field there is strong. */
  private final class Tile {
    private final Point corner;
    private final Patch probes;
    private @Nullable Patch grid;

    Tile(Point corner) {
      this.corner = corner;
      List<Point> points = new ArrayList<>();
      for (int[] steps : PROBES) {
        points.add(at(steps[0], steps[1]));
      }
      probes = new Patch(points);
    }

    Patch grid() {
      if (grid == null) {
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < TILE_STEPS * TILE_STEPS; i++) {
          points.add(at(i / TILE_STEPS, i % TILE_STEPS));
        }
        grid = new Patch(points.stream().filter(RippleSearch.this::isOpen).toList());
      }
      return grid;
    }

    private Point at(int column, int row) {
      return new Point(corner.x() + column * GRID_STEP_M, corner.y() + row * GRID_STEP_M);
    }
  }

  /** Some points, and each charger's power at them. */
  private final class Patch {
    private final List<Point> points;
    private final double[][] powersMw;

    Patch(List<Point> points) {
      this.points = points;
      powersMw = new double[points.size()][chargers.size()];
      for (int i = 0; i < points.size(); i++) {
        for (int charger = 0; charger < chargers.size(); charger++) {
          powersMw[i][charger] = field.chargerPowerMw(charger, points.get(i));
        }
      }
    }

    double highestMw(Levels levels) {
      return sample(levels, Double.POSITIVE_INFINITY, List.of());
    }

    /** Adds the samples of at least {@code minMw}, and returns the highest power of all. */
    double sample(Levels levels, double minMw, List<Sample> samples) {
      double highestMw = 0;
      for (int i = 0; i < powersMw.length; i++) {
        double sumMw = 0;
        for (int charger = 0; charger < chargers.size(); charger++) {
          sumMw += levels.get(charger) * powersMw[i][charger];
        }
        if (sumMw >= minMw) {
          samples.add(new Sample(points.get(i), sumMw));
        }
        highestMw = Math.max(highestMw, sumMw);
      }
      return highestMw;
    }
  }
}
