package org.safecharge.experiment.measure;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.layout.Tour;
import org.safecharge.model.Point;

/** Which points of a sweep are still to be read, and in what order. */
public final class SweepOrder {
  private SweepOrder() {}

  /** Indexes into {@code points}. A person takes them as listed, and a machine by a short tour. */
  public static List<Integer> of(List<SweepPoint> points, Instruments instruments) {
    List<Integer> todo =
        IntStream.range(0, points.size())
            .filter(
                i ->
                    points.get(i).emr() == null
                        && points.get(i).role() != SweepPoint.Role.EXCLUDED
                        && isInReach(points.get(i), instruments))
            .boxed()
            .toList();
    if (instruments.workspace().isEmpty() || todo.isEmpty()) {
      return todo;
    }
    Map<Point, List<Integer>> byPlace = new LinkedHashMap<>();
    todo.forEach(
        i -> byPlace.computeIfAbsent(points.get(i).point(), place -> new ArrayList<>()).add(i));
    Point from =
        Objects.requireNonNullElse(instruments.meterPosition(), points.get(todo.get(0)).point());
    List<Integer> ordered = new ArrayList<>();
    boolean downwards = false;
    for (Map.Entry<Point, List<Integer>> place :
        Tour.shortened(List.copyOf(byPlace.entrySet()), Map.Entry::getKey, from)) {
      if (downwards) {
        Collections.reverse(place.getValue());
      }
      ordered.addAll(place.getValue());
      downwards = !downwards;
    }
    if (instruments.lacksZAxis()) {
      // Layer by layer, so that a person sets each height once.
      ordered.sort(
          Comparator.comparingDouble(
              i -> Objects.requireNonNullElse(points.get(i).heightM(), 0.0)));
    }
    return ordered;
  }

  public static boolean isInReach(SweepPoint point, Instruments instruments) {
    return instruments.reachesHeight(point.heightM())
        && instruments.workspace().map(space -> space.allows(point.point())).orElse(true);
  }
}
