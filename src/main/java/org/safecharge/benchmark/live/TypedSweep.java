package org.safecharge.benchmark.live;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.safecharge.benchmark.harness.Timings;

/** Plays the operator of a real sweep over HTTP, and answers each prompt at once. */
final class TypedSweep {
  private static final Duration PROMPT_TIMEOUT = Duration.ofSeconds(60);

  private TypedSweep() {}

  /** The time from each point's first prompt to the next point's. */
  static Timings timePoints(DaemonApi api, int side) throws IOException {
    long endedBefore = api.get("/api/queue").path("runsEnded").asLong();
    String experiment = LiveBench.resource("sweep.yaml").formatted(side, side);
    JsonNode queue = api.send("POST", "/api/queue", Map.of("text", experiment));
    Timings timings = new Timings();
    int points = 0;
    long pointNanos = System.nanoTime();
    String answered = "";
    while (queue.path("runsEnded").asLong() == endedBefore) {
      if (System.nanoTime() - pointNanos > PROMPT_TIMEOUT.toNanos()) {
        throw new IOException("the sweep is stuck: " + queue);
      }
      JsonNode prompt = queue.path("prompt");
      if (!prompt.isObject() || prompt.path("id").asText().equals(answered)) {
        queue = api.get("/api/queue");
        continue;
      }
      boolean moves = prompt.path("kind").asText().equals("move-meter");
      if (moves) {
        long nowNanos = System.nanoTime();
        if (points++ > 0) {
          timings.add(nowNanos - pointNanos);
        }
        pointNanos = nowNanos;
      }
      answered = prompt.path("id").asText();
      queue =
          api.send(
              "POST", "/api/prompts/" + answered, Map.of("answer", moves ? "done" : "5 uW/cm2"));
    }
    if (points != side * side) {
      throw new IOException("the sweep ended after " + points + " points: " + api.get("/api/runs"));
    }
    return timings;
  }
}
