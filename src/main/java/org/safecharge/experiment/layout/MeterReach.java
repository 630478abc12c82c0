package org.safecharge.experiment.layout;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;

/** Where the meter may be sent: within an area, and clear of every keep-out disc. */
public final class MeterReach {
  /** A place this near a direction counts as lying in it. */
  public static final double AHEAD_DEG = 20;

  /** So that a hand that misses its spot is still outside the disc. */
  private static final double CLEARANCE_M = 0.008;

  /** A TX91501 stops radiating when something comes within about 17 cm. */
  private static final double MIN_DISTANCE_M = 0.2;

  /** Spots are whole centimetres, as a tape measure has them. */
  private static final double SPOTS_PER_M = 100;

  private static final double MAX_SHIFT_M = MIN_DISTANCE_M + 0.05;
  private static final int MAX_PUSHES = 6;
  private static final double MAX_FRONT_DISTANCE_M = 2;
  private static final double FRONT_STEP_M = 0.1;

  private final List<Charger> chargers;
  private final @Nullable Area area;
  private final @Nullable Workspace workspace;
  private final Set<Point> outOfReach = new LinkedHashSet<>();

  /**
   * @param area null for no bounds
   */
  public MeterReach(Bench bench, @Nullable Area area) {
    this(bench, area, null);
  }

  /**
   * @param workspace null when a person carries the meter
   */
  public MeterReach(Bench bench, @Nullable Area area, @Nullable Workspace workspace) {
    this.workspace = workspace;
    this.chargers = bench.chargers();
    this.area = area;
  }

  /** Whether a point lies outside every keep-out disc, with room for a hand's error. */
  public boolean isClear(Point point) {
    return chargers.stream().allMatch(one -> one.position().distanceTo(point) >= clearM(one));
  }

  /** The least distance from a charger that is clear of its keep-out disc. */
  public static double clearM(Charger charger) {
    double keepOutM = charger.model().keepOutM();
    return keepOutM > 0 ? keepOutM + CLEARANCE_M : 0;
  }

  /** The first clear distance in one direction from a charger, from {@code fromM} outwards. */
  public OptionalDouble clearDistanceM(Charger charger, double offAxisDeg, double fromM) {
    return outwards(Math.max(fromM, clearM(charger) + ChargerModel.TOUCH_M))
        .filter(distanceM -> isClear(charger.pointAt(distanceM, offAxisDeg)))
        .findFirst();
  }

  private static DoubleStream outwards(double startM) {
    return DoubleStream.iterate(
        startM,
        distanceM -> distanceM <= startM + MAX_FRONT_DISTANCE_M,
        distanceM -> distanceM + FRONT_STEP_M);
  }

  /** The point itself, or one close by that the meter may go to. */
  public Optional<Point> near(Point wanted) {
    Optional<Point> byHand = nearByHand(wanted);
    if (workspace == null || byHand.isEmpty() || workspace.allows(byHand.get())) {
      return byHand;
    }
    outOfReach.add(byHand.get());
    return workspace.nearest(
        byHand.get(), MAX_SHIFT_M, point -> nearByHand(point).filter(point::equals).isPresent());
  }

  /** The places asked for so far that a person could have gone to, but the positioner cannot. */
  public Set<Point> outOfReach() {
    return Collections.unmodifiableSet(outOfReach);
  }

  private Optional<Point> nearByHand(Point wanted) {
    Point point = rounded(wanted);
    for (int push = 0; push < MAX_PUSHES; push++) {
      Point at = point;
      Optional<Charger> blocking =
          chargers.stream().filter(one -> one.position().distanceTo(at) < radiusM(one)).findFirst();
      if (blocking.isEmpty()) {
        return Optional.of(point).filter(found -> found.distanceTo(wanted) <= MAX_SHIFT_M);
      }
      Charger charger = blocking.get();
      double outM = radiusM(charger) + (push + 1) * 0.3 / SPOTS_PER_M;
      point = rounded(charger.pointAt(outM, charger.offAxisDeg(point)));
    }
    return Optional.empty();
  }

  /** The nearest place in one direction from a charger, from {@code fromM} outwards. */
  public Optional<Point> around(Charger charger, double offAxisDeg, double fromM) {
    return outwards(Math.max(fromM, radiusM(charger)))
        .mapToObj(distanceM -> near(charger.pointAt(distanceM, offAxisDeg)))
        .flatMap(Optional::stream)
        .filter(
            point ->
                Math.abs(Math.IEEEremainder(charger.offAxisDeg(point) - offAxisDeg, 360))
                    <= AHEAD_DEG)
        .findFirst();
  }

  private static double radiusM(Charger charger) {
    return Math.max(MIN_DISTANCE_M, clearM(charger));
  }

  private Point rounded(Point point) {
    return area == null
        ? new Point(rounded(point.x()), rounded(point.y()))
        : new Point(
            Math.max(area.minX(), Math.min(area.maxX(), rounded(point.x()))),
            Math.max(area.minY(), Math.min(area.maxY(), rounded(point.y()))));
  }

  private static double rounded(double metres) {
    return Math.rint(metres * SPOTS_PER_M) / SPOTS_PER_M + 0.0;
  }
}
