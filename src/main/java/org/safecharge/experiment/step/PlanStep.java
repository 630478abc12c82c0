package org.safecharge.experiment.step;

import java.util.HashSet;
import java.util.Set;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.SampledUtility;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.measure.LoneCharger;
import org.safecharge.model.Bench;
import org.safecharge.plan.Gains;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;

/** {@code plan}: find the best safe levels. */
public record PlanStep(Problem problem, double epsilon) implements TrialStep {

  @Override
  public void perform(TrialContext context) throws InterruptedException {
    Trial trial = context.trial();
    if (trial.planned().isEmpty()) {
      plan(context, trial);
    }
  }

  /** Replaces the plan that the trial has, if any. */
  void plan(TrialContext context, Trial trial) throws InterruptedException {
    context.log().progress("plan", 0, 1);
    SampledUtility utility = context.utility(trial);
    utility.warning().ifPresent(context::warn);
    context
        .log()
        .add(
            new RunEvent.Planned(
                problem, solve(context, trial, utility.gains(unusableChargers(context)))));
  }

  /** The best plan for these gains, under the model as it now stands. */
  public Plan solve(TrialContext context, Trial trial, Gains gains) throws InterruptedException {
    Thread runner = Thread.currentThread();
    PlanRequest request =
        PlanRequest.of(context.safetyModel(trial), problem)
            .withEpsilon(epsilon)
            .withGains(gains)
            .withProgress(runner::isInterrupted);
    Plan plan = Planners.solve(request, trial.began().algorithm());
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    return plan;
  }

  private static Set<Integer> unusableChargers(TrialContext context) {
    Bench bench = context.interlock().model();
    Set<Integer> unusable = new HashSet<>();
    for (int i = 0; i < bench.chargers().size(); i++) {
      if (LoneCharger.isUnusable(context.interlock(), i)) {
        unusable.add(i);
        context.warn(
            LoneCharger.explain(bench, i)
                + " Its foil cannot be measured, so plans do without it.");
      }
    }
    return unusable;
  }
}
