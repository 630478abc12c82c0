package org.safecharge.experiment.step;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.experiment.layout.MeterReach;
import org.safecharge.experiment.layout.Tour;
import org.safecharge.experiment.layout.Workspace;
import org.safecharge.exposure.Estimate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.model.internal.Kriging;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.internal.BindingSpots;

/** Chooses a survey's stops, a few at a time, and which chargers to read at each. */
final class SurveyRoute {
  /** Near the half-power points, where a reading tells both the width of a beam and its turn. */
  private static final double FLANK_DEG = 30;

  /** The share of the spots that may go to a fixed pattern, before there is a bound to follow. */
  private static final double MAX_FIRST_SHARE = 0.4;

  /** Stops that lie apart hardly affect each other, and several make for a shorter walk. */
  private static final int MIN_ROUND = 4;

  private static final int STOPS_PER_EXTRA_STOP = 6;
  private static final int MAX_TYPED_READINGS = 3;
  private static final int MAX_PUBLISHED_READINGS = 8;

  /** A charger with less of a place's uncertainty than this is not worth a reading there. */
  private static final double MIN_TYPED_SHARE = 0.04;

  private static final double MIN_PUBLISHED_SHARE = 0.01;

  /** Something stands where the operator skipped a spot. */
  private static final double SKIPPED_RADIUS_M = 0.15;

  private static final int MAX_MAKE_UPS = 3;
  private static final double MAKE_UP_STEP_M = 0.2;

  private static final double TYPICAL_METER_ERROR = 0.015;

  private final SurveyStep step;
  private final MeterReach reach;
  private final boolean typed;
  private final boolean motorised;

  /**
   * @param workspace null when a person carries the meter
   */
  SurveyRoute(SurveyStep step, Bench bench, boolean typed, @Nullable Workspace workspace) {
    this.motorised = workspace != null;
    this.step = step;
    this.reach = new MeterReach(bench, step.area(), workspace);
    this.typed = typed;
  }

  /** Each charger's rim: straight ahead, and then to either side as far as the spots allow. */
  List<SurveyRecord.Stop> first(Bench model, List<Integer> usable, Point from) {
    int sides = (int) Math.min(2, MAX_FIRST_SHARE * step.spots() / Math.max(1, usable.size()) - 1);
    List<SurveyRecord.Stop> stops = new ArrayList<>();
    for (double offAxisDeg :
        List.of(0.0, FLANK_DEG, -FLANK_DEG).subList(0, 1 + Math.max(0, sides))) {
      for (int own : usable) {
        reach
            .around(model.chargers().get(own), offAxisDeg, 0)
            .ifPresent(point -> stops.add(firstStop(model, usable, own, point)));
      }
    }
    return walkingOrder(stops.subList(0, Math.min(stops.size(), step.spots())), from);
  }

  /**
   * Further out on the axis of each charger that cannot be fitted yet, for want of a reading in
   * front of it or of a second one. The bound would never lead there.
   */
  List<SurveyRecord.Stop> makeUp(
      Bench model, List<Integer> usable, SurveyRecord record, Point from) {
    List<SurveyRecord.Stop> earlier = record.stops();
    Map<String, Long> readings =
        record.checks().stream()
            .collect(
                Collectors.groupingBy(
                    check -> check.prediction().chargerId(), Collectors.counting()));
    List<SurveyRecord.Stop> stops = new ArrayList<>();
    for (int own : usable) {
      Charger charger = model.chargers().get(own);
      if (earlier.size() + stops.size() < step.spots()
          && (readings.getOrDefault(charger.id(), 0L) < 2
              || record.checksAhead(charger).isEmpty())) {
        IntStream.rangeClosed(1, MAX_MAKE_UPS)
            .mapToObj(
                i -> reach.around(charger, 0, MeterReach.clearM(charger) + i * MAKE_UP_STEP_M))
            .flatMap(Optional::stream)
            .filter(
                point ->
                    earlier.stream()
                        .allMatch(stop -> stop.point().distanceTo(point) > SKIPPED_RADIUS_M))
            .findFirst()
            .ifPresent(point -> stops.add(firstStop(model, usable, own, point)));
      }
    }
    return walkingOrder(stops, from);
  }

