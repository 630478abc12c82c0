package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.safecharge.daemon.Daemon;
import org.safecharge.experiment.history.Events;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.report.Figure;
import org.safecharge.report.SurveySection;

/** A run's survey, whether it is going on or past, with the same drawings as its report. */
final class SurveyRoutes {
  /** The console shows the active run and two past ones. */
  private static final int MAX_KEPT = 3;

  private record Drawn(String revision, SurveySection section) {}

  private final Daemon daemon;
  private final ConcurrencyLimiter gate =
      new ConcurrencyLimiter(1, Duration.ofSeconds(2), "drawing of surveys");
  private final Map<Long, Drawn> drawnByRun = Collections.synchronizedMap(new LinkedHashMap<>());

  SurveyRoutes(Daemon daemon) {
    this.daemon = daemon;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/runs/{run}/survey", gate.around(this::sendSurvey));
    routes.get("/api/runs/{run}/survey/{figure}", this::sendFigure);
  }

  /** Changes whenever the drawings would. */
  static String revision(RunHistory history) {
    Events events = history.events();
    return String.valueOf(
        events.all(RunEvent.SurveyPlanned.class).size()
            + events.all(RunEvent.SpotSurveyed.class).size()
            + events.all(RunEvent.Refitted.class).size());
  }

  private void sendSurvey(Context request) {
    long runId = RunRoutes.named(request, daemon).id();
    Drawn drawn = draw(runId);
    SurveySection section = drawn.section();
    ObjectNode json = Json.object().put("revision", drawn.revision());
    json.set("sentences", Json.of(section.sentences()));
    ArrayNode figures = json.putArray("figures");
    for (Figure figure : section.figures()) {
      figures.add(
          Json.object()
              .put("heading", figure.heading())
              .put("caption", figure.caption())
              .put("url", "/api/runs/" + runId + "/survey/" + (figures.size() + 1)));
    }
    Json.send(request, json);
  }

  /** Never draws, since a browser's few connections must not all wait while STOP needs one. */
  private void sendFigure(Context request) {
    Drawn drawn = drawnByRun.get(PathNumber.of(request, "run"));
    long number = PathNumber.of(request, "figure");
    if (drawn == null || number < 1 || number > drawn.section().figures().size()) {
      throw new NotFoundResponse("there is no such figure; ask for the run's survey first");
    }
    request
        .header(RequestGuard.POLICY_HEADER, RunRoutes.REPORT_POLICY)
        .contentType("image/svg+xml; charset=utf-8")
        .result(
            drawn.section().figures().get((int) number - 1).svg().getBytes(StandardCharsets.UTF_8));
  }

  private Drawn draw(long runId) {
    RunHistory history = RunRecord.read(daemon.journal(), runId).history();
    if (!SurveySection.exists(history)) {
      throw new NotFoundResponse("run " + runId + " has no survey");
    }
    Drawn drawn = drawnByRun.get(runId);
    if (drawn == null || !drawn.revision().equals(revision(history))) {
      drawn = new Drawn(revision(history), SurveySection.of(history));
    }
    synchronized (drawnByRun) {
      drawnByRun.remove(runId);
      drawnByRun.put(runId, drawn);
      if (drawnByRun.size() > MAX_KEPT) {
        drawnByRun.remove(drawnByRun.keySet().iterator().next());
      }
    }
    return drawn;
  }
}
