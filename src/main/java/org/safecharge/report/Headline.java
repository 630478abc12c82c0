package org.safecharge.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.SurveyedBound;
import org.safecharge.journal.RunStatus;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.Numbers;
import org.safecharge.model.Verdict;
import org.safecharge.safety.Contradiction;

/**
 * The top of the report: the verdict, and apart from each other the two kinds of evidence.
 *
 * @param style a class in report.css
 */
record Headline(
    String word,
    String style,
    String meaning,
    List<String> reasons,
    String measured,
    String provenHeading,
    String proven) {
  private static final int MAX_CONTRADICTIONS_LISTED = 3;

  static Headline of(StoredRun run) {
    Optional<Verdict> verdict = run.verdict();
    List<Trial> trials = run.trials();
    boolean keepOut = trials.stream().anyMatch(trial -> trial.safetyModel().hasKeepOut());
    return new Headline(
        verdict.map(Verdict::name).orElse("NO VERDICT"),
        verdict.map(Verdict::toString).orElse("none"),
        verdict
            .map(known -> meaning(known, keepOut, run.history()))
            .orElse(
                run.history() == null
                    ? "The run recorded no step."
                    : "This experiment has no step that judges a sweep."),
        reasons(run, trials),
        measured(trials),
        Wording.claimHeading(trials),
        proven(trials));
  }

  private static String meaning(Verdict verdict, boolean keepOut, @Nullable RunHistory history) {
    boolean raisedOverLimit =
        history != null
            && history.events().last(RunEvent.LimitExceeded.class).isEmpty()
            && history.events().contradictions().stream().anyMatch(Contradiction::overLimit);
    return switch (verdict) {
      case PASS ->
          "Every point due to be swept was measured, and each reading was within the limit."
              + (keepOut ? " The keep-out discs are not covered." : "");
      case INCOMPLETE -> "The measurements are not enough to tell whether the limit was kept.";
      case FAIL ->
          raisedOverLimit
              ? "A reading was above its certificate, and the model that covers it puts the levels over the limit."
              : "A reading was over the limit, or too near it for the meter's uncertainty.";
    };
  }

  private static List<String> reasons(StoredRun run, List<Trial> trials) {
    List<String> reasons = new ArrayList<>();
    RunSummary summary = run.summary();
    if (summary.status() != RunStatus.COMPLETED) {
      reasons.add(
          ending(summary.status())
              + (summary.reason() == null
                  ? "."
                  : ": " + summary.reason().replaceAll("\\.$", "") + "."));
    }
    RunHistory history = run.history();
    if (history != null) {
      history
          .events()
          .all(RunEvent.LimitExceeded.class)
          .forEach(excess -> reasons.add(Wording.excess(excess)));
      reasons.addAll(contradictions(history.events().contradictions()));
      long finished =
          trials.stream()
              .filter(Trial::ended)
              .filter(
                  trial ->
                      trials.stream()
                          .noneMatch(
                              later ->
                                  Objects.equals(later.began().replanOf(), trial.began().number())))
              .count();
      if (finished < history.began().trials()) {
        reasons.add(
            "It finished "
                + finished
                + " of "
                + Wording.count(history.began().trials(), "trial")
                + ".");
      }
    }
    for (Trial trial : trials) {
      if (trial.began().replanOf() != null) {
        reasons.add(
            "Trial "
                + trial.began().number()
                + " is a re-plan of trial "
                + trial.began().replanOf()
                + ". Its own verdict is "
                + trial.verdict()
                + "; the run's is the worst of all.");
      }
      reasons.addAll(holdCaveats(trial));
      trial
          .judgement()
          .ifPresent(
              judgement ->
                  judgement.reasons().stream()
                      .filter(reason -> !reasons.contains(reason))
                      .forEach(
                          reason ->
                              reasons.add("Trial " + trial.began().number() + ": " + reason)));
    }
    return reasons;
  }

  /** The verdict is the sweep's, and a hold comes after the sweep. */
  private static List<String> holdCaveats(Trial trial) {
    List<String> caveats = new ArrayList<>();
    String hold = "Trial " + trial.began().number() + ": the hold ";
    if (trial.isHeld() && trial.events().last(RunEvent.HoldEnded.class).isEmpty()) {
      caveats.add(hold + "did not run to its end.");
    }
    if (trial.judged().isPresent()
        && trial.events().all(RunEvent.HoldApplied.class).stream()
            .map(RunEvent.HoldApplied::estimatedLevels)
            .anyMatch(levels -> !levels.equals(trial.applied().orElseThrow().estimatedLevels()))) {
      caveats.add(hold + "changed to certified levels that were not swept.");
    }
    return caveats;
  }

  /** The last ones, since each raise builds on those before. */
  private static List<String> contradictions(List<Contradiction> all) {
    int leftOut = Math.max(0, all.size() - MAX_CONTRADICTIONS_LISTED);
    List<String> sentences = new ArrayList<>();
    if (leftOut > 0) {
      sentences.add(
          all.size()
              + " readings were above their certificates. The last ones follow, and commands.csv has all.");
    }
    all.stream().skip(leftOut).map(Contradiction::sentence).forEach(sentences::add);
    return sentences;
  }

  private static String ending(RunStatus status) {
    return switch (status) {
      case RUNNING, PAUSED -> "The run had not ended when this report was written";
      case TRIPPED -> "The bench tripped";
      case FAILED -> "The run could not go on";
      case COMPLETED, ABORTED, INTERRUPTED -> "The run was " + status;
    };
  }

  private static String measured(List<Trial> trials) {
    int points =
        trials.stream()
            .flatMap(trial -> trial.judgement().stream())
            .mapToInt(Judgement::points)
            .sum();
    Optional<Trial> nearest =
        nearestToLimit(
            trials, trial -> HighestReading.of(trial).map(highest -> highest.emr().value()));
    if (nearest.isEmpty()) {
      return "No sweep point was measured.";
    }
    HighestReading highest = HighestReading.of(nearest.get()).orElseThrow();
    return "The highest reading was "
        + highest.describe()
        + against(nearest.get(), trials)
        + " "
        + Wording.count(points, "sweep point")
        + (points == 1 ? " was" : " were")
        + " read in all. Readings say nothing of the places between them.";
  }

  private static String proven(List<Trial> trials) {
    return nearestToLimit(
            trials,
            trial ->
                trial
                    .highestCertificate()
                    .map(highest -> highest.peak().upper() + highest.limit().ambientEmr()))
        .map(
            trial ->
                "At the applied levels, "
                    + Wording.claim(trial.safetyModel(), trial.highestCertificate().orElseThrow())
                    + against(trial, trials)
                    + " "
                    + (trial.safetyModel().hasSurvey()
                        ? SurveyedBound.explanation(trial.safetyModel())
                        : "That holds only as far as the model matches the room."))
        .orElse("No trial's levels were applied.");
  }

  private static Optional<Trial> nearestToLimit(
      List<Trial> trials, Function<Trial, Optional<Double>> emr) {
    return trials.stream()
        .filter(trial -> emr.apply(trial).isPresent())
        .max(
            Comparator.comparingDouble(
                trial -> emr.apply(trial).orElseThrow() / trial.began().limitEmr()));
  }

  private static String against(Trial trial, List<Trial> all) {
    return ", against a limit of "
        + Numbers.brief(trial.began().limitEmr())
        + (all.size() > 1
            ? " (trial " + trial.began().number() + ", the worst of " + all.size() + ")."
            : ".");
  }
}
