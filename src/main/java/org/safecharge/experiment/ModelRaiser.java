package org.safecharge.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/**
 * Raises the safety model until it covers every high reading of a failed trial. Nothing is ever
 * lowered, so the levels that failed, and any above them, can get no certificate again.
 */
final class ModelRaiser {
  /**
   * A trip cuts the field at the first reading over the limit, when the meter may still be rising.
   */
  private static final double TRIP_ALLOWANCE = 0.10;

  /** Readings under this share of the limit say little of the peak. */
  private static final double HIGH_SHARE = 0.5;

  /** A model this far under a reading has the wrong shape, and not just the wrong strength. */
  private static final double WRONG_SHAPE = 2;

  private static final List<Double> LEAKAGES = List.of(0.0, 0.05, 0.1, 0.25, 0.5, 1.0);
  private static final double BORDER_M = 1;

  private final Trial trial;
  private final Levels levels;
  private Bench model;

  private record High(Point point, double emr) {}

  /** For a trial whose levels were applied. */
  ModelRaiser(Trial trial, Bench model) {
    this.trial = trial;
    this.levels = trial.lastLevels().orElseThrow();
    this.model = model;
  }

  RunEvent.ModelRaised raise() throws RunFailure {
    if (!levels.anyOn()) {
      throw new RunFailure(
          "trial "
              + trial.began().number()
              + " failed with every charger off, so no plan can help");
    }
    List<High> highs = highs();
    highs.forEach(this::cover);
    return new RunEvent.ModelRaised(
        model,
        highs.stream()
            .filter(high -> high.emr() > trial.began().limitEmr())
            .map(High::point)
            .toList());
  }

  private List<High> highs() {
    double uncertainty = trial.judgement().map(Judgement::uncertainty).orElse(0.0);
    List<High> highs = new ArrayList<>();
    for (RunEvent.LimitExceeded excess : trial.events().all(RunEvent.LimitExceeded.class)) {
      Point point =
          excess.position() != null ? excess.position() : Exposure.peak(model, levels).point();
      highs.add(new High(point, excess.emr() * (1 + uncertainty) * (1 + TRIP_ALLOWANCE)));
    }
    // The sweep says nothing of levels that a hold has changed to since.
    boolean swept = levels.equals(trial.applied().orElseThrow().estimatedLevels());
    for (SweepPoint point : swept ? trial.sweep() : List.<SweepPoint>of()) {
      Observation emr = point.emr();
      if (emr != null && emr.value() * (1 + uncertainty) > HIGH_SHARE * trial.began().limitEmr()) {
        highs.add(new High(point.point(), emr.value() * (1 + uncertainty)));
      }
    }
    highs.sort(Comparator.comparingDouble(High::emr).reversed());
    return highs;
  }

  private void cover(High high) {
    Point point = high.point();
    double neededEmr = high.emr() - model.limit().ambientEmr();
    if (model.hasSurvey()) {
      // A survey knows the beams' shapes, so only their strength is in doubt.
      double boundEmr = Exposure.at(model, levels, point).bound();
      double factor = boundEmr > 0 ? Math.max(1, neededEmr / boundEmr) : 1;
      model = model.withChargers(model.chargers().stream().map(one -> one.times(factor)).toList());
      return;
    }
    for (double leakage : LEAKAGES) {
      if (model.emr(levels, point) * WRONG_SHAPE < neededEmr) {
        model =
            model.withChargers(
                model.chargers().stream()
                    .map(charger -> widened(charger, point, leakage))
                    .toList());
      }
    }
    double shortfall = neededEmr - model.emr(levels, point);
    if (shortfall > 0) {
      strengthen(point, shortfall);
    }
  }

  private static Charger widened(Charger charger, Point point, double leakage) {
    ChargerModel own = charger.model();
    return charger.withModel(
        own.withRange(Math.max(own.rangeM(), charger.position().distanceTo(point) + BORDER_M))
            .withBeam(own.sectorDeg(), Math.max(own.leakage(), leakage), own.shoulders()));
  }

  /**
   * The least change, in the sum of squares: each alpha rises with its charger's part at the point.
   */
  private void strengthen(Point point, double shortfallEmr) {
    List<Charger> chargers = new ArrayList<>(model.chargers());
    double[] parts =
        IntStream.range(0, chargers.size())
            .mapToDouble(i -> levels.get(i) * model.emrPerPower() * chargers.get(i).powerMw(point))
            .toArray();
    double squares = Arrays.stream(parts).map(part -> part * part).sum();
    for (int i = 0; i < parts.length; i++) {
      double factor = 1 + shortfallEmr * parts[i] / squares;
      chargers.set(i, chargers.get(i).times(factor));
    }
    model = model.withChargers(chargers);
  }
}
