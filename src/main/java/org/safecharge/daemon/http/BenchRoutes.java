package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.safecharge.daemon.Daemon;
import org.safecharge.model.Bench;
import org.safecharge.safety.Refusal;

/** The bench's state, and changing it by hand. */
final class BenchRoutes {
  /** What anyone may know after a stop: whether it worked, and what to switch off by hand. */
  private static final Set<String> STOP_FIELDS = Set.of("bench", "simulated", "state", "alarms");

  private final Daemon daemon;
  private final Authorization authorization;

  BenchRoutes(Daemon daemon, Authorization authorization) {
    this.authorization = authorization;
    this.daemon = daemon;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/status", this::sendStatus);
    routes.get("/api/bench", request -> Json.send(request, bench(daemon.interlock().model())));
    routes.get("/api/readings", request -> Json.send(request, readings()));
    routes.put("/api/levels", this::applyLevels);
    routes.post(RequestGuard.STOP_PATH, this::stop);
    routes.post("/api/reset", this::reset);
    routes.get("/metrics", this::sendMetrics);
  }

  JsonNode bench(Bench model) {
    return BenchJson.wired(model, daemon.interlock());
  }

  JsonNode readings() {
    return BenchJson.readings(daemon.latestReadings(), System.nanoTime());
  }

  private void applyLevels(Context request) throws IOException, Refusal {
    daemon.applyLevels(JsonBody.of(request).asLevels());
    sendStatus(request);
  }

  private void stop(Context request) {
    daemon.interlock().stop("someone pressed stop");
    Map<String, Object> status = daemon.status();
    if (!authorization.mayRead(request)) {
      status.keySet().retainAll(STOP_FIELDS);
    }
    Json.send(request, Json.of(status));
  }

  private void reset(Context request) throws Refusal, InterruptedException {
    daemon.reset();
    sendStatus(request);
  }

  private void sendStatus(Context request) {
    Json.send(request, Json.of(daemon.status()));
  }

  private void sendMetrics(Context request) {
    request.contentType("text/plain; version=0.0.4; charset=utf-8").result(daemon.metricsText());
  }
}
