package org.safecharge.experiment.layout;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.model.Node;
import org.safecharge.model.Point;

/** Where a positioner may take its probe, and by which route. */
public final class Workspace {
  private static final double TOLERANCE_M = 1e-6;
  private static final double STEPS_PER_M = 100;
  private static final int DIRECTIONS = 36;

  private final Area reach;
  private final Point start;
  private final List<Disc> equipment;
  private final List<Disc> keepOuts;

  /**
   * @param start near where the machine homes
   * @param clearanceM from each charger, node and other meter
   */
  public Workspace(Bench bench, String meterId, Area reach, Point start, double clearanceM) {
    this.reach = reach;
    this.start =
        new Point(
            Math.max(reach.minX(), Math.min(reach.maxX(), start.x())),
            Math.max(reach.minY(), Math.min(reach.maxY(), start.y())));
    equipment =
        Stream.of(
                bench.chargers().stream().map(Charger::position),
                bench.nodes().stream().map(Node::position),
                bench.meters().stream()
                    .filter(meter -> !meter.id().equals(meterId))
                    .map(Meter::position))
            .flatMap(places -> places)
            .map(place -> new Disc(place, clearanceM))
            .toList();
    keepOuts =
        bench.chargers().stream()
            .map(charger -> new Disc(charger.position(), charger.model().keepOutM()))
            .toList();
  }

  /** Whether the axes go that far, whatever may stand there. */
  public boolean spans(Point point) {
    return reach.grownBy(TOLERANCE_M).contains(point);
  }

  /** The probe never stops in a keep-out disc, since that charger may be the next to come on. */
  public boolean allows(Point point) {
    return spans(point) && isOutside(equipment, point) && isOutside(keepOuts, point);
  }

  /** Whether it is allowed, and not walled in by equipment either. */
  public boolean reaches(Point point) {
    return allows(point) && route(start, point, Levels.off(keepOuts.size())).isPresent();
  }

  /** The nearest place that it reaches and that suits: the point, or else a whole centimetre. */
  public Optional<Point> nearest(Point wanted, double maxShiftM, Predicate<Point> suits) {
    if (suits.test(wanted) && reaches(wanted)) {
      return Optional.of(wanted);
    }
    for (int step = 1; step <= maxShiftM * STEPS_PER_M; step++) {
      for (int i = 0; i < DIRECTIONS; i++) {
        Point point = rounded(wanted.moved(step / STEPS_PER_M, 360.0 * i / DIRECTIONS));
        if (allows(point) && suits.test(point) && reaches(point)) {
          return Optional.of(point);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * The corners of a shortest route, ending in {@code to}. It avoids the equipment, and the
   * keep-out discs of the chargers that are on.
   */
  public Optional<List<Point>> route(Point from, Point to, Levels levels) {
    List<Disc> discs = new ArrayList<>();
    for (Disc disc : equipment) {
      // Homing may end too near something. The probe then leaves without coming any nearer.
      discs.add(
          disc.contains(from) ? new Disc(disc.centre(), disc.centre().distanceTo(from)) : disc);
    }
    IntStream.range(0, levels.size())
        .filter(i -> levels.get(i) > 0)
        .forEach(i -> discs.add(keepOuts.get(i)));
    if (isClear(discs, from, to)) {
      return Optional.of(List.of(to));
    }
    List<Point> corners =
        Stream.concat(Stream.of(to), discs.stream().flatMap(Disc::corners))
            .filter(corner -> spans(corner) && isOutside(discs, corner))
            .toList();
    return search(discs, corners, from, to);
  }

  private record Leg(Point end, double lengthM, @Nullable Leg before) {}

  /** A* over the straight lines between corners. */
  private static Optional<List<Point>> search(
      List<Disc> discs, List<Point> corners, Point from, Point to) {
    Map<Point, Double> shortestM = new HashMap<>(Map.of(from, 0.0));
    Queue<Leg> open =
        new PriorityQueue<>(
            Comparator.comparingDouble((Leg leg) -> leg.lengthM() + leg.end().distanceTo(to)));
    open.add(new Leg(from, 0, null));
    while (!open.isEmpty()) {
      Leg leg = open.remove();
      if (leg.end().equals(to)) {
        Deque<Point> route = new ArrayDeque<>();
        for (Leg back = leg; back.before() != null; back = back.before()) {
          route.addFirst(back.end());
        }
        return Optional.of(List.copyOf(route));
      }
      if (leg.lengthM() > shortestM.getOrDefault(leg.end(), 0.0)) {
        continue;
      }
      for (Point corner : corners) {
        double lengthM = leg.lengthM() + leg.end().distanceTo(corner);
        if (lengthM < shortestM.getOrDefault(corner, Double.MAX_VALUE) - TOLERANCE_M
            && isClear(discs, leg.end(), corner)) {
          shortestM.put(corner, lengthM);
          open.add(new Leg(corner, lengthM, leg));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isClear(List<Disc> discs, Point from, Point to) {
    return discs.stream().noneMatch(disc -> disc.blocks(from, to));
  }

  private static boolean isOutside(List<Disc> discs, Point point) {
    return discs.stream().noneMatch(disc -> disc.contains(point));
  }

  private static Point rounded(Point point) {
    return new Point(
        Math.rint(point.x() * STEPS_PER_M) / STEPS_PER_M + 0.0,
        Math.rint(point.y() * STEPS_PER_M) / STEPS_PER_M + 0.0);
  }
}
