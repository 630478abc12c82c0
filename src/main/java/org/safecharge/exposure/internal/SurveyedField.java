package org.safecharge.exposure.internal;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Point;

/**
 * Searches the surveyed bound, outside the keep-out discs, by branch and bound over a quadtree.
 *
 * <p>The bound is convex in the chargers' powers, and those are linear along each side of a grid
 * cell, so within any part of a cell it is highest at a corner. Larger squares have a looser
 * ceiling, which tightens as their parts become known. That saves work and changes no answer.
 */
public final class SurveyedField implements EmrField {
  /** An eighth of the shortest ripple, which then loses under a tenth of its height in between. */
  private static final double STEP_M = 0.02;

  private static final double TOLERANCE = 1e-5;
  private static final double COARSE_PEAK_TOLERANCE = 3e-3;
  private static final double MIN_SIDE_M = 1e-6;
  private static final double TILE_M = 0.32;

  /** A run certifies many states of one bench, and the grid is nearly all of the work. */
  private static volatile SoftReference<@Nullable SurveyedField> latest = new SoftReference<>(null);

  private final List<Charger> chargers;
  private final double emrPerPower;
  private final SurveyGrid grid;
  private final Square root;
  private final double peakTolerance;

  private SurveyedField(Bench bench, double stepM, double peakTolerance) {
    this.peakTolerance = peakTolerance;
    chargers = bench.chargers();
    emrPerPower = bench.emrPerPower();
    grid = new SurveyGrid(chargers, stepM);
    Area area =
        Area.around(chargers.stream().map(Charger::position).toList())
            .grownBy(
                chargers.stream().mapToDouble(c -> c.model().rangeM()).max().orElseThrow() + stepM);
    long cells = (long) Math.ceil(Math.max(area.widthM(), area.heightM()) / stepM) + 1;
    root =
        new Square(
            (long) Math.floor(area.minX() / stepM),
            (long) Math.floor(area.minY() / stepM),
            2 * Long.highestOneBit(cells),
            chargers);
  }

  public static SurveyedField of(Bench bench) {
    SurveyedField field = latest.get();
    if (field == null
        || field.emrPerPower != bench.emrPerPower()
        || !field.chargers.equals(bench.chargers())) {
      field = new SurveyedField(bench, STEP_M, TOLERANCE);
      latest = new SoftReference<>(field);
    }
    return field;
  }

  /** A quicker one that is good enough to choose spots by, but not to certify with. */
  public static SurveyedField coarse(Bench bench) {
    return new SurveyedField(bench, 2 * STEP_M, COARSE_PEAK_TOLERANCE);
  }

  @Override
  public int size() {
    return chargers.size();
  }

  public synchronized Powers at(Point point) {
    return grid.at(point.x(), point.y());
  }

  @Override
  public SparseRow tangentAt(double x, double y, double[] levels, double factor) {
    Powers powers = at(new Point(x, y));
    double margin = powers.margin(levels);
    double[] slopes = new double[levels.length];
    for (int i = 0; i < slopes.length; i++) {
      double share = margin > 0 ? levels[i] * powers.margins[i] / margin : 0;
      slopes[i] = factor * (powers.expected[i] + share * powers.margins[i]);
    }
    return SparseRow.of(slopes);
  }

  @Override
  public synchronized FieldAtLevels.Bracket peak(double[] levels, double limitEmr) {
    if (Arrays.stream(levels).allMatch(level -> level == 0)) {
      return new FieldAtLevels.Bracket(new Spot(0, 0, 0), 0);
    }
    PeakSearch peakSearch = new PeakSearch(levels, 0, peakTolerance);
    for (Charger charger : chargers) {
      Point front = charger.pointAt(charger.model().keepOutM() + MIN_SIDE_M, 0);
      peakSearch.offer(front.x(), front.y(), grid.at(front.x(), front.y()), chargers);
    }
    peakSearch.search(root);
    if (peakSearch.best.emr() <= limitEmr && peakSearch.ceilingEmr() > limitEmr) {
      PeakSearch decider = new PeakSearch(levels, limitEmr, 0);
      decider.search(root);
      return new FieldAtLevels.Bracket(
          peakSearch.best, Math.min(peakSearch.ceilingEmr(), decider.ceilingEmr()));
    }
    return new FieldAtLevels.Bracket(peakSearch.best, peakSearch.ceilingEmr());
  }

