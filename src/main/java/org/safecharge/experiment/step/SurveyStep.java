package org.safecharge.experiment.step;

import org.safecharge.experiment.history.Refitting;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.model.Area;
import org.safecharge.safety.Refusal;

/**
 * {@code survey}: carry the meter to where the bound holds the plan back, reading the chargers one
 * at a time at each spot, and certify against what was measured from here on.
 *
 * @param spots the most places that the meter visits
 * @param area where the meter may be sent
 */
public record SurveyStep(int spots, Area area) implements PreparationStep {
  public static final int DEFAULT_SPOTS = 60;

  @Override
  public void perform(PreparationContext context) throws InterruptedException, Refusal, RunFailure {
    if (!context.hasFit()) {
      context.drift().perform(null);
      Refitting refitting = new Refitting(context.log().history());
      context.addFit(
          new RunEvent.Refitted(refitting.keepingLostStrength(context.surveyor().perform(this))));
    }
    context.adoptFit();
  }
}
