package org.safecharge.experiment.step;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.layout.MeterReach;
import org.safecharge.experiment.layout.Workspace;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/** The points of a sweep: the grid in the order that a person would walk it, and then the peaks. */
final class SweepRoute {
  /** Nobody can hold a probe more exactly. */
  private static final double SAME_PLACE_M = 0.01;

  private static final int RIM_DIRECTIONS = 120;

  /**
   * Rounding must not pick a flat beam's edge, where a real beam has half the field of its axis.
   */
  private static final double CLEARLY_HOTTER = 1 + 1e-6;

  /**
   * How far from a predicted peak beyond a positioner's reach another place may stand in for it.
   */
  private static final double MAX_PEAK_SHIFT_M = 0.25;

  /** More than any clearance that a bench would state. */
  private static final double MAX_SHIFT_M = 1;

  private final SweepStep step;
  private final @Nullable Workspace workspace;
  private final List<Point> obstructed = new ArrayList<>();
  private final Bench bench;
  private final List<SweepPoint> points = new ArrayList<>();

  /**
   * @param workspace null when a person carries the meter
   */
  SweepRoute(SweepStep step, Bench bench, @Nullable Workspace workspace) {
    this.workspace = workspace;
    this.step = step;
    this.bench = bench;
  }

  /**
   * @param failedEarlier where the trial that this one repeats read too much
   */
  RunEvent.SweepBegan plan(
      Levels levels, List<Point> failedEarlier, double uncertainty, @Nullable Double benchHeightM) {
    addGrid();
    int onGrid = points.size();
    Stream.concat(failedEarlier.stream(), Exposure.hotSpots(bench, levels, step.peaks()).stream())
        .flatMap(peak -> reachable(peak, levels).stream())
        .forEach(
            peak ->
                addOffGrid(
                    peak, isExcluded(peak) ? SweepPoint.Role.EXCLUDED : SweepPoint.Role.PEAK));
    step.excluded().forEach(point -> addOffGrid(point, SweepPoint.Role.EXCLUDED));
    if (workspace != null) {
      avoidEquipment(workspace);
    }
    int layers = Math.max(1, step.heightsM().size());
    return new RunEvent.SweepBegan(
        points.stream().flatMap(this::atEachHeight).toList(),
        uncertainty,
        layers * (points.size() - onGrid),
        benchHeightM);
  }

  private Stream<SweepPoint> atEachHeight(SweepPoint place) {
    return step.heightsM().isEmpty()
        ? Stream.of(place)
        : step.heightsM().stream()
            .map(heightM -> new SweepPoint(place.point(), place.role(), null, heightM));
  }

  /**
   * Swaps each place where equipment stands for the nearest free one. A grid point beyond the ends
   * of the axes stays, and so is a hole in the sweep.
   */
  private void avoidEquipment(Workspace space) {
    int planned = points.size();
    for (int i = 0; i < planned; i++) {
      SweepPoint place = points.get(i);
      Point wanted = place.point();
      if (place.role() == SweepPoint.Role.EXCLUDED
          || space.reaches(wanted)
          || (place.role() == SweepPoint.Role.GRID && !space.spans(wanted))) {
        continue;
      }
      Optional<Point> beside =
          space.nearest(
              wanted,
              space.spans(wanted) ? MAX_SHIFT_M : MAX_PEAK_SHIFT_M,
              point -> !isExcluded(point));
      if (beside.isPresent()) {
        obstructed.add(wanted);
        points.set(i, new SweepPoint(wanted, SweepPoint.Role.EXCLUDED, null));
        addOffGrid(beside.get(), SweepPoint.Role.PEAK);
      }
    }
  }

  /** The places of the planned route that another stands in for. */
  List<Point> obstructed() {
    return obstructed;
  }