  @Override
  public List<FieldAtLevels.Excess> above(double[] levels, double thresholdEmr, BitSet around) {
    return above(levels, thresholdEmr, TILE_M, 10 * TOLERANCE);
  }

  /**
   * The worst place of each tile that may be over the threshold.
   *
   * @param tolerance how near, as a fraction, that place is to its tile's peak
   */
  public synchronized List<FieldAtLevels.Excess> above(
      double[] levels, double thresholdEmr, double tileM, double tolerance) {
    List<FieldAtLevels.Excess> found = new ArrayList<>();
    collect(root, levels, thresholdEmr, tileM, tolerance, found);
    return found;
  }

  /** Up to {@code count} places where the bound is highest, at least {@code apartM} apart. */
  public List<Point> hotSpots(double[] levels, int count, double apartM) {
    double peakEmr = peak(levels, Double.POSITIVE_INFINITY).best().emr();
    List<Point> found = new ArrayList<>();
    if (peakEmr > 0) {
      above(levels, peakEmr / 2, apartM, 1e-3).stream()
          .map(FieldAtLevels.Excess::best)
          .sorted(Comparator.comparingDouble(Spot::emr).reversed())
          .map(Spot::point)
          .forEachOrdered(
              point -> {
                if (found.size() < count
                    && found.stream().allMatch(other -> other.distanceTo(point) >= apartM)) {
                  found.add(point);
                }
              });
    }
    return List.copyOf(found);
  }

  private void collect(
      Square square,
      double[] levels,
      double thresholdEmr,
      double tileM,
      double tolerance,
      List<FieldAtLevels.Excess> found) {
    if (emrPerPower * square.ceiling.bound(levels) <= thresholdEmr) {
      return;
    }
    if (square.cells > 1 && square.cells * grid.stepM > tileM * (1 + 1e-9)) {
      square.parts().forEach(part -> collect(part, levels, thresholdEmr, tileM, tolerance, found));
      square.tighten();
      return;
    }
    PeakSearch peakSearch = new PeakSearch(levels, thresholdEmr, tolerance);
    peakSearch.search(square);
    if (peakSearch.ceilingEmr() > thresholdEmr) {
      int[] active =
          IntStream.range(0, levels.length)
              .filter(i -> levels[i] > 0 && square.isInRangeOf(chargers.get(i)))
              .toArray();
      found.add(new FieldAtLevels.Excess(peakSearch.best, peakSearch.ceilingEmr(), active));
    }
  }

  private static boolean isKeptOut(double x, double y, Charger charger) {
    double dx = x - charger.position().x();
    double dy = y - charger.position().y();
    return dx * dx + dy * dy < charger.model().keepOutM() * charger.model().keepOutM();
  }

  private static boolean isKeptOut(double x, double y, double sideM, List<Charger> discs) {
    for (Charger disc : discs) {
      if (isKeptOut(x, y, disc)
          && isKeptOut(x + sideM, y, disc)
          && isKeptOut(x, y + sideM, disc)
          && isKeptOut(x + sideM, y + sideM, disc)) {
        return true;
      }
    }
    return false;
  }

  /** A square of whole grid cells. One that lies within a keep-out disc has a ceiling of 0. */
  private final class Square {
    final long column;
    final long row;
    final long cells;
    final Powers ceiling;

    /** The chargers whose keep-out discs may overlap it. */
    final List<Charger> discs = new ArrayList<>(0);

    private final List<Square> parts = new ArrayList<>(0);

    Square(long column, long row, long cells, List<Charger> outerDiscs) {
      this.column = column;
      this.row = row;
      this.cells = cells;
      for (Charger charger : outerDiscs) {
        if (gapM(charger) < charger.model().keepOutM()) {
          discs.add(charger);
        }
      }
      if (isKeptOut(column * grid.stepM, row * grid.stepM, cells * grid.stepM, discs)) {
        ceiling = new Powers(size());
      } else if (cells == 1) {
        ceiling = new Powers(size());
        Arrays.stream(corners()).forEach(ceiling::raiseTo);
      } else {
        ceiling = grid.within(centre().x(), centre().y(), radiusM());
      }
    }

