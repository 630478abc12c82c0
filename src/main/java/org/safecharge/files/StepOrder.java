package org.safecharge.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.safecharge.experiment.Step;

/**
 * Refuses a list of steps that would fail or waste a run part-way, before anything is switched on.
 */
final class StepOrder {
  private static final Set<String> PREPARATION =
      Set.of("ambient", "drift", "survey", "sample", "refit", "save");
  private static final Map<String, String> PREREQUISITES =
      Map.of(
          "refit", "sample", "save", "refit", "measure", "apply", "sweep", "apply", "judge",
          "sweep");

  private final Map<String, Place> seen = new HashMap<>();

  void add(String name, Step step, Place place) {
    String prerequisite = PREREQUISITES.get(name);
    boolean saves = step instanceof Step.Save;
    if (prerequisite != null
        && !seen.containsKey(prerequisite)
        && !(saves && seen.containsKey("survey"))) {
      throw place.error(
          name + " needs the step " + prerequisite + " before it" + (saves ? ", or survey" : ""));
    }
    Place earlier = seen.put(name, place);
    if (PREPARATION.contains(name)) {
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
    for (String fit : List.of("refit", "survey")) {
      if (step instanceof Step.CheckDrift && seen.containsKey(fit)) {
        throw place.error("drift must come before " + fit);
      }
    }
    if (seen.containsKey("survey") && seen.containsKey("sample")) {
      throw place.error(
          "survey takes its own samples and fits them, so leave out sample and refit");
    }
    if (step instanceof Step.Survey && earlier != null) {
      throw place.error("a run has one survey, and it is on line " + earlier.line());
    }
    if (step instanceof Step.Save && earlier != null) {
      throw place.error("a run saves one calibration, and line " + earlier.line() + " asks for it");
    }
    if (step instanceof Step.Sweep sweep && sweep.replans() > 0 && !seen.containsKey("plan")) {
      throw place.error("replan needs the step plan; fixed levels cannot be planned again");
    }
    if (step instanceof Step.MakePlan && seen.containsKey("apply")) {
      throw place.error("plan must come before apply");
    }
    if (step instanceof Step.Apply apply) {
      requireOneSourceOfLevels(apply, place);
    }
  }

  void finish() {
    Place sweep = seen.get("sweep");
    if (sweep != null && !seen.containsKey("judge")) {
      throw sweep.error(
          "sweep needs the step judge after it, or its readings would get no verdict");
    }
  }

  private void requireOneSourceOfLevels(Step.Apply apply, Place place) {
    Place plan = seen.get("plan");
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
