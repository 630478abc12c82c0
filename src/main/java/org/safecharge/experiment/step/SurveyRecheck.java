package org.safecharge.experiment.step;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.experiment.layout.MeterReach;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/** Chooses the few spots of a saved survey that are read again, to see if the room has changed. */
final class SurveyRecheck {
  private static final int SPOTS = 10;

  /** A newcomer's echo is strongest near it, so the spots are spread over the room. */
  private static final double APART_M = 0.3;

  private SurveyRecheck() {}

  /** The surveyed spots at which the bound is highest, each with the chargers read there before. */
  static List<SurveyRecord.Stop> stops(Bench model, List<Integer> chargers, int maxReadings) {
    Map<Point, Set<Integer>> readAt = new LinkedHashMap<>();
    Levels off = Levels.off(model.chargers().size());
    Levels all = off;
    for (int index : chargers) {
      all = all.with(index, 1);
      for (FieldSurvey.Spot spot :
          Objects.requireNonNull(model.chargers().get(index).survey()).spots()) {
        readAt.computeIfAbsent(spot.point(), point -> new TreeSet<>()).add(index);
      }
    }
    Map<Point, Double> bounds = new HashMap<>();
    for (Point point : readAt.keySet()) {
      bounds.put(point, Exposure.at(model, all, point).bound());
    }
    List<Map.Entry<Point, Set<Integer>>> highestFirst = new ArrayList<>(readAt.entrySet());
    highestFirst.sort(Comparator.comparingDouble(spot -> -bounds.getOrDefault(spot.getKey(), 0.0)));
    MeterReach reach = new MeterReach(model, null);
    List<SurveyRecord.Stop> stops = new ArrayList<>();
    for (Map.Entry<Point, Set<Integer>> spot : highestFirst) {
      Point point = spot.getKey();
      if (stops.size() < SPOTS
          && reach.isClear(point)
          && stops.stream().allMatch(stop -> stop.point().distanceTo(point) >= APART_M)) {
        stops.add(
            new SurveyRecord.Stop(
                point,
                spot.getValue().stream()
                    .map(
                        i ->
                            SurveyRoute.prediction(
                                model, i, point, Exposure.at(model, off.with(i, 1), point)))
                    .sorted(
                        Comparator.comparingDouble(SurveyRecord.Prediction::expectedEmr).reversed())
                    .limit(maxReadings)
                    .toList()));
      }
    }
    return stops;
  }
}
