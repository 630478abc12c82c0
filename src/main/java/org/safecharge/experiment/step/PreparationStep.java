package org.safecharge.experiment.step;

import org.safecharge.experiment.history.RunFailure;
import org.safecharge.safety.Refusal;

/** A step that learns about the bench. It runs once, before the trials. */
public non-sealed interface PreparationStep extends Step {
  void perform(PreparationContext context) throws InterruptedException, Refusal, RunFailure;
}
