package org.safecharge.safety;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.exposure.Estimate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Levels;
import org.safecharge.model.Lobe;
import org.safecharge.model.Point;

/**
 * What a model says of one place under some levels, and how to raise it to cover a reading there.
 * EMR is without the ambient field throughout.
 *
 * <p>An echo is local, and says little of the peak. So a reading that an echo could explain raises
 * the model in the way that adds least to the peak. Any other reading means that the chargers are
 * stronger than the model says, and raises all of them in proportion.
 */
final class ModelAtPlace {
  /** A meter may be this far from where it was sent. */
  static final double PLACE_TOLERANCE_M = 0.02;

  /**
   * In a small room, the strongest echoes are about as strong as the direct wave is this far out.
   */
  private static final double ECHO_DISTANCE_M = 2;

  /** An unsurveyed charger may be this much stronger than its model and surprise nobody. */
  private static final double UNIT_SPREAD = 1.1;

  private static final double SHOULDER_BORDER_DEG = 5;
  private static final double RANGE_BORDER_M = 1;
  private static final int MAX_SUSPECTS = 8;
  private static final int MAX_PINS = 4;

  /** A raise goes a little over the reading, so that rounding cannot leave it under. */
  private static final double HEADROOM = 1.001;

  private final Bench model;
  private final Levels levels;
  private final Point point;

  ModelAtPlace(Bench model, Levels levels, Point point) {
    this.model = model;
    this.levels = levels;
    this.point = point;
  }

  /** No certificate speaks of the keep-out disc of a charger that is on. */
  boolean isCovered() {
    return levels.anyOn()
        && lit()
            .mapToObj(model.chargers()::get)
            .allMatch(
                charger ->
                    charger.position().distanceTo(point)
                        >= charger.model().keepOutM() - PLACE_TOLERANCE_M);
  }

  double allowedEmr() {
    return Stream.concat(
            Stream.of(point),
            IntStream.range(0, 8).mapToObj(i -> point.moved(PLACE_TOLERANCE_M, 45.0 * i)))
        .mapToDouble(near -> Exposure.at(model, levels, near).bound())
        .max()
        .orElseThrow();
  }

  /** The most that echoes, and beams that are wider than modelled, could put here. */
  double highestPlausibleEmr() {
    if (isSurveyed()) {
      Estimate estimate = Exposure.at(model, levels, point);
      return Math.max(
          square(
              Math.sqrt(estimate.expected())
                  + Math.sqrt(onAxisEmr(c -> ECHO_DISTANCE_M) / lit().count())),
          3 * estimate.bound() - 2 * estimate.expected());
    }
    return highestEchoedEmr();
  }

  /** The same wherever the ripple lies: every beam faces this place, and the echoes add to it. */
  double highestEchoedEmr() {
    double directEmr = UNIT_SPREAD * onAxisEmr(charger -> charger.position().distanceTo(point));
    return square(Math.sqrt(directEmr) + Math.sqrt(onAxisEmr(charger -> ECHO_DISTANCE_M)));
  }

  /** The least that an echo against a weak beam could leave here; 0 where it could cancel it. */
  double lowestPlausibleEmr() {
    double amplitude = Math.sqrt(Exposure.at(model, levels, point).expected());
    return square(Math.max(0, amplitude - Math.sqrt(onAxisEmr(c -> ECHO_DISTANCE_M))) / 3);
  }

