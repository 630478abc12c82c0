package org.safecharge.experiment.step;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.safecharge.calibration.Refit;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.experiment.history.SampledUtility;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.experiment.layout.Places;
import org.safecharge.experiment.layout.Tour;
import org.safecharge.experiment.measure.FoilSetter;
import org.safecharge.experiment.measure.Instruments;
import org.safecharge.experiment.measure.LoneCharger;
import org.safecharge.experiment.measure.RedoWanted;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.plan.Gains;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;

/**
 * Leads the operator through a survey. At each stop the chargers that matter come on one at a time,
 * so that one walk serves all. Everything is off while the meter is carried.
 */
final class Surveyor {
  private static final String STEP = "survey";

  /** Each costs a timeout. */
  private static final int MAX_ATTEMPTS = 2;

  /** Of the expected field. No echo cancels this much so near a charger. */
  private static final double DARK_SHARE = 0.05;

  private final Experiment experiment;
  private final Interlock interlock;
  private final Instruments instruments;
  private final FoilSetter foil;
  private final ChargerSampler sampler;
  private final RunLog log;

  Surveyor(
      Experiment experiment,
      Interlock interlock,
      Instruments instruments,
      FoilSetter foil,
      ChargerSampler sampler,
      RunLog log) {
    this.experiment = experiment;
    this.interlock = interlock;
    this.instruments = instruments;
    this.foil = foil;
    this.sampler = sampler;
    this.log = log;
  }

  /** Goes on from what the run has read already, and gives the fit of it all. */
  Refit perform(SurveyStep step) throws InterruptedException, Refusal, RunFailure {
    log.progress(STEP, record().visits().size(), step.spots());
    List<Integer> usable = new ArrayList<>();
    for (int charger = 0; charger < interlock.model().chargers().size(); charger++) {
      if (sampler.readNodes(charger) && foil.strip(charger)) {
        usable.add(charger);
      }
    }
    SurveyRoute route =
        new SurveyRoute(
            step,
            interlock.model(),
            instruments.meter().handheld(),
            instruments.workspace().orElse(null));
    if (record().stops().isEmpty()) {
      log.add(new RunEvent.SurveyPlanned(route.first(interlock.model(), usable, meterPosition())));
    }
    while (true) {
      walk(
          record().stops(),
          record().visits().keySet(),
          usable,
          index -> log.progress(STEP, index, step.spots()),
          (index, read) -> log.add(new RunEvent.SpotSurveyed(index, read)));
      if (record().checks().isEmpty()) {
        warnOfUnreached(route);
        throw new RunFailure(
            "the survey has no reading: every spot was skipped, or none in front of a charger lies within its x and y");
      }
      Refit refit = record().fit();
      List<SurveyRecord.Stop> stops =
          route.makeUp(interlock.model(), usable, record(), meterPosition());
      if (stops.isEmpty()
          && record().stops().size() < step.spots()
          && refit.envelope().hasSurvey()) {
        stops = route.next(request(refit, usable), usable, record(), meterPosition());
      }
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      if (stops.isEmpty()) {
        warnOfDarkChargers(usable);
        warnOfUnreached(route);
        return refit;
      }
      log.add(new RunEvent.SurveyPlanned(stops));
    }
  }

  /** Reads these chargers again at a few spots of the saved survey. They must be free of foil. */
  List<SurveyRecord.Check> recheck(Bench surveyed, List<Integer> chargers)
      throws InterruptedException, Refusal, RunFailure {
    int maxReadings = SurveyRoute.maxReadings(instruments.meter().handheld());
    List<SurveyRecord.Stop> stops =
        Tour.nearestFirst(
            SurveyRecheck.stops(surveyed, chargers, maxReadings),
            SurveyRecord.Stop::point,
            meterPosition());
    Map<Integer, Map<String, Observation>> read = new TreeMap<>();
    walk(stops, Set.of(), chargers, index -> log.progress("drift", index, stops.size()), read::put);
    return read.entrySet().stream()
        .flatMap(visit -> stops.get(visit.getKey()).checks(visit.getValue()).stream())
        .filter(check -> check.emr().censoring() == Censoring.EXACT)
        .toList();
  }

