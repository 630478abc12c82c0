package org.safecharge.experiment;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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

  public List<Step> preparation() {
    return steps.subList(0, firstTrialStep());
  }

  public List<Step> trialSteps() {
    return steps.subList(firstTrialStep(), steps.size());
  }

  Optional<Step.MakePlan> planStep() {
    return steps.stream()
        .filter(Step.MakePlan.class::isInstance)
        .map(Step.MakePlan.class::cast)
        .findFirst();
  }

  int replans() {
    return steps.stream()
        .mapToInt(step -> step instanceof Step.Sweep sweep ? sweep.replans() : 0)
        .sum();
  }

  private int firstTrialStep() {
    int index = 0;
    while (index < steps.size()
        && !(steps.get(index) instanceof Step.MakePlan || steps.get(index) instanceof Step.Apply)) {
      index++;
    }
    return index;
  }
}
