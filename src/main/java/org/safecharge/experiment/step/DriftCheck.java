package org.safecharge.experiment.step;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Refit;
import org.safecharge.experiment.history.Baseline;
import org.safecharge.experiment.history.Drift;
import org.safecharge.experiment.history.Refitting;
import org.safecharge.experiment.history.RoomChange;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.experiment.measure.DriftDiagnosis;
import org.safecharge.experiment.measure.DriftMeter;
import org.safecharge.experiment.measure.FoilSetter;
import org.safecharge.experiment.measure.Instruments;
import org.safecharge.experiment.measure.LoneCharger;
import org.safecharge.experiment.measure.NodeCarrier;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;
import org.safecharge.safety.Trip;

/**
 * Checks each charger against the saved calibration, and stops a run that has cause to doubt it.
 */
public final class DriftCheck {

  private static final String SURVEY_AGAIN = "Put back what was moved, or survey the room again.";

  private final Interlock interlock;
  private final Instruments instruments;
  private final FoilSetter foil;
  private final NodeCarrier carrier;
  private final Surveyor surveyor;
  private final RunLog log;

  DriftCheck(
      Interlock interlock,
      Instruments instruments,
      FoilSetter foil,
      NodeCarrier carrier,
      Surveyor surveyor,
      RunLog log) {
    this.interlock = interlock;
    this.instruments = instruments;
    this.foil = foil;
    this.carrier = carrier;
    this.surveyor = surveyor;
    this.log = log;
  }

  /**
   * Does nothing on a bench without a calibration.
   *
   * @param nodeId the node to carry when the bench has no meter; null for the first
   */
  void perform(@Nullable String nodeId) throws InterruptedException, Refusal, RunFailure {
    Baseline baseline = log.history().began().calibration();
    if (baseline == null) {
      return;
    }
    List<Charger> chargers = interlock.model().chargers();
    Set<String> checked =
        log.history().drift().stream().map(Drift::chargerId).collect(Collectors.toSet());
    for (int i = 0; i < chargers.size(); i++) {
      String id = chargers.get(i).id();
      if (!checked.contains(id) && Refitting.fitOf(baseline.refit(), id).isPresent()) {
        log.progress("drift", i, chargers.size());
        log.add(new RunEvent.DriftChecked(check(baseline.refit(), i, nodeId)));
        explainExcess(unsafeFindings().collect(Collectors.joining(" ")), advice());
      }
    }
    carrier.putBack();
    log.history().drift().stream()
        .filter(drift -> drift.kind() != Drift.Kind.STEADY)
        .forEach(drift -> log.warn(drift.sentence()));
    stopFor(
        drift -> drift.kind() == Drift.Kind.MISWIRED,
        "Put the wiring or the bench file right."
            + (interlock.model().hasSurvey() ? " If both are right, survey the room again." : ""));
  }

  /** Compares the room with its saved survey, if it has one, by the chargers that are steady. */
  void recheckSurvey() throws InterruptedException, Refusal, RunFailure {
    Bench surveyed = log.history().began().bench();
    if (!surveyed.hasSurvey()
        || log.history().events().last(RunEvent.SurveyRechecked.class).isPresent()) {
      return;
    }
    List<Integer> steady = new ArrayList<>();
    for (Drift drift : log.history().drift()) {
      int index = surveyed.indexOfCharger(drift.chargerId());
      if (drift.kind() == Drift.Kind.STEADY
          && surveyed.chargers().get(index).survey() != null
          && foil.strip(index)) {
        steady.add(index);
      }
    }
    List<SurveyRecord.Check> checks;
    try {
      checks = instruments.hasMeter() ? surveyor.recheck(surveyed, steady) : List.of();
    } catch (Refusal refusal) {
      explainExcess("The room has changed since its survey.", SURVEY_AGAIN);
      throw refusal;
    }
    log.add(new RunEvent.SurveyRechecked(checks));
    if (checks.isEmpty() || RoomChange.showsChange(checks)) {
      log.warn(RoomChange.sentence(checks));
    }
  }

  /** Ends the run if a high reading has tripped the bench, and adds the likely cause. */
  private void explainExcess(String cause, String advice) throws RunFailure {
    Optional<Trip> trip = DriftMeter.excess(interlock);
    if (trip.isPresent()) {
      log.warn(cause);
      throw new RunFailure(
          trip.get().reason()
              + (trip.get().reason().endsWith(".") ? " " : ". ")
              + cause
              + " "
              + advice);
    }
  }

