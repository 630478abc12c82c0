package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.FitOptions;
import org.safecharge.calibration.PairedSample;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Refit;
import org.safecharge.calibration.Sample;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/** Turns a run's samples into a fit: the meter's where there are any, and else a carried node's. */
public final class Refitting {
  private final RunHistory history;
  private final Bench earlier;

  public Refitting(RunHistory history) {
    this.history = history;
    this.earlier = history.earlierModel();
  }

  public Quantity quantity() {
    return emrSamples().isEmpty() ? Quantity.POWER : Quantity.EMR;
  }

  /** What is fitted, as at full level, with angles from the headings that the run began with. */
  public List<Sample> samples() {
    return quantity() == Quantity.EMR ? emrSamples() : powerSamples();
  }

  /** A calibration made without charger ids has one fit, which stands for each of them. */
  public static Optional<ChargerFit> fitOf(Refit refit, String chargerId) {
    Map<String, ChargerFit> fits = refit.calibration().chargers();
    return Optional.ofNullable(fits.getOrDefault(chargerId, fits.get(Calibration.ALL)));
  }

  public RunEvent.Refitted fit() throws RunFailure {
    List<Sample> samples = samples();
    if (samples.isEmpty()) {
      throw new RunFailure("there is nothing to refit: no sample has a reading");
    }
    List<String> warnings = new ArrayList<>();
    EmrPerPowerFit ratio = fitRatio(warnings);
    Bench before = ratio == null ? earlier : withEmrPerPower(ratio.emrPerPower());
    Refit refit;
    if (quantity() == Quantity.EMR) {
      refit = Calibrator.refit(before, samples);
    } else {
      Map<String, ChargerModel> models =
          before.chargers().stream().collect(Collectors.toMap(Charger::id, Charger::model));
      refit =
          Calibrator.apply(
              before,
              Calibrator.fit(samples, FitOptions.DEFAULT.withEarlier(models)),
              Quantity.POWER);
      warnings.add(
          "No meter took part in this fit, so its EMR rests on the bench's emrPerPower of "
              + Numbers.brief(before.emrPerPower())
              + ", which it could not check.");
    }
    warnings.addAll(refit.warnings());
    return new RunEvent.Refitted(keepingLostStrength(refit, before, warnings), ratio);
  }

  public Refit keepingLostStrength(Refit refit) {
    return keepingLostStrength(refit, earlier, new ArrayList<>(refit.warnings()));
  }

  /** Whatever stands in front of a charger may be taken away again. */
  private Refit keepingLostStrength(Refit refit, Bench before, List<String> warnings) {
    Bench envelope = refit.envelope();
    List<Charger> chargers = new ArrayList<>(envelope.chargers());
    for (Drift drift : history.drift()) {
      int index = before.indexOfCharger(drift.chargerId());
      if (drift.kind().isLoss()) {
        chargers.set(index, atEarlierStrength(chargers.get(index), before.chargers().get(index)));
        warnings.add(
            drift.chargerId()
                + ": it may regain its strength, so this run keeps its earlier "
                + (refit.envelope().chargers().get(index).survey() == null
                    ? "envelope"
                    : "strength"));
      }
    }
    return new Refit(
        refit.calibration(), refit.bestFit(), envelope.withChargers(chargers), warnings);
  }

  /** Whatever dims a charger also changes its echoes, and only a new survey knows those. */
  private static Charger atEarlierStrength(Charger now, Charger earlier) {
    FieldSurvey survey = now.survey();
    if (survey == null) {
      return earlier;
    }
    Point front = now.pointAt(now.model().keepOutM(), 0);
    FieldSurvey old = earlier.survey();
    double earlierMw = old == null ? earlier.powerMw(front) : Math.pow(old.beam().direct(front), 2);
    return now.times(Math.max(1, earlierMw / Math.pow(survey.beam().direct(front), 2)));
  }

  private @Nullable EmrPerPowerFit fitRatio(List<String> warnings) {
    Map<List<Object>, Sample> emrBySpot = new HashMap<>();
    emrSamples().forEach(sample -> emrBySpot.put(spot(sample), sample));
    List<PairedSample> pairs = new ArrayList<>();
    for (Sample power : powerSamples()) {
      Sample emr = emrBySpot.get(spot(power));
      if (emr != null) {
        pairs.add(new PairedSample(power.value(), power.censoring(), emr.value(), emr.censoring()));
      }
    }
    if (emrBySpot.isEmpty() || history.powerSamples().isEmpty()) {
      return null;
    }
    try {
      EmrPerPowerFit fit = Calibrator.fitEmrPerPower(pairs, earlier.limit().ambientEmr());
      fit.warnings().forEach(warning -> warnings.add("emrPerPower: " + warning));
      return fit;
    } catch (BadInputException e) {
      warnings.add(e.getMessage() + ", so it keeps its earlier value");
      return null;
    }
  }

  private static List<Object> spot(Sample sample) {
    return List.of(
        sample.chargerId(), sample.distanceM(), Objects.requireNonNull(sample.angleDeg()));
  }

  /** The earlier model with the same EMR everywhere, whatever power now goes with it. */
  private Bench withEmrPerPower(double emrPerPower) {
    double factor = earlier.emrPerPower() / emrPerPower;
    List<Charger> chargers =
        earlier.chargers().stream().map(charger -> charger.times(factor)).toList();
    return new Bench(
        earlier.name(),
        earlier.limit(),
        emrPerPower,
        earlier.utilityPerPower(),
        chargers,
        earlier.nodes(),
        earlier.meters());
  }

  private List<Sample> emrSamples() {
    double ambientEmr = earlier.limit().ambientEmr();
    List<Sample> samples = new ArrayList<>();
    for (SurveyRecord.Check check : history.survey().checks()) {
      Charger charger =
          earlier.chargers().get(earlier.indexOfCharger(check.prediction().chargerId()));
      samples.add(
          new Sample(
              charger.id(),
              charger.position().distanceTo(check.point()),
              charger.offAxisDeg(check.point()),
              check.emr().value() + ambientEmr,
              check.emr().censoring()));
    }
    for (RunEvent.FieldSampled sample : history.fieldSamples()) {
      Observation emr = sample.emr();
      if (emr != null && emr.censoring() != Censoring.UNKNOWN) {
        double atFullLevel = Math.max(0, ambientEmr + (emr.value() - ambientEmr) / sample.level());
        samples.add(
            new Sample(
                sample.chargerId(),
                sample.distanceM(),
                sample.angleDeg(),
                atFullLevel,
                emr.censoring()));
      }
    }
    return samples;
  }

  private List<Sample> powerSamples() {
    List<Sample> samples = new ArrayList<>();
    for (RunEvent.PowerSampled sample : history.powerSamples()) {
      Observation power = sample.powerMw();
      if (power != null) {
        samples.add(
            new Sample(
                sample.chargerId(),
                sample.distanceM(),
                sample.angleDeg(),
                power.value() / sample.level(),
                power.censoring()));
      }
    }
    return samples;
  }
}