  private SurveyRecord.Stop firstStop(Bench model, List<Integer> usable, int own, Point point) {
    ToDoubleFunction<Integer> emr =
        i -> Exposure.at(model, Levels.off(model.chargers().size()).with(i, 1), point).bound();
    // By distance as well, since a model without leakage ranks every charger behind it alike.
    Comparator<Integer> strongestFirst =
        Comparator.comparing((Integer i) -> i != own)
            .thenComparingDouble(i -> -emr.applyAsDouble(i))
            .thenComparingDouble(i -> model.chargers().get(i).position().distanceTo(point));
    return new SurveyRecord.Stop(
        point,
        usable.stream()
            .sorted(strongestFirst)
            .limit(maxReadings(typed))
            .map(
                i ->
                    new SurveyRecord.Prediction(
                        model.chargers().get(i).id(),
                        emr.applyAsDouble(i),
                        emr.applyAsDouble(i),
                        null))
            .toList());
  }

  /** Where the surveyed bound holds back the plan that is requested. */
  List<SurveyRecord.Stop> next(
      PlanRequest request, List<Integer> usable, SurveyRecord record, Point from) {
    List<SurveyRecord.Stop> earlier = record.stops();
    List<Point> skipped =
        record.visits().values().stream()
            .filter(visit -> visit.emrByCharger().isEmpty())
            .map(visit -> earlier.get(visit.index()).point())
            .toList();
    int count =
        Math.min(
            step.spots() - earlier.size(),
            Math.max(MIN_ROUND, earlier.size() / STOPS_PER_EXTRA_STOP));
    List<BindingSpots.Choice> choices =
        new BindingSpots(request)
            .choose(
                count,
                wanted ->
                    reach
                        .near(wanted)
                        .filter(
                            point ->
                                skipped.stream()
                                    .allMatch(
                                        other -> other.distanceTo(point) > SKIPPED_RADIUS_M)));
    return walkingOrder(
        choices.stream()
            .map(choice -> stop(request.bench(), usable, choice))
            .filter(stop -> !stop.chargers().isEmpty())
            .toList(),
        from);
  }

  private SurveyRecord.Stop stop(Bench model, List<Integer> usable, BindingSpots.Choice choice) {
    double minShare = typed ? MIN_TYPED_SHARE : MIN_PUBLISHED_SHARE;
    return new SurveyRecord.Stop(
        choice.point(),
        choice.parts().stream()
            .filter(part -> part.share() >= minShare && usable.contains(part.charger()))
            .limit(maxReadings(typed))
            .map(part -> prediction(model, part.charger(), choice.point(), part.emr()))
            .toList());
  }

  /** For a charger that has a survey. */
  static SurveyRecord.Prediction prediction(Bench model, int index, Point point, Estimate emr) {
    Charger charger = model.chargers().get(index);
    FieldSurvey survey = Objects.requireNonNull(charger.survey());
    double amplitude = Math.sqrt(emr.expected());
    double fieldSd = (Math.sqrt(emr.bound()) - amplitude) / survey.deviations();
    double placeSd =
        Math.sqrt(model.emrPerPower()) * Kriging.placeError(survey.beam(), survey.echoSd(), point);
    double meterSd = amplitude * TYPICAL_METER_ERROR / 2;
    return new SurveyRecord.Prediction(
        charger.id(),
        emr.expected(),
        emr.bound(),
        Math.sqrt(fieldSd * fieldSd + placeSd * placeSd + meterSd * meterSd));
  }

  static int maxReadings(boolean typed) {
    return typed ? MAX_TYPED_READINGS : MAX_PUBLISHED_READINGS;
  }

  Set<Point> outOfReach() {
    return reach.outOfReach();
  }

  private List<SurveyRecord.Stop> walkingOrder(List<SurveyRecord.Stop> stops, Point from) {
    return motorised
        ? Tour.shortened(stops, SurveyRecord.Stop::point, from)
        : Tour.nearestFirst(stops, SurveyRecord.Stop::point, from);
  }
}
