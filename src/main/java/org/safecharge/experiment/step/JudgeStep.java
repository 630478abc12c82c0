package org.safecharge.experiment.step;

import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.measure.LoneCharger;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.model.Verdict;
import org.safecharge.safety.Interlock;

/** {@code judge}: give the trial's sweep its verdict. */
public record JudgeStep() implements TrialStep {
  @Override
  public void perform(TrialContext context) throws RunFailure {
    if (context.trial().judged().isPresent()) {
      return;
    }
    context.log().addRaises(context.interlock());
    Trial trial = context.trial();
    Judgement judgement = trial.judge(context.instruments().meter().uncertainty());
    Levels applied = trial.applied().orElseThrow().estimatedLevels();
    if (!applied.anyOn() && !context.experiment().asksForAllOff()) {
      judgement =
          judgement.noBetterThan(
              Verdict.INCOMPLETE,
              "Every charger was off, so the sweep shows only the ambient field. "
                  + whyAllOff(context.interlock(), trial));
    }
    context.log().add(new RunEvent.Judged(judgement));
  }

  private static String whyAllOff(Interlock interlock, Trial trial) {
    if (trial.planned().map(planned -> planned.plan().levels().anyOn()).orElse(true)) {
      return "No charger could be set as low as the level that it was given.";
    }
    List<Charger> chargers = interlock.model().chargers();
    List<String> unusable =
        IntStream.range(0, chargers.size())
            .filter(i -> LoneCharger.isUnusable(interlock, i))
            .mapToObj(i -> chargers.get(i).id())
            .toList();
    if (unusable.isEmpty()) {
      return "Of the chargers that reach a node, the plan found none that may be on under the limit of "
          + Numbers.brief(trial.began().limitEmr())
          + " µW/cm².";
    }
    return "The plan had to do without "
        + String.join(", ", unusable)
        + ": foil cannot be measured on a charger that would break the limit alone at full power."
        + " Raise the limit, set a keepOut radius or fit a step attenuator.";
  }
}
