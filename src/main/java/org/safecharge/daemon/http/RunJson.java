package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.journal.RunHeader;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.Bench;
import org.safecharge.model.Point;
import org.safecharge.report.SurveySection;
import org.safecharge.safety.Contradiction;

/** A run, whether it is going on or past. */
final class RunJson {
  private RunJson() {}

  static ObjectNode summary(RunSummary run) {
    RunHeader header = run.header();
    return Json.object()
        .put("run", run.id())
        .put("experiment", header.experimentName())
        .put("bench", header.benchName())
        .put("status", run.status().toString())
        .put("reason", run.reason())
        .put("verdict", Objects.toString(run.verdict(), null))
        .put("simulated", header.simulated())
        .put("seed", header.seed())
        .put("startedAt", header.startedAt().toString())
        .put("endedAt", Objects.toString(run.endedAt(), null));
  }

  static ObjectNode findings(RunHistory history) {
    return overall(history).set("trials", Json.list(history.trials(), RunJson::trial));
  }

  /** As {@link #findings}, with only the trial under way, since the earlier ones do not change. */
  static ObjectNode soFar(RunHistory history) {
    List<Trial> trials = history.trials();
    return overall(history)
        .set("trial", trials.isEmpty() ? null : trial(trials.get(trials.size() - 1)));
  }

  private static ObjectNode overall(RunHistory history) {
    ObjectNode json = Json.object().put("plannedTrials", history.began().trials());
    json.set("warnings", Json.of(history.warnings()));
    json.set(
        "contradictions", Json.list(history.events().contradictions(), RunJson::contradiction));
    json.put("holdRevision", HoldRoutes.revision(history));
    return json.put(
        "surveyRevision", SurveySection.exists(history) ? SurveyRoutes.revision(history) : null);
  }

  private static JsonNode contradiction(Contradiction found) {
    return Json.at(found.point())
        .put("meter", found.meterId())
        .put("emr", found.emr())
        .put("allowed", found.allowedEmr())
        .put("raisedPeak", found.peakEmr())
        .put("overLimit", found.overLimit())
        .put("text", found.sentence());
  }

  private static JsonNode trial(Trial trial) {
    Optional<RunEvent.Applied> applied = trial.applied();
    Bench model = trial.bestModel();
    ObjectNode json =
        Json.object()
            .put("number", trial.began().number())
            .put("limit", trial.began().limitEmr())
            .put("algorithm", trial.began().algorithm())
            .put("problem", trial.planned().map(it -> it.problem().toString()).orElse(null))
            .put("verdict", trial.verdict().toString())
            .put("predictedUtility", boxed(trial.predictedUtility()))
            .put("measuredUtility", boxed(trial.measuredUtility()));
    json.set("levels", Json.of(applied.map(it -> it.estimatedLevels().toMap(model)).orElse(null)));
    json.set("peak", Json.of(applied.map(it -> it.certificate().peak()).orElse(null)));
    json.setAll(Json.boundKind(trial.safetyModel()));
    json.set("contradictions", Json.list(trial.events().contradictions(), RunJson::contradiction));
    json.set("silentNodes", Json.of(trial.silentNodes()));
    json.set("reasons", Json.of(trial.judgement().map(Judgement::reasons).orElse(List.of())));
    json.set("points", Json.list(trial.sweep(), RunJson::point));
    json.set(
        "excesses", Json.list(trial.events().all(RunEvent.LimitExceeded.class), RunJson::excess));
    return json.set("bench", BenchJson.floor(model));
  }

  private static JsonNode point(SweepPoint point) {
    ObjectNode json = Json.at(point.point()).put("role", Json.word(point.role()));
    if (point.heightM() != null) {
      json.put("z", point.heightM());
    }
    Observation emr = point.emr();
    return emr == null
        ? json
        : json.put("emr", emr.value()).put("censoring", Json.word(emr.censoring()));
  }

  private static JsonNode excess(RunEvent.LimitExceeded excess) {
    Point position = excess.position();
    return (position == null ? Json.object() : Json.at(position))
        .put("meter", excess.meterId())
        .put("emr", excess.emr())
        .put("censoring", Json.word(excess.observation().censoring()));
  }

  private static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }
}
