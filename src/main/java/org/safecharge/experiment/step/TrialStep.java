package org.safecharge.experiment.step;

import org.safecharge.experiment.history.RunFailure;
import org.safecharge.safety.Refusal;

/** A step of the trial, which is repeated for each limit and algorithm. */
public non-sealed interface TrialStep extends Step {
  void perform(TrialContext context) throws InterruptedException, Refusal, RunFailure;
}
