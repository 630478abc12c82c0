package org.safecharge.experiment.hold;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.step.TrialContext;
import org.safecharge.experiment.step.TrialStep;
import org.safecharge.model.Verdict;
import org.safecharge.safety.Refusal;

/**
 * {@code hold}: keep the levels on, and log each node's power and energy.
 *
 * @param length how long the levels are on; pauses and measuring the gains again do not count
 * @param interval the time that one logged value covers
 * @param tolerance the fraction by which a node's power may stray before the hold plans again; null
 *     for never
 */
public record HoldStep(Duration length, Duration interval, @Nullable Double tolerance)
    implements TrialStep {
  public static final Duration DEFAULT_INTERVAL = Duration.ofMinutes(1);
  public static final Duration MIN_INTERVAL = Duration.ofSeconds(1);

  @Override
  public void perform(TrialContext context) throws InterruptedException, Refusal, RunFailure {
    Trial trial = context.trial();
    if (trial.events().last(RunEvent.HoldEnded.class).isPresent()) {
      return;
    }
    if (trial.verdict() == Verdict.FAIL) {
      context
          .log()
          .warn("Trial " + trial.began().number() + " failed, so its levels were not held.");
      return;
    }
    if (trial.bestModel().meters().stream().allMatch(meter -> meter.staleAfter() == null)) {
      context
          .log()
          .warn(
              "The bench has no guard meter, so nothing is sure to watch the field during the hold. Give a fixed meter a staleAfter.");
    }
    new HoldLoop(this, context).run();
  }
}
