package org.safecharge.daemon.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.daemon.ApiClient;

class SurveyPromptsTest {
  @TempDir Path folder;

  @Test
  void aSurveyNamesItsStepAndAsksForEachMoveAndReadingWithItsPlace() throws IOException {
    try (ServedBench bench = new ServedBench(folder)) {
      ApiClient api = bench.api();
      api.call(
          "POST",
          "/api/queue",
          Json.object()
              .put(
                  "text",
                  "{meter: hand, sampling: {settle: 0.1s, nodeSamples: 1, timeout: 1s}, steps: [survey]}")
              .toString());

      JsonNode prompt = bench.awaitPrompt();
      while (prompt.get("kind").asText().equals("set-foil")) {
        assertThat(prompt.get("level").asDouble()).isEqualTo(1);
        prompt = confirm(bench, prompt);
      }
      assertThat(prompt.get("kind").asText()).isEqualTo("move-meter");
      assertThat(api.get("/api/queue").at("/active/step").asText()).isEqualTo("survey");

      JsonNode reading = confirm(bench, prompt);
      assertThat(reading.get("kind").asText()).isEqualTo("type-reading");
      assertThat(reading.get("at")).isNotEmpty().isEqualTo(prompt.get("at"));
      assertThat(api.get("/api/queue").at("/active/step").asText()).isEqualTo("survey");
    }
  }

  /** Gives the next prompt. */
  private static JsonNode confirm(ServedBench bench, JsonNode prompt) {
    bench.api().call("POST", "/api/prompts/" + prompt.get("id"), "{\"answer\": \"done\"}");
    return await().until(bench::awaitPrompt, next -> !next.get("id").equals(prompt.get("id")));
  }
}
