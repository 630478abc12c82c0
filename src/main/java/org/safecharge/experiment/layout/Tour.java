package org.safecharge.experiment.layout;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.safecharge.model.Point;

/** Orders stops so that the way through them is short. */
public final class Tour {
  /** Shortening takes cubic time at worst, and a grid this large is already in a good order. */
  private static final int MAX_STOPS = 500;

  private static final double MIN_SAVING_M = 1e-6;

  private Tour() {}

  /** Always on to the nearest stop that is left. */
  public static <T> List<T> nearestFirst(List<T> stops, Function<T, Point> place, Point from) {
    List<T> left = new ArrayList<>(stops);
    List<T> ordered = new ArrayList<>();
    while (!left.isEmpty()) {
      Point here = ordered.isEmpty() ? from : place.apply(ordered.get(ordered.size() - 1));
      T nearest =
          Collections.min(
              left, Comparator.comparingDouble(stop -> place.apply(stop).distanceTo(here)));
      left.remove(nearest);
      ordered.add(nearest);
    }
    return ordered;
  }

  /** {@link #nearestFirst}, and then 2-opt: any stretch is reversed if that saves distance. */
  public static <T> List<T> shortened(List<T> stops, Function<T, Point> place, Point from) {
    if (stops.size() > MAX_STOPS) {
      return stops;
    }
    List<T> tour = nearestFirst(stops, place, from);
    boolean improved = true;
    while (improved) {
      improved = false;
      for (int i = 0; i < tour.size(); i++) {
        Point before = i == 0 ? from : place.apply(tour.get(i - 1));
        for (int j = i + 1; j < tour.size(); j++) {
          Point first = place.apply(tour.get(i));
          Point last = place.apply(tour.get(j));
          double savingM = before.distanceTo(first) - before.distanceTo(last);
          if (j + 1 < tour.size()) {
            Point after = place.apply(tour.get(j + 1));
            savingM += last.distanceTo(after) - first.distanceTo(after);
          }
          if (savingM > MIN_SAVING_M) {
            Collections.reverse(tour.subList(i, j + 1));
            improved = true;
          }
        }
      }
    }
    return tour;
  }
}