  /** A model that is nowhere lower, but for the detail of a survey, and covers the reading. */
  Bench raisedTo(double emr) {
    double wantedEmr = HEADROOM * emr;
    if (emr > highestPlausibleEmr()) {
      return strengthened(facing(), wantedEmr);
    }
    if (isSurveyed()) {
      return strengthened(pinned(wantedEmr), wantedEmr);
    }
    double shortfallMw = (wantedEmr - boundEmr(model)) / model.emrPerPower();
    return lit()
        .boxed()
        .sorted(Comparator.comparingDouble(i -> distanceM(model.chargers().get(i))))
        .limit(MAX_SUSPECTS)
        .flatMap(i -> explanations(i, shortfallMw / levels.get(i)))
        .map(raised -> strengthened(raised, wantedEmr))
        .map(raised -> Map.entry(raised, Exposure.peak(raised, levels).upper()))
        .min(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }

  private boolean isSurveyed() {
    return lit().anyMatch(i -> model.chargers().get(i).survey() != null);
  }

  /** Ways for one charger to give this much more here: a wider, flatter beam, or more echo. */
  private Stream<Bench> explanations(int index, double extraMw) {
    Charger charger = model.chargers().get(index);
    ChargerModel own = reaching(charger);
    double wantedMw = charger.powerMw(point) + extraMw;
    double distanceM = Math.max(distanceM(charger), own.keepOutM());
    double direct = Math.max(0, Math.sqrt(wantedMw) - own.echo());
    double onAxis = Math.sqrt(own.withEcho(0).onAxisMw(distanceM));
    ChargerModel reshaped = widened(own, charger, Math.min(1, square(direct / onAxis)));
    double rim = Math.sqrt(own.withEcho(0).onAxisMw(0));
    if (direct > onAxis && direct < rim) {
      // The curve through the reading that keeps its value at the rim.
      double betaM = (direct * distanceM - rim * own.keepOutM()) / (rim - direct);
      reshaped = reshaped.withFalloff(square(rim * (own.keepOutM() + betaM)), betaM);
    }
    double moreEcho = Math.sqrt(wantedMw) - Math.sqrt(charger.withModel(own).powerMw(point));
    return Stream.of(reshaped, own.withEcho(own.echo() + Math.max(0, moreEcho)))
        .map(raised -> with(model, index, charger.withModel(raised)));
  }

  /** The unsurveyed chargers that are on, each with its full beam turned on this place. */
  private Bench facing() {
    Bench faced = model;
    for (int i : lit().filter(i -> model.chargers().get(i).survey() == null).toArray()) {
      Charger charger = model.chargers().get(i);
      faced = with(faced, i, charger.withModel(widened(reaching(charger), charger, 1)));
    }
    return faced;
  }

  private ChargerModel reaching(Charger charger) {
    ChargerModel own = charger.model();
    return distanceM(charger) <= own.rangeM()
        ? own
        : own.withRange(distanceM(charger) + RANGE_BORDER_M);
  }

  private ChargerModel widened(ChargerModel own, Charger charger, double share) {
    double widthDeg = 2 * (Math.abs(charger.offAxisDeg(point)) + SHOULDER_BORDER_DEG);
    List<Lobe> shoulders = new ArrayList<>(own.shoulders());
    shoulders.add(new Lobe(Math.min(360, widthDeg), share));
    return own.withBeam(own.sectorDeg(), own.leakage(), shoulders);
  }

  /** Adds the reading to the survey of the charger that is least certain here. */
  private Bench pinned(double wantedEmr) {
    int index =
        lit()
            .filter(i -> model.chargers().get(i).survey() != null)
            .boxed()
            .max(Comparator.comparingDouble(i -> alone(i).bound() - alone(i).expected()))
            .orElseThrow();
    double perMw = model.emrPerPower() * levels.get(index);
    double wantedMw =
        (alone(index).expected() + wantedEmr - Exposure.at(model, levels, point).expected())
            / perMw;
    Bench raised = model;
    // Earlier readings near the place pull the estimate back, so it may take more than one.
    for (int pin = 0; pin < MAX_PINS && boundEmr(raised) < wantedEmr; pin++) {
      Charger charger = raised.chargers().get(index);
      FieldSurvey survey = Objects.requireNonNull(charger.survey());
      FieldSurvey.Spot spot = new FieldSurvey.Spot(point, Math.sqrt(wantedMw), survey.echoSd() / 3);
      raised = with(raised, index, charger.withSurvey(survey.with(spot)));
    }
    return raised;
  }

  private Estimate alone(int index) {
    return Exposure.at(model, Levels.off(levels.size()).with(index, levels.get(index)), point);
  }

  private Bench strengthened(Bench bench, double wantedEmr) {
    double factor = wantedEmr / boundEmr(bench);
    // Beyond a survey's range there is no bound to scale, so the range grows first.
    if (Double.isInfinite(factor)) {
      return strengthened(
          bench.withChargers(
              bench.chargers().stream().map(one -> one.withModel(reaching(one))).toList()),
          wantedEmr);
    }
    List<Charger> chargers = new ArrayList<>(bench.chargers());
    if (factor > HEADROOM) {
      lit().forEach(i -> chargers.set(i, chargers.get(i).times(factor)));
    }
    return bench.withChargers(chargers);
  }

  private double boundEmr(Bench bench) {
    return Exposure.at(bench, levels, point).bound();
  }

  /** The direct waves of the chargers that are on, each on its axis at a given distance. */
  private double onAxisEmr(ToDoubleFunction<Charger> distanceM) {
    return lit()
        .mapToDouble(
            i -> {
              Charger charger = model.chargers().get(i);
              double directMw =
                  charger.model().withEcho(0).onAxisMw(distanceM.applyAsDouble(charger));
              return levels.get(i) * model.emrPerPower() * directMw;
            })
        .sum();
  }

  private double distanceM(Charger charger) {
    return charger.position().distanceTo(point);
  }

  private IntStream lit() {
    return IntStream.range(0, levels.size()).filter(i -> levels.get(i) > 0);
  }

  private static Bench with(Bench bench, int index, Charger charger) {
    List<Charger> chargers = new ArrayList<>(bench.chargers());
    chargers.set(index, charger);
    return bench.withChargers(chargers);
  }

  private static double square(double value) {
    return value * value;
  }
}
