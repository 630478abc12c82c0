package org.safecharge.experiment.step;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.OptionalDouble;
import java.util.Set;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.SampledUtility;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.measure.LoneCharger;
import org.safecharge.model.Bench;
import org.safecharge.plan.Gains;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.Progress;

/**
 * {@code plan}: find the best safe levels.
 *
 * @param epsilon empty if the file gives none
 * @param timeLimit after which the best safe plan so far is taken
 * @param agents whether the chargers' agents run the published algorithms, in place of this process
 */
public record PlanStep(Problem problem, OptionalDouble epsilon, Duration timeLimit, boolean agents)
    implements TrialStep {
  public static final Duration DEFAULT_TIME_LIMIT = Duration.ofMinutes(1);
  private static final double DEFAULT_EPSILON = 0.1;

  @Override
  public void perform(TrialContext context) throws InterruptedException, RunFailure {
    Trial trial = context.trial();
    if (trial.planned().isEmpty()) {
      plan(context, trial);
    }
  }

  /** Replaces the plan that the trial has, if any. */
  void plan(TrialContext context, Trial trial) throws InterruptedException, RunFailure {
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
  public Plan solve(TrialContext context, Trial trial, Gains gains)
      throws InterruptedException, RunFailure {
    PlanRequest request =
        request(context.safetyModel(trial)).withGains(gains).withProgress(stopAfter(timeLimit));
    Plan plan = solve(context, request, trial.began().algorithm());
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    return plan;
  }

  private Plan solve(TrialContext context, PlanRequest request, String algorithm)
      throws InterruptedException, RunFailure {
    if (!agents || algorithm.equals(Planners.DEFAULT)) {
      return Planners.solve(request, algorithm);
    }
    try {
      return context.agents().plan(request, algorithm);
    } catch (IOException e) {
      throw new RunFailure(
          "the agents gave no plan: "
              + e.getMessage()
              + ". Each charger needs: safecharge agent BENCH --charger ID --serve");
    }
  }

  /** Stops a planner after this long in real time, or when the calling thread is interrupted. */
  static Progress stopAfter(Duration limit) {
    Thread runner = Thread.currentThread();
    long startNanos = System.nanoTime();
    return () ->
        runner.isInterrupted()
            || Duration.ofNanos(System.nanoTime() - startNanos).compareTo(limit) >= 0;
  }

  private PlanRequest request(Bench bench) {
    PlanRequest request = PlanRequest.of(bench, problem);
    return epsilon.isEmpty()
        ? request.withEpsilonAtMost(DEFAULT_EPSILON)
        : request.withEpsilon(epsilon.getAsDouble());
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
