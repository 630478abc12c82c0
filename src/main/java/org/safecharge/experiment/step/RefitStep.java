package org.safecharge.experiment.step;

import org.safecharge.experiment.history.Refitting;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.safety.Refusal;

/** {@code refit}: fit each charger's model to its samples, and use that from here on. */
public record RefitStep() implements PreparationStep {

  @Override
  public void perform(PreparationContext context) throws Refusal, RunFailure {
    if (!context.hasFit()) {
      context.log().progress("refit", 0, 1);
      context.addFit(new Refitting(context.log().history()).fit());
    }
    context.adoptFit();
  }
}
