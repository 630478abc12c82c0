package org.safecharge.experiment.step;

import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.model.Bench;

/**
 * {@code save}: keep the refit as a calibration file.
 *
 * @param file an absolute path for a copy outside the run's folder
 * @param stated the bench as its own file states it, which the calibration will be applied to
 */
public record SaveStep(@Nullable String file, Bench stated) implements PreparationStep {

  @Override
  public void perform(PreparationContext context) throws RunFailure {
    if (context.log().history().saving().isEmpty()) {
      context.drift().requireFitToSave();
      context.log().add(new RunEvent.SaveRequested(file, stated));
    }
  }
}
