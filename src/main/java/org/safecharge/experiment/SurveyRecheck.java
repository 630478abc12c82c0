package org.safecharge.experiment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/**
 * Tells whether a room is still as it was surveyed, by reading a few of the survey's spots again.
 */
final class SurveyRecheck {
  private static final int SPOTS = 10;

  /** A newcomer's echo is strongest near it, so the spots are spread over the room. */
  private static final double APART_M = 0.3;

  private static final double FALSE_ALARM = 1e-3;

  /** A survey's deviations are estimates, and may be this much too small in an unchanged room. */
  private static final double DEVIATION_ALLOWANCE = 1.1;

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

  /**
   * A chi-squared test. Low readings count as much as high ones, since a new echo that cancels the
   * wave at one spot adds to it a few centimetres away.
   */
  static boolean showsChange(List<SurveyRecord.Check> checks) {
    return !checks.isEmpty()
        && checks.size() * Math.pow(rmsDeviations(checks) / DEVIATION_ALLOWANCE, 2)
            > new ChiSquaredDistribution(checks.size())
                .inverseCumulativeProbability(1 - FALSE_ALARM);
  }

  static double rmsDeviations(List<SurveyRecord.Check> checks) {
    return Math.sqrt(
        checks.stream()
            .flatMapToDouble(check -> check.deviations().stream())
            .map(z -> z * z)
            .average()
            .orElse(0));
  }

  static String sentence(List<SurveyRecord.Check> checks) {
    if (checks.isEmpty()) {
      return "No spot of the saved survey was read again, so the room may have changed unnoticed.";
    }
    return (showsChange(checks) ? "The room has changed" : "The room shows no change")
        + " since its survey: "
        + checks.size()
        + " readings at surveyed spots missed their predictions by "
        + Numbers.brief(rmsDeviations(checks))
        + " standard deviations (RMS), where about 1 is usual.";
  }
}
