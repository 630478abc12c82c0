package org.safecharge.plan;

import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Numbers;

/** What to plan, and how. Immutable. */
public final class PlanRequest {
  public static final double DEFAULT_EPSILON = 0.2;

  private final Bench bench;
  private final Problem problem;
  private final double epsilon;
  private final boolean epsilonFixed;
  private final Gains gains;
  private final Progress progress;

  private PlanRequest(
      Bench bench,
      Problem problem,
      double epsilon,
      boolean epsilonFixed,
      Gains gains,
      Progress progress) {
    this.bench = bench;
    this.problem = problem;
    this.epsilon = epsilon;
    this.epsilonFixed = epsilonFixed;
    this.gains = gains;
    this.progress = progress;
  }

  public static PlanRequest of(Bench bench, Problem problem) {
    return new PlanRequest(
        bench, problem, DEFAULT_EPSILON, false, Gains.modelled(bench), Progress.NONE);
  }

  /**
   * The error that an approximation algorithm may make. The default planner has no use for it.
   *
   * @throws BadInputException unless it lies between 0 and 1
   */
  public PlanRequest withEpsilon(double newEpsilon) {
    if (!(newEpsilon > 0 && newEpsilon < 1)) {
      throw new BadInputException(
          "epsilon must be over 0 and under 1, but is " + Numbers.brief(newEpsilon));
    }
    return new PlanRequest(bench, problem, newEpsilon, true, gains, progress);
  }

  /** Like {@link #withEpsilon}, but an algorithm may lower it where it would shut chargers out. */
  public PlanRequest withEpsilonAtMost(double maxEpsilon) {
    return new PlanRequest(bench, problem, withEpsilon(maxEpsilon).epsilon, false, gains, progress);
  }

  /** Takes utility from these gains. Safety still comes from the bench's model. */
  public PlanRequest withGains(Gains newGains) {
    newGains.requireFit(bench);
    return new PlanRequest(bench, problem, epsilon, epsilonFixed, newGains, progress);
  }

  public PlanRequest withProgress(Progress newProgress) {
    return new PlanRequest(bench, problem, epsilon, epsilonFixed, gains, newProgress);
  }

  public Bench bench() {
    return bench;
  }

  public Problem problem() {
    return problem;
  }

  public double epsilon() {
    return epsilon;
  }

  /** Whether {@link #withEpsilon} set it, so that no algorithm may lower it. */
  public boolean isEpsilonFixed() {
    return epsilonFixed;
  }

  public Gains gains() {
    return gains;
  }

  public Progress progress() {
    return progress;
  }
}
