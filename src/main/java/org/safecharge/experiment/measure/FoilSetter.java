package org.safecharge.experiment.measure;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.experiment.layout.MeterReach;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;

/**
 * Guides the operator through setting foil, one charger at a time. Foil is touched only while
 * everything is off, and counts as absent until a measurement shows what it lets through.
 */
public final class FoilSetter {
  private static final double REFERENCE_DISTANCE_M = 0.5;

  /** Half the width of a TX91501's beam. */
  private static final double MAX_OFF_AXIS_DEG = 30;

  private static final int EFFORT = 4;
  private static final int MAX_ATTEMPTS = 10;
  private static final double STANDARD_ERRORS = 3;

  /** Stands in for the scatter that a single typed reading cannot show. */
  private static final double SINGLE_READING_ERROR = 0.01;

  /** How far under its target a level may stay, at the first attempt and with each further one. */
  private static final double SHORTFALL = 0.02;

  private static final double SHORTFALL_PER_ATTEMPT = 0.005;

  /** Foil that lets through this share of a new level is not worth calling someone for. */
  private static final double SERVING_SHARE = 0.95;

  private final Interlock interlock;
  private final Operator operator;
  private final Instruments instruments;
  private final RunLog log;
  private final Map<Integer, Reached> knownFoil = new HashMap<>();

  /** What a charger's foil lets through: the best estimate, and the most that it may be. */
  public record Reached(double level, double certifiedLevel) {
    static final Reached OFF = new Reached(0, 0);
    static final Reached BARE = new Reached(1, 1);
  }

  public FoilSetter(Rig rig, Instruments instruments, RunLog log) {
    this.interlock = rig.interlock();
    this.operator = rig.operator();
    this.instruments = instruments;
    this.log = log;
  }

  /** Has any foil taken off the charger; false when the operator declines. */
  public boolean strip(int charger) throws InterruptedException, Refusal {
    if (interlock.hasFoil(charger) && !isBare(charger) && handle(charger, 1, null)) {
      knownFoil.put(charger, Reached.BARE);
    }
    return !interlock.hasFoil(charger) || isBare(charger);
  }

  /** What the charger's foil lets through, if this run has seen to it since it last started. */
  public Optional<Reached> known(int charger) {
    return Optional.ofNullable(knownFoil.get(charger));
  }

  /** The charger's foil, if it can stay as it is for this level. */
  public Optional<Reached> serving(int charger, double target) {
    return known(charger).filter(foil -> serves(foil.certifiedLevel(), target));
  }

  public static boolean serves(double certifiedLevel, double target) {
    return certifiedLevel <= target && certifiedLevel >= SERVING_SHARE * target;
  }

  private boolean isBare(int charger) {
    return Reached.BARE.equals(knownFoil.get(charger));
  }

  private Reached declare(int charger, Reached foil) throws Refusal {
    interlock.declareFoil(charger, foil.certifiedLevel());
    knownFoil.put(charger, foil);
    return foil;
  }

  /** Brings the charger to at most {@code target}, or says why it must stay off. */
  public Reached set(int charger, double target) throws InterruptedException, Refusal, RunFailure {
    if (!strip(charger)) {
      return staysOff(charger, "the operator skipped its foil");
    }
    if (target == 1) {
      return Reached.BARE;
    }
    if (!Exposure.certify(interlock.model(), alone(charger)).safe()) {
      return staysOff(
          charger,
          "its foil cannot be measured, since unmeasured foil counts as none and at full power this charger alone would break the bench's limit");
    }
    if (meterPlace(charger).isEmpty()) {
      return staysOff(
          charger,
          "its foil cannot be measured, since the positioner reaches no place in its beam");
    }
    Optional<Observation> bare =
        measureAlone(charger)
            .filter(emr -> emr.censoring() == Censoring.EXACT && emr.value() > 2 * ambientEmr());
    if (bare.isEmpty()) {
      return staysOff(charger, "the meter gave no usable reading in front of it");
    }
    return adjust(charger, target, bare.get());
  }

  /**
   * Checks that foil measured before a pause or a crash is still in place, and sets it anew if not.
   */
  public Reached restore(int charger, double target, RunEvent.FoilMeasured earlier)
      throws InterruptedException, Refusal, RunFailure {
    if (Exposure.certify(interlock.model(), alone(charger)).safe()) {
      Optional<Reached> now =
          measureLevel(
              charger,
              new Observation(
                  earlier.bareEmr() + ambientEmr(), Censoring.EXACT, Integer.MAX_VALUE, 0));
      if (now.isPresent()
          && Math.abs(now.get().level() - earlier.level())
              <= earlier.certifiedLevel() - earlier.level()) {
        return declare(charger, new Reached(earlier.level(), earlier.certifiedLevel()));
      }
    }
    return set(charger, target);
  }

