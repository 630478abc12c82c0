package org.safecharge.cli.run;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.JudgementJson;
import org.safecharge.daemon.run.FinishedRun;
import org.safecharge.experiment.history.Drift;
import org.safecharge.experiment.history.HeightProfile;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.SurveyedBound;
import org.safecharge.journal.RunStatus;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.Bench;
import org.safecharge.model.Numbers;
import org.safecharge.model.Verdict;
import org.safecharge.report.CalibrationExport;
import org.safecharge.safety.Contradiction;

/** What {@code run} and {@code demo} print at the end. */
final class RunResult {
  private static final String ROW = "%-6s %-7s %-14s %-12s %-14s %-18s %-17s %s%n";

  private final RunSummary summary;
  private final RunHistory history;
  private final @Nullable Path report;
  private final @Nullable Path calibration;
  private final boolean copyMissing;

  RunResult(FinishedRun finished) {
    this.summary = finished.run().summary();
    this.history = finished.run().history();
    this.report = finished.report();
    CalibrationExport export = new CalibrationExport(summary, history);
    Optional<Path> copy = export.copy();
    this.copyMissing = export.wantsCopy() && copy.isEmpty();
    this.calibration =
        copy.or(
                () ->
                    Optional.ofNullable(report)
                        .map(page -> page.resolveSibling(CalibrationExport.FILE))
                        .filter(Files::exists))
            .orElse(null);
  }

  boolean doneAndSafe() {
    return summary.status() == RunStatus.COMPLETED
        && report != null
        && !copyMissing
        && (calibration != null || history.saving().isEmpty())
        && (summary.verdict() == null || summary.verdict() == Verdict.PASS);
  }

  Map<String, @Nullable Object> json() {
    List<Map<String, @Nullable Object>> trials =
        history.trials().stream().map(RunResult::json).toList();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("run", summary.id());
    json.put("status", summary.status());
    json.put("reason", summary.reason());
    json.put("verdict", summary.verdict());
    json.put("simulated", summary.header().simulated());
    json.put("seed", summary.header().seed());
    json.put("report", report == null ? null : report.toString());
    if (!trials.isEmpty()) {
      trials.get(trials.size() - 1).forEach(json::putIfAbsent);
    }
    json.put("calibration", calibration == null ? null : calibration.toString());
    json.put("drift", history.drift().stream().map(RunResult::json).toList());
    json.put("warnings", history.warnings());
    json.put("trials", trials);
    return json;
  }

  private static Map<String, @Nullable Object> json(Drift drift) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("charger", drift.chargerId());
    json.put("finding", drift.kind().toString());
    json.put("changeDb", drift.changeDb());
    json.put("turnDeg", drift.turnDeg());
    json.put("powers", drift.poweredId());
    return json;
  }

  private static Map<String, @Nullable Object> json(Trial trial) {
    Optional<Certificate> certificate = trial.applied().map(RunEvent.Applied::certificate);
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("limit", trial.began().limitEmr());
    json.put("algorithm", trial.began().algorithm());
    json.put("replanOf", trial.began().replanOf());
    json.put("problem", trial.planned().map(RunEvent.Planned::problem).orElse(null));
    json.put("verdict", trial.verdict());
    json.put(
        "levels",
        certificate.map(applied -> applied.levels().toMap(trial.safetyModel())).orElse(null));
    json.put("peak", certificate.map(Certificate::peak).orElse(null));
    json.putAll(SurveyedBound.fields(trial.safetyModel()));
    json.put(
        "contradictions",
        trial.events().contradictions().stream().map(Contradiction::sentence).toList());
    json.put("predictedUtility", boxed(trial.predictedUtility()));
    json.put("measuredUtility", boxed(trial.measuredUtility()));
    json.put("silentNodes", trial.silentNodes());
    json.put("sweep", trial.judgement().map(JudgementJson::of).orElse(null));
    return json;
  }

  void print(PrintWriter out) {
    out.println();
    Optional<Bench> surveyed =
        history.trials().stream().map(Trial::safetyModel).filter(Bench::hasSurvey).findFirst();
    if (!history.trials().isEmpty()) {
      out.printf(
          ROW,
          "Trial",
          "Limit",
          "Algorithm",
          surveyed.isPresent() ? "Upper bound" : "Proven peak",
          "Measured peak",
          "Predicted utility",
          "Measured utility",
          "Verdict");
    }
    for (Trial trial : history.trials()) {
      out.printf(
          ROW,
          trial.began().number(),
          Numbers.brief(trial.began().limitEmr()),
          trial.began().algorithm(),
          cell(
              trial
                  .applied()
                  .map(
                      applied ->
                          applied.certificate().peak().upper()
                              + applied.certificate().limit().ambientEmr())
                  .orElse(null)),
          cell(
              trial
                  .judgement()
                  .map(Judgement::highest)
                  .map(SweepPoint::emr)
                  .map(Observation::value)
                  .orElse(null)),
          cell(boxed(trial.predictedUtility())),
          cell(boxed(trial.measuredUtility())),
          trial.verdict());
    }
    surveyed.map(SurveyedBound::explanation).ifPresent(out::println);
    for (Trial trial : history.trials()) {
      trial
          .judgement()
          .map(Judgement::heights)
          .map(HeightProfile::sentences)
          .orElse(List.of())
          .forEach(sentence -> out.printf("Trial %d: %s%n", trial.began().number(), sentence));
    }
    for (Trial trial : history.trials()) {
      List<Contradiction> found = trial.events().contradictions();
      if (!found.isEmpty()) {
        out.printf(
            "The certificate of trial %d did not hold. %s%n",
            trial.began().number(), found.get(found.size() - 1).sentence());
      }
    }
    if (!history.trials().isEmpty() && history.safetyModel().hasKeepOut()) {
      out.println("The keep-out discs are not covered.");
    }
    out.printf(
        "Run %d%s: %s%s%s%n",
        summary.id(),
        summary.header().simulated() ? " (simulated)" : "",
        summary.status(),
        summary.reason() == null ? "" : " (" + summary.reason() + ")",
        summary.verdict() == null ? "" : ", verdict " + summary.verdict());
    if (copyMissing) {
      out.println(
          "The calibration could not be written where the experiment asks; the report says why.");
    }
    if (calibration != null) {
      out.println(
          "Calibration: "
              + calibration
              + " (to use it, name it under calibration: in the bench file)");
    }
    if (report != null) {
      out.println("Report: " + report);
    }
  }

  private static String cell(@Nullable Double value) {
    return value == null ? "-" : Numbers.brief(value);
  }

  private static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }
}
