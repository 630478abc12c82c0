package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.ConflictResponse;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.FinishedRun;
import org.safecharge.daemon.run.RunQueue;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.safety.Refusal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Queueing and steering experiments, and answering their prompts. Each answer is the queue. */
final class QueueRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(QueueRoutes.class);
  private static final int MAX_SUBMISSIONS_KEPT = 1000;

  private final Daemon daemon;
  private final ExperimentCatalog shelf;
  private final ConcurrencyLimiter reading =
      new ConcurrencyLimiter(1, Duration.ofSeconds(10), "experiment files");
  private final AtomicLong lastSubmission = new AtomicLong();
  private final Map<Long, CompletableFuture<Long>> submissions = new ConcurrentHashMap<>();
  // A short run can begin and end between two looks at the queue, and this still shows it.
  private final AtomicLong runsEnded = new AtomicLong();

  QueueRoutes(Daemon daemon, ExperimentCatalog shelf) {
    this.daemon = daemon;
    this.shelf = shelf;
  }

  void addTo(RoutesConfig routes) {
    RunQueue runs = daemon.runs();
    routes.get("/api/experiments", reading.around(request -> Json.send(request, shelf.describe())));
    routes.get("/api/queue", request -> Json.send(request, queue()));
    routes.post("/api/queue", reading.around(this::submit));
    routes.get("/api/submissions/{submission}", this::sendSubmission);
    routes.post("/api/queue/hold", thenQueue(request -> runs.hold()));
    routes.post("/api/queue/start", thenQueue(request -> runs.start()));
    routes.post("/api/queue/pause", thenQueue(request -> runs.pause()));
    routes.post("/api/queue/abort", thenQueue(request -> runs.abort()));
    routes.delete("/api/queue/{ticket}", thenQueue(this::cancel));
    routes.post("/api/runs/{run}/resume", thenQueue(this::resume));
    routes.post("/api/runs/{run}/abort", thenQueue(this::abort));
    routes.post("/api/prompts/{prompt}", thenQueue(this::answer));
  }

  ObjectNode queue() {
    return QueueJson.of(daemon).put("runsEnded", runsEnded.get());
  }

  private Handler thenQueue(Handler change) {
    return request -> {
      change.handle(request);
      Json.send(request, queue());
    };
  }

  private void submit(Context request) throws IOException, Refusal {
    ExperimentSetup setup = experiment(JsonBody.of(request));
    CompletableFuture<FinishedRun> result = daemon.runs().submit(setup, RunQueue.UNWATCHED);
    countWhenEnded(result);
    long number = lastSubmission.incrementAndGet();
    submissions.put(number, result.thenApply(finished -> finished.run().summary().id()));
    submissions.remove(number - MAX_SUBMISSIONS_KEPT);
    request.status(HttpStatus.ACCEPTED);
    Json.send(
        request, queue().put("submission", number).put("experiment", setup.experiment().name()));
  }

  private ExperimentSetup experiment(JsonBody body) throws IOException {
    if (body.has("file")) {
      return shelf.pick(body.only("file").text("file"));
    }
    if (body.has("levels")) {
      return ExperimentFile.parse(
          experimentApplying(body.only("levels", "limit", "sweep")), "what-if", daemon.setup());
    }
    if (!body.has("text")) {
      throw new BadInputException("the body must hold one of text, file and levels");
    }
    body.only("text", "source", "bench");
    return shelf.parse(
        body.text("text"),
        body.has("source") ? body.text("source") : "experiment",
        body.has("bench") ? Optional.of(body.text("bench")) : Optional.empty());
  }

  /** Foil must be measured before it counts, and only a run can ask a person to set it. */
  private String experimentApplying(JsonBody body) {
    Bench bench = daemon.setup().bench();
    ObjectNode experiment = Json.object().put("name", "what-if");
    experiment.putArray("limits").add(body.limitEmr(bench.limit().emr()));
    ArrayNode steps = experiment.putArray("steps");
    steps.addObject().putObject("apply").set("levels", Json.of(body.levels("levels")));
    if (!bench.nodes().isEmpty()) {
      steps.add("measure");
    }
    if (body.flag("sweep")) {
      steps.add("sweep").add("judge");
    }
    return experiment.toPrettyString();
  }

  private void sendSubmission(Context request) {
    long number = PathNumber.of(request, "submission");
    CompletableFuture<Long> runId = submissions.get(number);
    if (runId == null) {
      throw new NotFoundResponse("there is no submission " + number);
    }
    ObjectNode json = Json.object().put("ended", runId.isDone());
    try {
      json.put("run", runId.getNow(null));
    } catch (CompletionException e) {
      json.put("reason", Objects.requireNonNullElse(e.getCause(), e).getMessage());
    }
    Json.send(request, json);
  }

  private void cancel(Context request) {
    long ticket = PathNumber.of(request, "ticket");
    if (!daemon.runs().cancel(ticket)) {
      throw new NotFoundResponse("no experiment that has yet to start has ticket " + ticket);
    }
  }

  private void resume(Context request) throws Refusal {
    countWhenEnded(daemon.resume(RunRoutes.named(request, daemon).id(), RunQueue.UNWATCHED));
  }

  private void abort(Context request) throws Refusal {
    daemon.runs().abort(RunRoutes.named(request, daemon).id());
    runsEnded.incrementAndGet();
  }

  private void answer(Context request) throws IOException {
    long id = PathNumber.of(request, "prompt");
    JsonBody body = JsonBody.of(request);
    boolean taken =
        body.has("reading")
            ? daemon.prompts().answerWithReading(id, body.only("reading").text("reading"))
            : daemon.prompts().answer(id, body.only("answer").text("answer"));
    if (!taken) {
      throw new ConflictResponse("prompt " + id + " is no longer waiting");
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback deals with both outcomes.
  private void countWhenEnded(CompletableFuture<FinishedRun> result) {
    result.whenComplete(
        (finished, failure) -> {
          runsEnded.incrementAndGet();
          if (failure == null) {
            RunSummary run = finished.run().summary();
            LOG.info("Run {} ended as {}.", run.id(), run.status());
          } else if (!(failure instanceof Refusal)) {
            LOG.error("A run failed.", failure);
          }
        });
  }
}
