package org.safecharge.experiment.step;

import java.util.stream.IntStream;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.experiment.history.SampledUtility;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.measure.AgentPlanner;
import org.safecharge.experiment.measure.FoilSetter;
import org.safecharge.experiment.measure.Instruments;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.Refusal;

/** What the steps of a trial work with. */
public record TrialContext(
    Experiment experiment,
    Interlock interlock,
    Instruments instruments,
    FoilSetter foil,
    AgentPlanner agents,
    RunLog log) {

  /** The current trial, with its events up to now. */
  public Trial trial() {
    return log.currentTrial();
  }

  /** The trial's model, with whatever readings have added to it since the trial began. */
  public Bench safetyModel(Trial trial) {
    log.addRaises(interlock);
    return log.history().safetyModel().withLimitEmr(trial.began().limitEmr());
  }

  public SampledUtility utility(Trial trial) {
    return new SampledUtility(trial.bestModel(), trial.safetyModel(), log.history().nodeSamples());
  }

  /** A reading taken after something else lowered the levels would be too low for this trial. */
  void requireStillApplied() throws Refusal {
    Levels now = interlock.status().levels();
    interlock.requireNotTripped();
    Levels applied = trial().applied().orElseThrow().certificate().levels();
    if (IntStream.range(0, now.size()).anyMatch(i -> now.get(i) < applied.get(i))) {
      throw new Refusal("the levels were lowered during a measurement, so it does not count");
    }
  }

  /** Adds a warning to the run's result. The same text is added only once. */
  void warn(String text) {
    log.warn(text);
  }
}
