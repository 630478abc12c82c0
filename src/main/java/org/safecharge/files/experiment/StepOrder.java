package org.safecharge.files.experiment;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.hold.HoldStep;
import org.safecharge.experiment.step.ApplyStep;
import org.safecharge.experiment.step.DriftStep;
import org.safecharge.experiment.step.PlanStep;
import org.safecharge.experiment.step.PreparationStep;
import org.safecharge.experiment.step.SaveStep;
import org.safecharge.experiment.step.Step;
import org.safecharge.experiment.step.SurveyStep;
import org.safecharge.experiment.step.SweepStep;
import org.safecharge.files.document.SourceLocation;

/**
 * Refuses a list of steps that would fail or waste a run part-way, before anything is switched on.
 */
final class StepOrder {
  private final Map<String, SourceLocation> seen = new HashMap<>();

  void add(StepKinds.Kind kind, Step step, SourceLocation place) {
    String name = kind.name();
    if (!kind.after().isEmpty() && kind.after().stream().noneMatch(seen::containsKey)) {
      throw place.error(
          name
              + " needs the step "
              + kind.after().get(0)
              + " before it"
              + kind.after().stream()
                  .skip(1)
                  .map(other -> ", or " + other)
                  .collect(Collectors.joining()));
    }
    SourceLocation earlier = seen.put(name, place);
    if (step instanceof PreparationStep) {
      if (seen.containsKey("plan") || seen.containsKey("apply")) {
        throw place.error(
            name + " runs once, before the trials, so it must come before plan and apply");
      }
    } else if (earlier != null) {
      throw place.error(
          "a trial has one "
              + name
              + " step, and it is on line "
              + earlier.line()
              + "; use limits or algorithms to repeat the trial");
    }
    checkOwnRules(step, place, earlier);
  }

  /**
   * The rules that only some steps have.
   *
   * @param earlier where a step of the same kind stands already
   */
  private void checkOwnRules(Step step, SourceLocation place, @Nullable SourceLocation earlier) {
    for (String fit : List.of("refit", "survey")) {
      if (step instanceof DriftStep && seen.containsKey(fit)) {
        throw place.error("drift must come before " + fit);
      }
    }
    if (seen.containsKey("survey") && seen.containsKey("sample")) {
      throw place.error(
          "survey takes its own samples and fits them, so leave out sample and refit");
    }
    if (step instanceof SurveyStep && earlier != null) {
      throw place.error("a run has one survey, and it is on line " + earlier.line());
    }
    if (step instanceof SaveStep && earlier != null) {
      throw place.error("a run saves one calibration, and line " + earlier.line() + " asks for it");
    }
    if (seen.containsKey("hold") && !(step instanceof HoldStep)) {
      throw place.error("hold must be the last step, since it may change the levels");
    }
    boolean replans =
        (step instanceof SweepStep sweep && sweep.replans() > 0)
            || (step instanceof HoldStep hold && hold.tolerance() != null);
    if (replans && !seen.containsKey("plan")) {
      throw place.error("replan needs the step plan; fixed levels cannot be planned again");
    }
    if (step instanceof PlanStep && seen.containsKey("apply")) {
      throw place.error("plan must come before apply");
    }
    if (step instanceof ApplyStep apply) {
      requireOneSourceOfLevels(apply, place);
    }
  }

  void finish() {
    SourceLocation sweep = seen.get("sweep");
    if (sweep != null && !seen.containsKey("judge")) {
      throw sweep.error(
          "sweep needs the step judge after it, or its readings would get no verdict");
    }
  }

  private void requireOneSourceOfLevels(ApplyStep apply, SourceLocation place) {
    SourceLocation plan = seen.get("plan");
    if (plan == null && apply.levels() == null) {
      throw place.error("apply needs the step plan before it, or levels of its own");
    }
    if (plan != null && apply.levels() != null) {
      throw place.error(
          "apply has levels of its own, so the plan on line "
              + plan.line()
              + " would go unused; remove one");
    }
  }
}
