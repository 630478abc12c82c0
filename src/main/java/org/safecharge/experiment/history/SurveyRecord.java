package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.Refit;
import org.safecharge.calibration.SurveyReading;
import org.safecharge.experiment.layout.MeterReach;
import org.safecharge.model.Charger;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Point;

/** What a run's survey has planned and read so far, and the fit that follows from it. */
public record SurveyRecord(RunHistory history) {
  /** Stands in for the scatter that a single typed reading cannot show. */
  private static final double MIN_SINGLE_READING_ERROR = 0.015;

  /** The chance that a bound which is right is widened all the same, at each of the two tails. */
  private static final double FALSE_ALARM = 0.02;

  private static final double WIDENING_STEP = 0.05;
  private static final double MAX_WIDENING = 2;

  /**
   * A place that the meter is sent to.
   *
   * @param chargers those to read there, one at a time
   */
  public record Stop(Point point, List<Prediction> chargers) {
    public Stop {
      chargers = List.copyOf(chargers);
    }

    public List<Check> checks(Map<String, Observation> emrByCharger) {
      List<Check> checks = new ArrayList<>();
      for (Prediction prediction : chargers) {
        Observation emr = emrByCharger.get(prediction.chargerId());
        if (emr != null) {
          checks.add(new Check(point, prediction, emr));
        }
      }
      return checks;
    }
  }

  /**
   * What was said of a reading before it was taken, at full level and without the ambient field.
   *
   * @param amplitudeSd how far the reading's square root may stray from the expected one's, meter
   *     and hand included; null while the charger has no survey to predict from
   */
  public record Prediction(
      String chargerId, double expectedEmr, double boundEmr, @Nullable Double amplitudeSd) {}

  /** A reading beside its prediction, at full level and without the ambient field. */
  public record Check(Point point, Prediction prediction, Observation emr) {
    /** By how many standard deviations the reading was over its prediction. */
    public OptionalDouble deviations() {
      Double sd = prediction.amplitudeSd();
      return sd == null
          ? OptionalDouble.empty()
          : OptionalDouble.of((Math.sqrt(emr.value()) - Math.sqrt(prediction.expectedEmr())) / sd);
    }
  }

  /** In the order in which they are visited. */
  public List<Stop> stops() {
    return history.events().all(RunEvent.SurveyPlanned.class).stream()
        .flatMap(planned -> planned.stops().stream())
        .toList();
  }

  /** By the index of the stop. One that was skipped has no readings. */
  public Map<Integer, RunEvent.SpotSurveyed> visits() {
    return history.events().lastByKey(RunEvent.SpotSurveyed.class, RunEvent.SpotSurveyed::index);
  }

  public List<Check> checks() {
    List<Stop> stops = stops();
    return visits().values().stream()
        .flatMap(visit -> stops.get(visit.index()).checks(visit.emrByCharger()).stream())
        .toList();
  }

  /** The readings of a charger that were taken in front of it. */
  public List<Check> checksAhead(Charger charger) {
    return checks().stream()
        .filter(check -> check.prediction().chargerId().equals(charger.id()))
        .filter(check -> Math.abs(charger.offAxisDeg(check.point())) <= MeterReach.AHEAD_DEG)
        .toList();
  }

  /** Whether the drift check found the room changed since the survey that the run began with. */
  public boolean roomChanged() {
    return RoomChange.showsChange(rechecks());
  }

  /** What the drift check found of the room, in a sentence; empty if it had no survey to check. */
  public Optional<String> recheckFinding() {
    return history
        .events()
        .last(RunEvent.SurveyRechecked.class)
        .map(event -> RoomChange.sentence(event.checks()));
  }

  /** The drift check's readings at spots of the survey that the run began with. */
  public List<Check> rechecks() {
    return history
        .events()
        .last(RunEvent.SurveyRechecked.class)
        .map(RunEvent.SurveyRechecked::checks)
        .orElse(List.of());
  }

  /**
   * How many standard deviations the bound needs: three, or more when readings have been over their
   * predictions more often than chance explains.
   */
  public double deviations() {
    double[] found =
        checks().stream().flatMapToDouble(check -> check.deviations().stream()).toArray();
    double widening = 1;
    while (widening < MAX_WIDENING
        && (tooMany(found, 2, widening) || tooMany(found, FieldSurvey.MIN_DEVIATIONS, widening))) {
      widening += WIDENING_STEP;
    }
    return FieldSurvey.MIN_DEVIATIONS * widening;
  }

  private static boolean tooMany(double[] found, double deviations, double widening) {
    int over = (int) Arrays.stream(found).filter(one -> one > deviations * widening).count();
    double chance = new NormalDistribution().cumulativeProbability(-deviations);
    return over > 0
        && 1 - new BinomialDistribution(found.length, chance).cumulativeProbability(over - 1)
            < FALSE_ALARM;
  }

  /** A charger that the readings cannot bound keeps the safety model that it has now. */
  public Refit fit() {
    List<SurveyReading> readings = checks().stream().map(SurveyRecord::reading).toList();
    Refit refit = Calibrator.survey(history.earlierModel(), readings, deviations());
    List<Charger> present = history.safetyModel().chargers();
    List<Charger> chargers = new ArrayList<>(refit.envelope().chargers());
    for (int i = 0; i < chargers.size(); i++) {
      if (chargers.get(i).survey() == null) {
        chargers.set(i, present.get(i));
      }
    }
    return new Refit(
        refit.calibration(),
        refit.bestFit(),
        refit.envelope().withChargers(chargers),
        refit.warnings());
  }

  static double relativeError(Observation emr) {
    double error = emr.value() > 0 ? emr.standardError() / emr.value() : 0;
    // A few samples can agree by chance, and a meter that rounds always does.
    return Math.max(error, MIN_SINGLE_READING_ERROR / Math.sqrt(emr.readings()));
  }

  private static SurveyReading reading(Check check) {
    Observation emr = check.emr();
    return new SurveyReading(
        check.prediction().chargerId(),
        check.point(),
        emr.value(),
        relativeError(emr),
        emr.censoring());
  }
}