  /** Stops the run for a changed room or a stronger or turned charger, unless a refit covers it. */
  public void requireCovered() throws RunFailure {
    Optional<Refit> refit = log.history().refit();
    if (refit.isEmpty() && log.history().survey().roomChanged()) {
      String reason =
          Stream.concat(
                  unsafeFindings(),
                  Stream.of(RoomChange.sentence(log.history().survey().rechecks()), SURVEY_AGAIN))
              .collect(Collectors.joining(" "));
      interlock.trip(Trip.of(Trip.Cause.DRIFT, reason));
      throw new RunFailure(reason);
    }
    stopFor(
        drift -> drift.kind().isUnsafe() && refit.filter(fit -> covers(fit, drift)).isEmpty(),
        refit.isPresent()
            ? "The refit does not cover that. Put the charger back, or correct the bench file and calibrate again."
            : advice());
  }

  private Stream<String> unsafeFindings() {
    return log.history().drift().stream()
        .filter(drift -> drift.kind().isUnsafe())
        .map(Drift::sentence);
  }

  private String advice() {
    return log.history().began().bench().hasSurvey()
        ? "The echo of a new object can look the same. " + SURVEY_AGAIN
        : "Put that right, or calibrate again.";
  }

  /** A saved envelope outlives whatever stands in front of a charger today. */
  void requireFitToSave() throws RunFailure {
    requireCovered();
    stopFor(
        drift -> drift.kind() == Drift.Kind.BLOCKED || drift.kind() == Drift.Kind.DEAD,
        "Nothing was saved. If the loss is for good, calibrate without the bench file's calibration key.");
  }

  private static boolean covers(Refit refit, Drift drift) {
    int index = refit.envelope().indexOfCharger(drift.chargerId());
    Optional<ChargerFit> fit = Refitting.fitOf(refit, drift.chargerId());
    if (!fit.map(ChargerFit::envelope).map(Envelope::trusted).orElse(false)) {
      return false;
    }
    if (drift.kind() == Drift.Kind.TURNED
        && fit.map(ChargerFit::beam).filter(DriftCheck::holdsOldHeading).isEmpty()) {
      return false;
    }
    return DriftDiagnosis.covers(refit.envelope(), index, drift.readings());
  }

  /** The fall-off is sampled along the old heading, so that must still lie in the main lobe. */
  private static boolean holdsOldHeading(Beam beam) {
    Double turnDeg = beam.headingErrorDeg();
    Double widthDeg = beam.sectorDeg();
    return turnDeg != null && widthDeg != null && Math.abs(turnDeg) <= widthDeg / 2;
  }

  private void stopFor(Predicate<Drift> doubtful, String advice) throws RunFailure {
    List<Drift> doubts = log.history().drift().stream().filter(doubtful).toList();
    if (doubts.isEmpty()) {
      return;
    }
    String reason =
        "the bench no longer matches its calibration. "
            + doubts.stream().map(Drift::sentence).collect(Collectors.joining(" "))
            + " "
            + advice;
    if (doubts.stream().anyMatch(drift -> drift.kind().isUnsafe())) {
      // Ending this run is not enough: the next one, or a hand, would use the same model.
      interlock.trip(Trip.of(Trip.Cause.DRIFT, reason));
    }
    throw new RunFailure(reason);
  }

  private Drift check(Refit baseline, int index, @Nullable String nodeId)
      throws InterruptedException, Refusal, RunFailure {
    Bench bench = interlock.model();
    Levels alone = LoneCharger.highestLevel(interlock, index);
    if (!alone.anyOn()) {
      log.warn(LoneCharger.explain(bench, index));
    }
    if (!alone.anyOn() || !foil.strip(index)) {
      return new Drift(
          bench.chargers().get(index).id(), Drift.Kind.UNCHECKED, null, null, null, List.of());
    }
    double level = interlock.apply(alone).levels().get(index);
    DriftDiagnosis.Probe probe;
    if (instruments.hasMeter()) {
      probe = new DriftMeter(interlock, instruments, log.history().ambientEmr(), level);
    } else {
      String carried = nodeId != null ? nodeId : bench.nodes().get(0).id();
      double emrPerPower = baseline.bestFit().emrPerPower();
      carrier.lift(carried);
      probe =
          (point, isAnothers) ->
              instruments
                  .nodes()
                  .readAt(carried, point)
                  .map(power -> power.times(emrPerPower / level));
    }
    Drift drift = new DriftDiagnosis(baseline, bench, index, probe, !instruments.hasMeter()).make();
    interlock.switchOff();
    // A meter that stays put may have tripped the bench before the probe found anything.
    return DriftMeter.excess(interlock).isPresent() && !drift.kind().isUnsafe()
        ? new Drift(
            drift.chargerId(), Drift.Kind.STRONGER, drift.changeDb(), null, null, drift.readings())
        : drift;
  }
}
