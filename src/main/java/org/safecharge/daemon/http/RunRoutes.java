package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.safecharge.daemon.Daemon;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.BadInputException;
import org.safecharge.report.RunReport;

/** Past runs, with their reports and files. */
final class RunRoutes {
  // The sandbox gives a report an origin of its own, out of reach of the console's token.
  static final String REPORT_POLICY =
      "sandbox allow-downloads; default-src 'none'; img-src data:; style-src 'unsafe-inline';"
          + " frame-ancestors 'none'";

  private final Daemon daemon;
  private final ConcurrencyLimiter gate =
      new ConcurrencyLimiter(1, Duration.ofSeconds(10), "reading of runs");

  RunRoutes(Daemon daemon) {
    this.daemon = daemon;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/runs", gate.around(this::sendList));
    routes.get("/api/runs/{run}", gate.around(this::sendRun));
    routes.get("/api/runs/{run}/files/{name}", this::sendFile);
  }

  static RunSummary named(Context request, Daemon daemon) {
    long id = PathNumber.of(request, "run");
    return daemon
        .journal()
        .run(id)
        .orElseThrow(() -> new NotFoundResponse("there is no run " + id));
  }

  private void sendList(Context request) {
    Json.send(
        request, Json.object().set("runs", Json.list(daemon.journal().runs(), RunJson::summary)));
  }

  private void sendRun(Context request) throws IOException {
    RunSummary run = named(request, daemon);
    ObjectNode json = RunJson.summary(run);
    try {
      json.setAll(RunJson.findings(RunRecord.read(daemon.journal(), run.id()).history()));
    } catch (BadInputException e) {
      json.putArray("trials");
      json.putArray("warnings").add(e.getMessage());
    }
    json.set("files", Json.of(files(run).keySet()));
    Json.send(request, json);
  }

  private void sendFile(Context request) throws IOException {
    RunSummary run = named(request, daemon);
    String name = request.pathParam("name");
    Path file = files(run).get(name);
    if (file == null) {
      throw new NotFoundResponse("run " + run.id() + " has no file '" + name + "'");
    }
    if (name.endsWith(".html")) {
      request
          .header(RequestGuard.POLICY_HEADER, REPORT_POLICY)
          .contentType("text/html; charset=utf-8");
    } else {
      String savedAs = "run-" + run.id() + "-" + name.replaceAll("[^\\w.-]", "_");
      request
          .header("Content-Disposition", "attachment; filename=\"" + savedAs + "\"")
          .contentType(mediaType(name) + "; charset=utf-8");
    }
    request.result(Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS));
  }

  private static String mediaType(String name) {
    if (name.endsWith(".svg")) {
      return "image/svg+xml";
    }
    return name.endsWith(".csv") ? "text/csv" : "text/plain";
  }

  /** By name. A request's name is looked up here, and never made into a path. */
  private Map<String, Path> files(RunSummary run) throws IOException {
    Path folder = RunReport.folder(daemon.data().path(), run);
    Map<String, Path> files = new TreeMap<>();
    if (Files.isDirectory(folder)) {
      try (Stream<Path> listing = Files.list(folder)) {
        listing
            .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
            .forEach(file -> files.put(file.getFileName().toString(), file));
      }
    }
    files.keySet().removeIf(name -> name.startsWith("."));
    return files;
  }
}
