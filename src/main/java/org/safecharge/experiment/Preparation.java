package org.safecharge.experiment;

import java.util.List;
import org.safecharge.model.Meter;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;

/** The steps that learn about the bench before any trial. Each does only what is still missing. */
final class Preparation {
  private final Interlock interlock;
  private final Instruments instruments;
  private final NodeCarrier carrier;
  private final ChargerSampler sampler;
  private final Surveyor surveyor;
  private final DriftCheck drift;
  private final RunLog log;

  Preparation(
      Experiment experiment, Rig rig, Instruments instruments, FoilSetter foil, RunLog log) {
    this.interlock = rig.interlock();
    this.instruments = instruments;
    this.carrier = new NodeCarrier(rig.operator(), log);
    this.sampler = new ChargerSampler(interlock, instruments, foil, carrier, log);
    this.surveyor = new Surveyor(experiment, interlock, instruments, foil, sampler, log);
    this.drift = new DriftCheck(interlock, instruments, foil, carrier, surveyor, log);
    this.log = log;
  }

  /** Returns only if the model may be relied on. */
  void perform(List<Step> steps) throws InterruptedException, Refusal, RunFailure {
    carrier.putBack();
    for (Step step : steps) {
      perform(step);
    }
    drift.requireCovered();
  }

  private void perform(Step step) throws InterruptedException, Refusal, RunFailure {
    RunHistory history = log.history();
    boolean refitted = history.refit().isPresent();
    if (step instanceof Step.Ambient && history.ambient().isEmpty()) {
      measureAmbient();
    } else if (step instanceof Step.CheckDrift check) {
      drift.perform(check.nodeId());
      drift.recheckSurvey();
    } else if (step instanceof Step.SampleChargers sample && !refitted) {
      drift.perform(sample.nodeId());
      sampler.perform(sample);
    } else if (step instanceof Step.Survey survey) {
      if (!refitted) {
        drift.perform(null);
        addFit(
            new RunEvent.Refitted(
                new Refitting(log.history()).keepingLostStrength(surveyor.perform(survey))));
      }
      adoptFit();
    } else if (step instanceof Step.Refit) {
      refit();
    } else if (step instanceof Step.Save save && history.saving().isEmpty()) {
      drift.requireFitToSave();
      log.add(new RunEvent.SaveRequested(save.file(), save.stated()));
    }
  }

  private void measureAmbient() throws InterruptedException, Refusal, RunFailure {
    log.progress("ambient", 0, 1);
    Meter meter = instruments.meter();
    Observation emr =
        instruments
            .readMeterAt(meter.position(), 2)
            .filter(Observation::boundedAbove)
            .orElseThrow(
                () ->
                    new RunFailure(
                        "meter " + meter.id() + " gave no usable reading of the ambient field"));
    log.addRaises(interlock);
    log.add(new RunEvent.AmbientMeasured(emr));
    interlock.adopt(log.history().safetyModel());
  }

  private void refit() throws Refusal, RunFailure {
    if (log.history().refit().isEmpty()) {
      log.progress("refit", 0, 1);
      addFit(new Refitting(log.history()).fit());
    }
    adoptFit();
  }

  private void addFit(RunEvent.Refitted fit) {
    // Raises of the model that the fit replaces must not come after it.
    log.addRaises(interlock);
    log.add(fit);
  }

  private void adoptFit() throws Refusal {
    log.history().refit().orElseThrow().warnings().forEach(log::warn);
    interlock.adopt(log.history().safetyModel());
  }
}
