package org.safecharge.daemon.http;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.safecharge.daemon.ApiClient;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.bench.BenchFile;

/** A simulated eight-charger bench that waits for a person, with its HTTP server on loopback. */
public final class ServedBench implements AutoCloseable {
  /** Typed readings around the middle of the floor, under one charger. */
  public static final String BY_HAND =
      """
      name: by hand
      meter: hand
      steps:
        - apply: {levels: {c4: 1}}
        - measure
        - sweep: {grid: [2, 2], x: [0.8, 1.6], y: [0.8, 1.6]}
        - judge
      """;

  private final Path folder;
  private final Daemon daemon;
  private final HttpApi http;
  private final ApiClient api;

  public ServedBench(Path folder) throws IOException {
    this(folder, HttpOptions.onLoopback(0));
  }

  public ServedBench(Path folder, HttpOptions options) throws IOException {
    this(folder, options, writeBench(folder));
  }

  ServedBench(Path folder, HttpOptions options, Path benchFile) throws IOException {
    this.folder = folder;
    Files.writeString(
        Files.createDirectories(folder.resolve("experiments")).resolve("by-hand.yaml"),
        BY_HAND + "bench: ../config/lab.yaml\n");
    daemon = Daemon.start(BenchFile.read(benchFile), data(), new Mode.Simulated(1, true, true));
    http = new HttpApi(daemon, options);
    api = new ApiClient(http.url(), data());
  }

  public static Path writeBench(Path folder) throws IOException {
    // Without its timer the guard cannot trip a test on a loaded machine.
    String text =
        Files.readString(Path.of("config/eight-chargers.yaml"))
            .replace("port: 1883", "port: 0")
            .replaceAll("staleAfter: \\w+", "staleAfter: 10min")
            .replace("\ndevices:", "\n  - {id: hand, x: 2, y: 0.6, handheld: true}\ndevices:");
    return Files.writeString(
        Files.createDirectories(folder.resolve("config")).resolve("lab.yaml"), text);
  }

  public Path data() {
    return folder.resolve("data");
  }

  public Daemon daemon() {
    return daemon;
  }

  public HttpApi http() {
    return http;
  }

  public ApiClient api() {
    return api;
  }

  public JsonNode awaitPrompt() {
    return await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> api.get("/api/queue").path("prompt"), JsonNode::isObject);
  }

  public void awaitFreeBench() {
    await().atMost(Duration.ofSeconds(30)).until(() -> daemon.runs().snapshot().active() == null);
  }

  /** Confirms every prompt, and types this reading, until the run is over. */
  public void answerAll(String reading) {
    await()
        .atMost(Duration.ofSeconds(60))
        .pollInterval(Duration.ofMillis(10))
        .until(
            () -> {
              JsonNode queue = api.get("/api/queue");
              if (queue.hasNonNull("prompt")) {
                boolean typed = queue.at("/prompt/kind").asText().equals("type-reading");
                api.call(
                    "POST",
                    "/api/prompts/" + queue.at("/prompt/id"),
                    "{\"answer\": \"" + (typed ? reading : "done") + "\"}");
              }
              return !queue.hasNonNull("active");
            });
  }

  @Override
  public void close() {
    http.close();
    daemon.close();
  }
}
