package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/**
 * How a sweep's readings vary with height. The verdict never rests on it.
 *
 * @param layers from the lowest up
 * @param worstPlace where the highest reading is, on the floor plan
 * @param averageEmr the mean over the heights there; null unless each has a reading within range
 */
public record HeightProfile(
    List<Layer> layers, @Nullable Point worstPlace, @Nullable Double averageEmr) {
  /**
   * The points at one height.
   *
   * @param points how many have a reading
   * @param missing how many should have one and do not
   */
  public record Layer(double heightM, int points, int missing, @Nullable SweepPoint highest) {}

  public HeightProfile {
    layers = List.copyOf(layers);
  }

  /** Null for a sweep without heights. */
  static @Nullable HeightProfile of(List<SweepPoint> sweep) {
    Map<Double, List<SweepPoint>> byHeight = new TreeMap<>();
    for (SweepPoint point : sweep) {
      if (point.heightM() != null) {
        byHeight.computeIfAbsent(point.heightM(), height -> new ArrayList<>()).add(point);
      }
    }
    if (byHeight.isEmpty()) {
      return null;
    }
    List<Layer> layers = new ArrayList<>();
    byHeight.forEach((heightM, points) -> layers.add(layer(heightM, points)));
    Point worst = highest(sweep).map(SweepPoint::point).orElse(null);
    return new HeightProfile(
        layers, worst, worst == null ? null : average(byHeight.values(), worst));
  }

  private static Layer layer(double heightM, List<SweepPoint> points) {
    int read = (int) points.stream().filter(point -> point.emr() != null).count();
    int missing =
        (int)
            points.stream()
                .filter(point -> point.emr() == null && point.role() != SweepPoint.Role.EXCLUDED)
                .count();
    return new Layer(heightM, read, missing, highest(points).orElse(null));
  }

  private static @Nullable Double average(Collection<List<SweepPoint>> layers, Point place) {
    double sum = 0;
    for (List<SweepPoint> layer : layers) {
      Observation emr =
          highest(layer.stream().filter(point -> point.point().equals(place)).toList())
              .map(SweepPoint::emr)
              .orElse(null);
      if (emr == null || !emr.boundedAbove()) {
        return null;
      }
      sum += emr.value();
    }
    return sum / layers.size();
  }

  static Optional<SweepPoint> highest(List<SweepPoint> points) {
    return points.stream()
        .filter(point -> point.emr() != null)
        .max(Comparator.comparingDouble(point -> Objects.requireNonNull(point.emr()).value()));
  }

  /** One for each layer, and one for the average. */
  public List<String> sentences() {
    List<String> sentences = new ArrayList<>();
    for (Layer layer : layers) {
      SweepPoint highest = layer.highest();
      String start = "At a height of " + Numbers.toMillimetre(layer.heightM()) + " m, ";
      sentences.add(
          highest == null
              ? start + "no point has a reading."
              : String.format(
                  "%sthe highest of %d readings is %s µW/cm², at %s m.",
                  start,
                  layer.points(),
                  Numbers.brief(Objects.requireNonNull(highest.emr()).value()),
                  highest.point()));
    }
    if (worstPlace != null && layers.size() > 1) {
      sentences.add(
          "At the worst place, "
              + worstPlace
              + " m, "
              + (averageEmr == null
                  ? "some height lacks a usable reading, so there is no average."
                  : "the average over the heights is " + Numbers.brief(averageEmr) + " µW/cm².")
              + " The verdict rests on the peak.");
    }
    return sentences;
  }
}
