package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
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
 * @param worstAverage null unless some place was read within range at each of several heights
 */
public record HeightProfile(List<Layer> layers, @Nullable Average worstAverage) {
  /** The mean EMR over the heights, at the place where that mean is highest. */
  public record Average(double emr, double x, double y) {}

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
    return new HeightProfile(layers, worstAverage(byHeight.values()));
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

  /** Null unless some place was read within range in each of several layers. */
  public static @Nullable Average worstAverage(Collection<List<SweepPoint>> layers) {
    Map<Point, DoubleSummaryStatistics> places = new LinkedHashMap<>();
    for (List<SweepPoint> layer : layers) {
      Map<Point, Double> emrs = new LinkedHashMap<>();
      for (SweepPoint point : layer) {
        if (point.emr() != null && point.emr().boundedAbove()) {
          // Adding zero makes -0 and 0 one place.
          Point place = new Point(point.point().x() + 0.0, point.point().y() + 0.0);
          emrs.merge(place, point.emr().value(), Math::max);
        }
      }
      emrs.forEach(
          (place, emr) ->
              places.computeIfAbsent(place, key -> new DoubleSummaryStatistics()).accept(emr));
    }
    return places.entrySet().stream()
        .filter(place -> layers.size() > 1 && place.getValue().getCount() == layers.size())
        .map(
            place ->
                new Average(place.getValue().getAverage(), place.getKey().x(), place.getKey().y()))
        .max(Comparator.comparingDouble(Average::emr))
        .orElse(null);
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
    if (worstAverage != null) {
      sentences.add(
          String.format(
              "The average over the heights is %s µW/cm² at the worst place, %s m. The verdict rests on the peak.",
              Numbers.brief(worstAverage.emr()), new Point(worstAverage.x(), worstAverage.y())));
    }
    return sentences;
  }
}
