package org.safecharge.files.sweep;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;

/** The points of a sweep at one height, each once. */
public final class SweepLayer {
  /** How near an exclusion must be to the point that it means, which may have been rounded. */
  private static final double SAME_PLACE_M = 0.02;

  /** A peak may lie on a grid point, and is listed beside it. */
  record Key(Point point, boolean peak) {
    static Key of(SweepPoint noted) {
      // Adding zero makes -0 and 0 one place.
      return new Key(
          new Point(noted.point().x() + 0.0, noted.point().y() + 0.0),
          noted.role() == SweepPoint.Role.PEAK);
    }
  }

  private final String name;
  private final @Nullable Double heightM;
  private final Map<Key, SweepPoint> points = new LinkedHashMap<>();
  private double highestEmr = -1;
  private @Nullable String highestColumn;

  SweepLayer(String name, @Nullable Double heightM) {
    this.name = name;
    this.heightM = heightM;
  }

  /** Such as "1.5 m" or "head"; empty where the file gives no height. */
  public String name() {
    return name;
  }

  public @Nullable Double heightM() {
    return heightM;
  }

  /** The title of the column with the highest reading; null for a matrix. */
  public @Nullable String highestColumn() {
    return highestColumn;
  }

  public List<SweepPoint> points() {
    return List.copyOf(points.values());
  }

  List<Point> gridPlaces() {
    return points.keySet().stream().filter(key -> !key.peak()).map(Key::point).toList();
  }

  /** Returns whether the point was there already. */
  boolean add(SweepPoint noted, @Nullable String column) {
    if (noted.emr() != null && noted.emr().value() > highestEmr) {
      highestEmr = noted.emr().value();
      highestColumn = column;
    }
    int before = points.size();
    points.merge(Key.of(noted), noted, SweepLayer::higher);
    return points.size() == before;
  }

  void addGap(Point gap) {
    points.putIfAbsent(new Key(gap, false), new SweepPoint(gap, SweepPoint.Role.GRID, null));
  }

  /** Excuses the nearest point from having a reading. Returns false if it has one. */
  boolean exclude(Point place) {
    Key key =
        points.keySet().stream()
            .filter(other -> other.point().distanceTo(place) <= SAME_PLACE_M)
            .min(Comparator.comparingDouble(other -> other.point().distanceTo(place)))
            .orElse(new Key(place, false));
    SweepPoint there = points.get(key);
    if (there != null && there.emr() != null) {
      return false;
    }
    points.put(key, new SweepPoint(key.point(), SweepPoint.Role.EXCLUDED, null));
    return true;
  }

  static SweepPoint higher(SweepPoint first, SweepPoint second) {
    Observation one = first.emr();
    Observation other = second.emr();
    if (one == null || other == null) {
      return one == null ? second : first;
    }
    return first.withEmr(higher(one, other));
  }

  static Observation higher(Observation one, Observation other) {
    Observation top = other.value() > one.value() ? other : one;
    return one.boundedAbove() && other.boundedAbove()
        ? top
        : new Observation(top.value(), Censoring.AT_LEAST, 1, 0);
  }
}