  /** The experiment's own problem, under each of its limits in turn. */
  private PlanRequest request(Refit refit, List<Integer> usable) {
    int round = log.history().events().all(RunEvent.SurveyPlanned.class).size();
    List<Double> limitsEmr = experiment.limitsEmr();
    Bench bench = refit.envelope().withLimitEmr(limitsEmr.get(round % limitsEmr.size()));
    Set<Integer> unusable = new HashSet<>();
    IntStream.range(0, bench.chargers().size())
        .filter(i -> !usable.contains(i))
        .forEach(unusable::add);
    Gains gains =
        new SampledUtility(refit.bestFit(), bench, log.history().nodeSamples()).gains(unusable);
    return PlanRequest.of(
            bench, experiment.planStep().map(PlanStep::problem).orElse(Problem.ADJUSTABLE))
        .withGains(gains)
        .withProgress(
            PlanStep.stopAfter(
                experiment
                    .planStep()
                    .map(PlanStep::timeLimit)
                    .orElse(PlanStep.DEFAULT_TIME_LIMIT)));
  }

  private void walk(
      List<SurveyRecord.Stop> stops,
      Set<Integer> visited,
      List<Integer> usable,
      IntConsumer before,
      BiConsumer<Integer, Map<String, Observation>> sink)
      throws InterruptedException, Refusal, RunFailure {

    Deque<Integer> todo = new ArrayDeque<>();
    IntStream.range(0, stops.size()).filter(i -> !visited.contains(i)).forEach(todo::add);
    while (!todo.isEmpty()) {
      int index = todo.element();
      before.accept(index);
      boolean arrived = false;
      try {
        arrived = instruments.moveMeter(stops.get(index).point());
        Map<String, Observation> read = arrived ? read(stops.get(index), usable) : Map.of();
        sink.accept(index, read);
        todo.remove();
      } catch (RedoWanted e) {
        // At a move it means the stop before, and at a reading this one from its start.
        if (!arrived && index > 0) {
          todo.addFirst(index - 1);
        }
      }
    }
  }

  private Map<String, Observation> read(SurveyRecord.Stop stop, List<Integer> usable)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    Map<String, Observation> read = new LinkedHashMap<>();
    try {
      for (SurveyRecord.Prediction prediction : stop.chargers()) {
        int charger = interlock.model().indexOfCharger(prediction.chargerId());
        Levels alone = LoneCharger.highestLevel(interlock, charger);
        if (usable.contains(charger) && alone.anyOn()) {
          double level = interlock.apply(alone).levels().get(charger);
          readHere(stop.point())
              .map(emr -> emr.less(log.history().ambientEmr()).times(1 / level))
              .ifPresent(emr -> read.put(prediction.chargerId(), emr));
        }
      }
    } finally {
      interlock.switchOff();
    }
    return read;
  }

  /** Empty when a typed reading is skipped. A silent meter must not use up the survey's spots. */
  private Optional<Observation> readHere(Point point)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      Optional<Observation> emr = instruments.readMeterHere(point);
      if (emr.isPresent() || instruments.meter().handheld()) {
        return emr;
      }
    }
    throw new RunFailure(
        "meter "
            + instruments.meter().id()
            + " gave no reading at "
            + point
            + " m; see to it, then resume the run");
  }

  private void warnOfUnreached(SurveyRoute route) {
    if (!route.outOfReach().isEmpty()) {
      log.warn(
          "The survey could have used these spots, which the positioner cannot reach, and took a place close by where there was one: "
              + Places.list(route.outOfReach())
              + ".");
    }
  }

  private void warnOfDarkChargers(List<Integer> usable) {
    for (int index : usable) {
      Charger charger = interlock.model().chargers().get(index);
      List<SurveyRecord.Check> ahead = record().checksAhead(charger);
      if (!ahead.isEmpty()
          && ahead.stream()
              .allMatch(
                  check ->
                      check.emr().boundedAbove()
                          && check.emr().value() < DARK_SHARE * check.prediction().expectedEmr())) {
        log.warn(
            charger.id()
                + ": there is next to no field in front of it. It may be dead, or its switch may power another charger");
      }
    }
  }

  private Point meterPosition() throws RunFailure {
    return Objects.requireNonNullElse(instruments.meterPosition(), instruments.meter().position());
  }

  private SurveyRecord record() {
    return log.history().survey();
  }
}
