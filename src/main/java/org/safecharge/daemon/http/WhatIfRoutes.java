package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.daemon.Daemon;
import org.safecharge.experiment.history.SampledUtility;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.Peak;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.plan.Gains;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.Progress;
import org.safecharge.safety.Interlock;

/** Certificates and plans for levels that nobody has applied. Nothing here touches a device. */
final class WhatIfRoutes {
  private static final Duration PLANNING_TIME = Duration.ofSeconds(10);

  private final Daemon daemon;
  // One at a time, so that the interlock keeps a core even on a small computer.
  private final ConcurrencyLimiter gate =
      new ConcurrencyLimiter(1, Duration.ofSeconds(2), "what-if work");

  WhatIfRoutes(Daemon daemon) {
    this.daemon = daemon;
  }

  void addTo(RoutesConfig routes) {
    routes.post("/api/what-if", gate.around(this::whatIf));
    routes.post("/api/plan", gate.around(this::plan));
  }

  private void whatIf(Context request) throws IOException {
    JsonBody body = JsonBody.of(request).only("levels", "limit");
    Bench model = modelFor(body);
    Json.send(request, assess(model, Levels.byId(model, body.levels("levels"))));
  }

  private void plan(Context request) throws IOException {
    JsonBody body = JsonBody.of(request).only("problem", "algorithm", "limit");
    Bench model = modelFor(body);
    long deadlineNanos = System.nanoTime() + PLANNING_TIME.toNanos();
    Progress clock = () -> System.nanoTime() - deadlineNanos >= 0;
    Plan plan =
        Planners.solve(
            PlanRequest.of(model, problem(body.text("problem")))
                .withGains(gains(model))
                .withProgress(clock),
            body.has("algorithm") ? body.text("algorithm") : Planners.DEFAULT);
    ObjectNode json =
        assess(model, plan.levels())
            .put("objective", plan.objective())
            .put("bound", plan.bound())
            .put("stoppedEarly", clock.shouldStop());
    Json.send(request, json.set("notes", Json.of(plan.notes())));
  }

  private Bench modelFor(JsonBody body) {
    Bench model = daemon.interlock().model();
    return model.withLimitEmr(body.limitEmr(model.limit().emr()));
  }

  private ObjectNode assess(Bench model, Levels wanted) {
    Interlock interlock = daemon.interlock();
    Levels levels = reachable(wanted);
    List<String> needFoil =
        IntStream.range(0, levels.size())
            .filter(i -> interlock.hasFoil(i) && levels.get(i) > 0 && levels.get(i) < 1)
            .mapToObj(i -> model.chargers().get(i).id())
            .toList();
    // The interlock counts unmeasured foil as absent, so it cannot speak for foil yet to be set.
    Peak peak =
        (levels.equals(interlock.roundDown(wanted))
                ? interlock.certify(wanted, model.limit().emr())
                : Exposure.certify(model, levels))
            .peak();
    ObjectNode json =
        BenchJson.limit(model.limit())
            .put("safe", new Certificate(levels, model.limit(), peak).safe());
    json.set("peak", Json.of(peak));
    json.setAll(Json.boundKind(model));
    json.set("levels", Json.of(levels.toMap(model)));
    json.set("needFoil", Json.of(needFoil));
    ObjectNode utilities = json.putObject("utilities");
    double[] byNode = gains(model).utilities(levels);
    for (int i = 0; i < byNode.length; i++) {
      utilities.put(model.nodes().get(i).id(), byNode[i]);
    }
    return json;
  }

  /** Rounded down to the attenuators' steps. Foil has none, as a person will set it. */
  private Levels reachable(Levels wanted) {
    Interlock interlock = daemon.interlock();
    double[] levels = interlock.roundDown(wanted).toArray();
    Arrays.setAll(levels, i -> interlock.hasFoil(i) ? wanted.get(i) : levels[i]);
    return Levels.of(levels);
  }

  /**
   * A survey where there is one; else the bench file's best fit, until a run has put another model
   * in its place.
   */
  private Gains gains(Bench model) {
    BenchSetup setup = daemon.setup();
    return SampledUtility.unsampled(
        model.chargers().equals(setup.bench().chargers()) ? setup.bestFit() : model, model);
  }

  private static Problem problem(String name) {
    return Arrays.stream(Problem.values())
        .filter(problem -> problem.toString().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException("problem must be one of " + List.of(Problem.values())));
  }
}
