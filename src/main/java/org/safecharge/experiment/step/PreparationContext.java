package org.safecharge.experiment.step;

import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.experiment.measure.FoilSetter;
import org.safecharge.experiment.measure.Instruments;
import org.safecharge.experiment.measure.NodeCarrier;
import org.safecharge.experiment.measure.Rig;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.ModelSource;
import org.safecharge.safety.Refusal;

/** What the steps before the trials work with. */
public record PreparationContext(
    Interlock interlock,
    Instruments instruments,
    NodeCarrier carrier,
    ChargerSampler sampler,
    Surveyor surveyor,
    DriftCheck drift,
    RunLog log) {

  public static PreparationContext of(
      Experiment experiment, Rig rig, Instruments instruments, FoilSetter foil, RunLog log) {
    Interlock interlock = rig.interlock();
    NodeCarrier carrier = new NodeCarrier(rig.operator(), log);
    ChargerSampler sampler = new ChargerSampler(interlock, instruments, foil, carrier, log);
    Surveyor surveyor = new Surveyor(experiment, interlock, instruments, foil, sampler, log);
    DriftCheck drift = new DriftCheck(interlock, instruments, foil, carrier, surveyor, log);
    return new PreparationContext(interlock, instruments, carrier, sampler, surveyor, drift, log);
  }

  boolean hasFit() {
    return log.history().refit().isPresent();
  }

  void addFit(RunEvent.Refitted fit) {
    // Raises of the model that the fit replaces must not come after it.
    log.addRaises(interlock);
    log.add(fit);
  }

  void adoptFit() throws Refusal {
    log.history().refit().orElseThrow().warnings().forEach(log::warn);
    log.adoptModel(interlock, ModelSource.Kind.RUN);
  }
}
