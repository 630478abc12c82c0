package org.safecharge.experiment.step;

import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.safety.Refusal;

/**
 * {@code drift}: compare each charger with the saved calibration.
 *
 * @param nodeId the node to carry when there is no meter; null for the first
 */
public record DriftStep(@Nullable String nodeId) implements PreparationStep {

  @Override
  public void perform(PreparationContext context) throws InterruptedException, Refusal, RunFailure {
    context.drift().perform(nodeId);
    context.drift().recheckSurvey();
  }
}
