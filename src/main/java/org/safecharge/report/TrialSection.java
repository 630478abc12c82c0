package org.safecharge.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.SurveyedBound;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Limit;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;

/** One trial, for trial.html. */
record TrialSection(
    int number,
    String title,
    String verdict,
    String raised,
    List<Figure> maps,
    List<String> measured,
    String provenHeading,
    List<String> proven,
    List<String> planNotes,
    @Nullable Figure utilityChart,
    @Nullable Table utility,
    @Nullable Table levels) {
  private static final int MAX_POINTS_LISTED = 24;

  static TrialSection of(Trial trial, boolean judged) {
    TrialUtility utility = new TrialUtility(trial.nodes());
    boolean hasNodes = !trial.nodes().isEmpty();
    boolean hasLevels = trial.planned().isPresent() || trial.applied().isPresent();
    return new TrialSection(
        trial.began().number(),
        method(trial) + ", limit " + Wording.emr(trial.began().limitEmr()),
        verdict(trial, judged).map(Verdict::toString).orElse(""),
        trial.raised().map(event -> raised(trial.safetyModel(), event.envelope())).orElse(""),
        TrialMaps.of(trial),
        measured(trial),
        Wording.claimHeading(List.of(trial)),
        proven(trial),
        trial.planned().map(planned -> planned.plan().notes()).orElse(List.of()),
        hasNodes ? utility.chart() : null,
        hasNodes ? utility.table() : null,
        hasLevels ? levels(trial) : null);
  }

  /** Names the trial in the files of its figures. */
  String figureGroup() {
    return "Trial " + number;
  }

  /** For the template, where a section on the list itself would repeat for each note. */
  boolean hasPlanNotes() {
    return !planNotes.isEmpty();
  }

  static Table overview(List<Trial> trials, boolean judged) {
    Table table =
        Table.of(
            "",
            "Trial",
            "Verdict",
            "Limit",
            "Highest reading",
            Wording.isSurveyed(trials) ? "Statistical bound" : "Proven bound",
            "Predicted utility",
            "Measured utility",
            "Error",
            "Plan");
    for (Trial trial : trials) {
      List<String> utility = new TrialUtility(trial.nodes()).totals();
      table.add(
          trial.began().number(),
          verdict(trial, judged).<Object>map(verdict -> verdict).orElse(Wording.NONE),
          Numbers.brief(trial.began().limitEmr()),
          HighestReading.of(trial)
              .map(highest -> Wording.reading(highest.emr()))
              .orElse(Wording.NONE),
          trial
              .applied()
              .map(
                  applied ->
                      Wording.provenPeak(applied.certificate())
                          + (trial.events().contradictions().isEmpty() ? "" : " (contradicted)"))
              .orElse(Wording.NONE),
          utility.get(0),
          utility.get(1),
          utility.get(2),
          method(trial));
    }
    return table;
  }

  private static Optional<Verdict> verdict(Trial trial, boolean judged) {
    return Optional.of(trial.verdict()).filter(verdict -> judged || verdict == Verdict.FAIL);
  }

  private static String method(Trial trial) {
    String algorithm = trial.began().algorithm();
    return trial
            .planned()
            .map(planned -> planned.problem() + " (" + algorithm + ")")
            .orElse(trial.applied().isPresent() ? "fixed levels" : algorithm)
        + (trial.began().replanOf() == null
            ? ""
            : ", re-plan of trial " + trial.began().replanOf());
  }

  private static String raised(Bench before, Bench after) {
    List<String> changes = new ArrayList<>();
    for (int i = 0; i < before.chargers().size(); i++) {
      ChargerModel old = before.chargers().get(i).model();
      ChargerModel now = after.chargers().get(i).model();
      boolean widened = now.leakage() > old.leakage() || now.rangeM() > old.rangeM();
      if (widened || now.alpha() > 1.001 * old.alpha()) {
        changes.add(
            before.chargers().get(i).id()
                + " by "
                + Numbers.percent(now.alpha() / old.alpha() - 1)
                + (widened ? " with a wider beam or range" : ""));
      }
    }
    return "After this trial failed, the safety model was raised to cover its readings"
        + (changes.isEmpty() ? "." : ": " + String.join(", ", changes) + ".");
  }

  private static List<String> measured(Trial trial) {
    List<String> sentences = new ArrayList<>();
    trial
        .events()
        .all(RunEvent.LimitExceeded.class)
        .forEach(excess -> sentences.add(Wording.excess(excess)));
    trial
        .judgement()
        .ifPresentOrElse(
            judgement -> {
              sentences.add(
                  "The sweep has readings at "
                      + judgement.points()
                      + " of "
                      + Wording.count(judgement.points() + judgement.missing(), "point")
                      + ".");
              long peaks =
                  trial.sweep().stream()
                      .filter(point -> point.role() == SweepPoint.Role.PEAK)
                      .map(SweepPoint::point)
                      .distinct()
                      .count();
              if (peaks > 0) {
                sentences.add(
                    "Its route has " + Wording.count(peaks, "predicted peak") + " off the grid.");
              }
              HighestReading.of(trial)
                  .ifPresent(
                      highest ->
                          sentences.add(
                              "The highest reading is "
                                  + highest.describe()
                                  + ", or "
                                  + Numbers.percent(highest.emr().value() / judgement.limitEmr())
                                  + " of the limit."));
              if (judgement.heights() != null) {
                sentences.addAll(judgement.heights().sentences());
              }
              sentences.add(
                  judgement.uncertainty() > 0
                      ? "The verdict allows for a meter uncertainty of "
                          + Numbers.percent(judgement.uncertainty())
                          + "."
                      : "The meter states no uncertainty, so the verdict allows for none.");
              sentences.addAll(judgement.reasons());
              List<Point> excluded = judgement.excluded();
              if (!excluded.isEmpty()) {
                sentences.add(
                    "Left out on purpose: "
                        + excluded.stream()
                            .limit(MAX_POINTS_LISTED)
                            .map(Wording::place)
                            .collect(Collectors.joining(", "))
                        + (excluded.size() > MAX_POINTS_LISTED
                            ? ", and others that the sweep's CSV file lists."
                            : "."));
              }
            },
            () -> sentences.add("No sweep was made."));
    return sentences;
  }

  private static List<String> proven(Trial trial) {
    List<String> sentences = new ArrayList<>();
    trial
        .applied()
        .map(RunEvent.Applied::certificate)
        .ifPresentOrElse(
            certificate -> {
              Limit limit = certificate.limit();
              sentences.add(
                  "At these levels, "
                      + Wording.claim(trial.safetyModel(), certificate)
                      + "; the safety model peaks at "
                      + Wording.place(certificate.peak().point())
                      + ".");
              if (trial.safetyModel().hasSurvey()) {
                sentences.add(SurveyedBound.explanation(trial.safetyModel()));
              }
              trial.events().contradictions().stream()
                  .reduce((earlier, later) -> later)
                  .ifPresent(last -> sentences.add("It did not hold. " + last.sentence()));
              if (limit.ambientEmr() > 0) {
                sentences.add(
                    "The bound includes an ambient field of "
                        + Wording.emr(limit.ambientEmr())
                        + ".");
              }
              if (limit.margin() > 0) {
                sentences.add(
                    "A margin of "
                        + Numbers.percent(limit.margin())
                        + " of the limit is left unused.");
              }
              if (trial.safetyModel().hasKeepOut()) {
                sentences.add("Inside a charger's keep-out radius, the real field can be higher.");
              }
            },
            () -> sentences.add("No levels were applied."));
    trial
        .planned()
        .map(RunEvent.Planned::plan)
        .ifPresent(
            plan -> {
              sentences.add(
                  "The plan's objective is "
                      + Numbers.brief(plan.objective())
                      + (plan.gap().isPresent()
                          ? ", within "
                              + Numbers.percent(Math.ceil(1000 * plan.gap().getAsDouble()) / 1000)
                              + " of the best that any safe plan can reach."
                          : "."));
              if (!plan.unreachable().isEmpty()) {
                sentences.add("No charger reaches " + String.join(", ", plan.unreachable()) + ".");
              }
            });
    return sentences;
  }

  private static Table levels(Trial trial) {
    Table table =
        Table.of(
            "Levels, from 0 (off) to 1 (full power)", "Charger", "Planned", "Reached", "Certified");
    List<Charger> chargers = trial.bestModel().chargers();
    Optional<Levels> planned = trial.planned().map(event -> event.plan().levels());
    Optional<Levels> reached = trial.applied().map(RunEvent.Applied::estimatedLevels);
    Optional<Levels> certified = trial.applied().map(event -> event.certificate().levels());
    for (int i = 0; i < chargers.size(); i++) {
      table.add(chargers.get(i).id(), level(planned, i), level(reached, i), level(certified, i));
    }
    return table;
  }

  private static String level(Optional<Levels> levels, int charger) {
    return levels
        .map(
            known ->
                known.get(charger) == 0
                    ? "off"
                    : String.format(Locale.ROOT, "%.3f", known.get(charger)))
        .orElse(Wording.NONE);
  }
}
