package org.safecharge.experiment.step;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Baseline;
import org.safecharge.experiment.measure.Sampling;

/**
 * What to do on a bench. The steps before the first {@code plan} or {@code apply} run once, under
 * the bench's own limit. The others make a trial, which is repeated for each limit and algorithm.
 *
 * @param meterId the meter that the operator carries; null when no step needs one
 * @param limitsEmr never empty, and none above the bench's limit
 * @param algorithms never empty; {@code default} names the best one
 * @param seed of the virtual bench, unless the command line gives one
 * @param calibration the one that the bench file names
 */
public record Experiment(
    String name,
    @Nullable String meterId,
    Sampling sampling,
    List<Double> limitsEmr,
    List<String> algorithms,
    long seed,
    List<Step> steps,
    @Nullable Baseline calibration) {
  public Experiment {
    limitsEmr = List.copyOf(limitsEmr);
    algorithms = List.copyOf(algorithms);
    steps = List.copyOf(steps);
  }

  public List<PreparationStep> preparation() {
    return stepsOf(PreparationStep.class);
  }

  public List<TrialStep> trialSteps() {
    return stepsOf(TrialStep.class);
  }

  public Optional<PlanStep> planStep() {
    return stepsOf(PlanStep.class).stream().findFirst();
  }

  /** Whether {@code apply} has levels of its own, and all of them are 0. */
  boolean asksForAllOff() {
    return stepsOf(ApplyStep.class).stream()
        .map(ApplyStep::levels)
        .anyMatch(levels -> levels != null && !levels.anyOn());
  }

  public int replans() {
    return stepsOf(SweepStep.class).stream().mapToInt(SweepStep::replans).sum();
  }

  private <S extends Step> List<S> stepsOf(Class<S> type) {
    return steps.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