    List<Square> parts() {
      if (parts.isEmpty()) {
        long half = cells / 2;
        for (int part = 0; part < 4; part++) {
          parts.add(new Square(column + part % 2 * half, row + part / 2 * half, half, discs));
        }
      }
      return parts;
    }

    void tighten() {
      ceiling.clear();
      parts.forEach(part -> ceiling.raiseTo(part.ceiling));
    }

    Powers[] corners() {
      return new Powers[] {
        grid.node(column, row),
        grid.node(column + 1, row),
        grid.node(column, row + 1),
        grid.node(column + 1, row + 1)
      };
    }

    boolean isInRangeOf(Charger charger) {
      return gapM(charger) <= charger.model().rangeM() + 2 * grid.stepM;
    }

    private double gapM(Charger charger) {
      return charger.position().distanceTo(centre()) - radiusM();
    }

    private Point centre() {
      return new Point((column + cells / 2.0) * grid.stepM, (row + cells / 2.0) * grid.stepM);
    }

    private double radiusM() {
      return cells * grid.stepM * Math.sqrt(0.5) * (1 + 1e-9);
    }
  }

  /** One depth-first search for the highest bound over a floor. */
  private final class PeakSearch {
    private final double[] levels;
    private final double floorEmr;
    private final double tolerance;
    private Spot best = new Spot(0, 0, 0);

    /** The highest ceiling of the slivers, on rims, that were too small to split. */
    private double unsettledEmr;

    PeakSearch(double[] levels, double floorEmr, double tolerance) {
      this.levels = levels;
      this.floorEmr = floorEmr;
      this.tolerance = tolerance;
    }

    /** Nothing that has been searched is above this. */
    double ceilingEmr() {
      return Math.max(unsettledEmr, settledEmr());
    }

    private double settledEmr() {
      return best.emr() > floorEmr ? best.emr() * (1 + tolerance) : floorEmr;
    }

    void search(Square square) {
      if (emrPerPower * square.ceiling.bound(levels) <= settledEmr()) {
        return;
      }
      if (square.cells > 1) {
        square.parts().forEach(this::search);
        square.tighten();
      } else {
        double stepM = grid.stepM;
        search(square.column * stepM, square.row * stepM, stepM, square.corners(), square.discs);
      }
    }

    /** A cell or a part of one. Only a rim that cuts off its highest corner makes it split. */
    private void search(double x, double y, double sideM, Powers[] corners, List<Charger> discs) {
      double highestEmr = 0;
      for (Powers corner : corners) {
        highestEmr = Math.max(highestEmr, emrPerPower * corner.bound(levels));
      }
      if (highestEmr <= settledEmr() || isKeptOut(x, y, sideM, discs)) {
        return;
      }
      for (int i = 0; i < 4; i++) {
        offer(x + i % 2 * sideM, y + (i < 2 ? 0 : sideM), corners[i], discs);
      }
      if (highestEmr <= settledEmr()) {
        return;
      }
      if (sideM < MIN_SIDE_M) {
        unsettledEmr = Math.max(unsettledEmr, highestEmr);
        return;
      }
      Powers south = corners[0].towards(corners[1], 0.5);
      Powers north = corners[2].towards(corners[3], 0.5);
      Powers west = corners[0].towards(corners[2], 0.5);
      Powers east = corners[1].towards(corners[3], 0.5);
      Powers middle = south.towards(north, 0.5);
      double halfM = sideM / 2;
      search(x, y, halfM, new Powers[] {corners[0], south, west, middle}, discs);
      search(x + halfM, y, halfM, new Powers[] {south, corners[1], middle, east}, discs);
      search(x, y + halfM, halfM, new Powers[] {west, middle, corners[2], north}, discs);
      search(x + halfM, y + halfM, halfM, new Powers[] {middle, east, north, corners[3]}, discs);
    }

    void offer(double x, double y, Powers powers, List<Charger> discs) {
      double emr = emrPerPower * powers.bound(levels);
      if (emr > best.emr() && !isKeptOut(x, y, 0, discs)) {
        best = new Spot(x, y, emr);
      }
    }
  }
}