  private Reached adjust(int charger, double target, Observation bare)
      throws InterruptedException, Refusal, RunFailure {
    // Aim low by the error that will be added to the measured level, and half the allowed
    // shortfall.
    double aim =
        target * (1 - SHORTFALL / 2) / (1 + STANDARD_ERRORS * Math.sqrt(2) * relativeError(bare));
    Double measured = null;
    for (int attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      if (!handle(charger, aim, measured)) {
        return staysOff(charger, "the operator skipped its foil");
      }
      Optional<Reached> found = measureLevel(charger, bare);
      if (found.isEmpty()) {
        return staysOff(charger, "the meter gave no usable reading in front of it");
      }
      Reached reached = found.get();
      double enough =
          attempt >= MAX_ATTEMPTS - 2
              ? 0
              : target * (1 - SHORTFALL - SHORTFALL_PER_ATTEMPT * (attempt - 1));
      if (reached.certifiedLevel() <= target && reached.certifiedLevel() > enough) {
        declare(charger, reached);
        log.add(
            new RunEvent.FoilMeasured(
                id(charger),
                reached.level(),
                reached.certifiedLevel(),
                bare.value() - ambientEmr()));
        return reached;
      }
      if (reached.certifiedLevel() > target) {
        aim =
            Math.min(
                aim, reached.level() * target / reached.certifiedLevel() * (1 - SHORTFALL / 2));
      }
      measured = reached.level();
    }
    return staysOff(
        charger,
        "its foil did not reach level "
            + Numbers.brief(target)
            + " in "
            + MAX_ATTEMPTS
            + " attempts");
  }

  private Optional<Reached> measureLevel(int charger, Observation bare)
      throws InterruptedException, Refusal, RunFailure {
    double bareEmr = bare.value() - ambientEmr();
    return measureAlone(charger)
        .filter(Observation::boundedAbove)
        .map(
            covered -> {
              double level = Math.max(0, covered.value() - ambientEmr()) / bareEmr;
              double error =
                  covered.value()
                      / bareEmr
                      * Math.hypot(relativeError(covered), relativeError(bare));
              return new Reached(level, level + STANDARD_ERRORS * error);
            });
  }

  private static double relativeError(Observation emr) {
    return emr.readings() > 1 && emr.value() > 0
        ? emr.standardError() / emr.value()
        : SINGLE_READING_ERROR;
  }

  private Optional<Observation> measureAlone(int charger)
      throws InterruptedException, Refusal, RunFailure {
    if (LoneCharger.isUnusable(interlock, charger)) {
      // The bare reading has just raised the model that far.
      return Optional.empty();
    }
    Optional<Point> place = meterPlace(charger);
    if (place.isEmpty()) {
      return Optional.empty();
    }
    log.leaveLevels();
    interlock.apply(alone(charger));
    try {
      return instruments.readMeterAt(place.get(), EFFORT);
    } finally {
      interlock.switchOff();
    }
  }

  /**
   * The reference point, or the nearest place in the beam that a positioner reaches. Beside or
   * behind a charger, foil may dim the field more than it dims the beam.
   */
  private Optional<Point> meterPlace(int charger) {
    Charger source = interlock.model().chargers().get(charger);
    Point wanted = referencePoint(charger);
    return instruments.nearestReachable(
        wanted,
        place -> place.equals(wanted) || Math.abs(source.offAxisDeg(place)) <= MAX_OFF_AXIS_DEG);
  }

  private Point referencePoint(int charger) {
    Bench bench = log.history().began().bench();
    Charger source = interlock.model().chargers().get(charger);
    Point ahead = source.pointAt(Math.max(REFERENCE_DISTANCE_M, source.model().keepOutM()), 0);
    return bench.hasKeepOut()
        ? new MeterReach(bench, null).around(source, 0, REFERENCE_DISTANCE_M).orElse(ahead)
        : ahead;
  }

  private boolean handle(int charger, double level, @Nullable Double measured)
      throws InterruptedException, Refusal {
    interlock.switchOff();
    interlock.declareFoil(charger, 1);
    knownFoil.remove(charger);
    Answer answer;
    do {
      answer = operator.ask(new Prompt.SetFoil(id(charger), level, measured));
    } while (answer instanceof Answer.Redo);
    return answer instanceof Answer.Done;
  }

  private Reached staysOff(int charger, String reason) {
    log.warn("Charger " + id(charger) + " stayed off: " + reason + ".");
    return Reached.OFF;
  }

  private Levels alone(int charger) {
    return Levels.off(interlock.model().chargers().size()).with(charger, 1);
  }

  private double ambientEmr() {
    return log.history().ambientEmr();
  }

  private String id(int charger) {
    return interlock.model().chargers().get(charger).id();
  }
}
