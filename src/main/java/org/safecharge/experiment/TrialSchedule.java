package org.safecharge.experiment;

import java.util.List;
import java.util.Optional;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.step.Experiment;
import org.safecharge.model.Verdict;

/** Which trial comes next: the experiment's own in order, each followed by its re-plans. */
final class TrialSchedule {
  private final Experiment experiment;

  TrialSchedule(Experiment experiment) {
    this.experiment = experiment;
  }

  int plannedTrials() {
    return experiment.trialSteps().isEmpty()
        ? 0
        : experiment.limitsEmr().size() * experiment.algorithms().size();
  }

  Optional<RunEvent.TrialBegan> next(List<Trial> trials) {
    int number = trials.size() + 1;
    if (replans(trials)) {
      RunEvent.TrialBegan failed = trials.get(trials.size() - 1).began();
      return Optional.of(
          new RunEvent.TrialBegan(number, failed.limitEmr(), failed.algorithm(), failed.number()));
    }
    int begun = (int) trials.stream().filter(trial -> trial.began().replanOf() == null).count();
    int algorithms = experiment.algorithms().size();
    return begun >= plannedTrials()
        ? Optional.empty()
        : Optional.of(
            new RunEvent.TrialBegan(
                number,
                experiment.limitsEmr().get(begun / algorithms),
                experiment.algorithms().get(begun % algorithms)));
  }

  /** Whether the last trial failed at its applied levels, and may be planned again. */
  boolean replans(List<Trial> trials) {
    if (trials.isEmpty()) {
      return false;
    }
    Trial last = trials.get(trials.size() - 1);
    int used = 0;
    while (trials.get(trials.size() - 1 - used).began().replanOf() != null) {
      used++;
    }
    return last.verdict() == Verdict.FAIL
        && last.applied().isPresent()
        && last.explainsItsExcesses()
        && used < experiment.replans();
  }
}