  /**
   * The place of a peak that the planned route leaves out. One within a keep-out radius counts as
   * lying on the rim, which is where it would be read.
   */
  Optional<Point> leftOut(Point peak, Levels levels) {
    if (!isExcluded(peak) || isRead(peak)) {
      return Optional.empty();
    }
    Point place = isKeptOut(peak) ? reachable(peak, levels).orElse(peak) : peak;
    return isRead(place) ? Optional.empty() : Optional.of(place);
  }

  private boolean isRead(Point place) {
    return points.stream()
        .anyMatch(
            point ->
                point.role() != SweepPoint.Role.EXCLUDED
                    && point.point().distanceTo(place) <= SAME_PLACE_M);
  }

  private boolean isExcluded(Point point) {
    return isKeptOut(point)
        || step.excluded().stream()
            .anyMatch(excluded -> excluded.distanceTo(point) <= SAME_PLACE_M);
  }

  /** Row by row, turning at each end. */
  private void addGrid() {
    Area area = step.area();
    for (int row = 0; row < step.rows(); row++) {
      for (int i = 0; i < step.columns(); i++) {
        int column = row % 2 == 0 ? i : step.columns() - 1 - i;
        Point point =
            new Point(
                between(area.minX(), area.maxX(), column, step.columns()),
                between(area.minY(), area.maxY(), row, step.rows()));
        points.add(
            new SweepPoint(
                point, isExcluded(point) ? SweepPoint.Role.EXCLUDED : SweepPoint.Role.GRID, null));
      }
    }
  }

  /** An excluded neighbour does not stand in for a peak, since nobody reads it. */
  private void addOffGrid(Point point, SweepPoint.Role role) {
    boolean excluded = role == SweepPoint.Role.EXCLUDED;
    if (points.stream()
        .noneMatch(
            other ->
                (other.role() == SweepPoint.Role.EXCLUDED) == excluded
                    && other.point().distanceTo(point) <= SAME_PLACE_M)) {
      points.add(new SweepPoint(point, role, null));
    }
  }

  /** The peak itself, or for one within a keep-out radius, the hottest point of that rim. */
  private Optional<Point> reachable(Point peak, Levels levels) {
    if (bench.hasSurvey()) {
      return new MeterReach(bench, null).near(peak);
    }
    if (!isKeptOut(peak)) {
      return Optional.of(peak);
    }
    return bench.chargers().stream()
        .filter(charger -> keepsOut(charger, peak))
        .flatMap(SweepRoute::rim)
        .filter(point -> !isKeptOut(point))
        .reduce(
            (best, next) ->
                bench.emr(levels, next) > bench.emr(levels, best) * CLEARLY_HOTTER ? next : best);
  }

  /** From the heading outwards, so that the axis wins where a model's beam is flat. */
  private static Stream<Point> rim(Charger charger) {
    return IntStream.range(0, RIM_DIRECTIONS)
        .map(i -> i % 2 == 0 ? i / 2 : -(i + 1) / 2)
        .mapToObj(
            i ->
                charger.pointAt(
                    charger.model().keepOutM() + SAME_PLACE_M / 10, 360.0 * i / RIM_DIRECTIONS))
        .map(point -> new Point(toNanometre(point.x()), toNanometre(point.y())));
  }

  private boolean isKeptOut(Point point) {
    return bench.chargers().stream().anyMatch(charger -> keepsOut(charger, point));
  }

  private static boolean keepsOut(Charger charger, Point point) {
    return charger.position().distanceTo(point) < charger.model().keepOutM() - ChargerModel.TOUCH_M;
  }

  /** Rounded to a nanometre, so that 0.9 is written as 0.9 and falls on a charger that is there. */
  private static double between(double from, double to, int index, int count) {
    double fraction = count == 1 ? 0.5 : (double) index / (count - 1);
    return toNanometre(from + fraction * (to - from));
  }

  private static double toNanometre(double metres) {
    return Math.rint(metres * 1e9) / 1e9 + 0.0;
  }
}
