package org.safecharge.daemon.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A hold through the real daemon, broker and console. */
class HoldConsoleTest {
  private static final String EXPERIMENT =
      """
      name: long
      steps: [apply: {levels: {c1: 1}}, hold: {for: 30d, every: 2s}]
      """;

  @TempDir Path folder;

  @Test
  void theConsolePlotsAHoldThatIsPausedAndResumed() throws Exception {
    try (ServedBench bench = new ServedBench(folder)) {
      bench.api().call("POST", "/api/queue", Json.object().put("text", EXPERIMENT).toString());
      String first = holdUntilRedrawnAndPause(bench, "");
      assertThat(bench.api().get("/api/runs/1").get("files").toString()).contains("hold.csv");
      bench.api().call("POST", "/api/runs/1/resume", "");
      holdUntilRedrawnAndPause(bench, first);
      assertThat(bench.api().get("/api/status").at("/disk/freeBytes").asLong()).isPositive();

      try (Browser browser = new Browser()) {
        browser.open(bench.http().consoleLink());
        browser.awaitText("#hold-log", "Energy during the hold");
        assertThat(browser.count("#hold-log img")).isEqualTo(2);
        browser.photograph("hold");
        assertThat(browser.errors()).isEmpty();
      }
    }
  }

  /** Returns the sentence that says how long it has been held by then. */
  private static String holdUntilRedrawnAndPause(ServedBench bench, String before) {
    confirmFoil(bench);
    await()
        .atMost(Duration.ofSeconds(30))
        .until(
            () -> heldFor(bench), text -> text.contains("has been held") && !text.equals(before));
    assertThat(bench.api().state()).isEqualTo("energised");
    bench.api().call("POST", "/api/queue/pause", "");
    bench.awaitFreeBench();
    assertThat(bench.api().state()).isEqualTo("idle");
    return heldFor(bench);
  }

  private static String heldFor(ServedBench bench) {
    return bench.api().get("/api/runs/1/hold").at("/sentences/0").asText();
  }

  private static void confirmFoil(ServedBench bench) {
    bench
        .api()
        .call("POST", "/api/prompts/" + bench.awaitPrompt().get("id"), "{\"answer\": \"done\"}");
  }
}
