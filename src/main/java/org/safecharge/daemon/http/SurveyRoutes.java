package org.safecharge.daemon.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.safecharge.daemon.Daemon;
import org.safecharge.experiment.history.Events;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.report.SurveySection;

/** A run's survey, whether it is going on or past, with the same drawings as its report. */
final class SurveyRoutes {
  /** The console shows the active run and two past ones. */
  private static final int MAX_KEPT = 3;

  private final Daemon daemon;
  private final ConcurrencyLimiter gate =
      new ConcurrencyLimiter(1, Duration.ofSeconds(2), "drawing of surveys");
  private final Map<Long, DrawnSection> drawnByRun =
      Collections.synchronizedMap(new LinkedHashMap<>());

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
    draw(runId).send(request, "/api/runs/" + runId + "/survey");
  }

  private void sendFigure(Context request) {
    DrawnSection.sendFigure(request, drawnByRun.get(PathNumber.of(request, "run")), "survey");
  }

  private DrawnSection draw(long runId) {
    RunHistory history = RunRecord.read(daemon.journal(), runId).history();
    if (!SurveySection.exists(history)) {
      throw new NotFoundResponse("run " + runId + " has no survey");
    }
    DrawnSection drawn = drawnByRun.get(runId);
    if (drawn == null || !drawn.revision().equals(revision(history))) {
      SurveySection section = SurveySection.of(history);
      drawn = new DrawnSection(revision(history), section.sentences(), section.figures());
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
