package org.safecharge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.daemon.DataFolder;
import org.safecharge.journal.Journal;
import org.safecharge.journal.JournalException;
import org.safecharge.journal.RunHeader;
import org.safecharge.model.Reading;

/** {@code -DpruneSamples=3000000} shows how long a large pruning holds up another writer. */
class PruneCommandTest {
  private static final int OLD_SAMPLES = Integer.getInteger("pruneSamples", 25_000);
  private static final Instant OLD = Instant.parse("2020-01-01T00:00:00Z");

  @TempDir Path data;
  private final List<JournalException> failures = new CopyOnWriteArrayList<>();

  private static Reading sample(Instant at) {
    return Reading.fresh(Reading.Kind.NODE_POWER, "n1", 1.5, System.nanoTime(), at);
  }

  private JsonNode prune(Object... flags) {
    return Cli.run(
            Stream.concat(
                    Stream.of("prune", "--older-than", "30d", "--json", "--data", data),
                    Stream.of(flags))
                .toArray())
        .json();
  }

  @Test
  void saysFirstAndThenRemovesOnlyOldSamplesOutsideRunsBesideAWriter() throws Exception {
    try (DataFolder claimed = DataFolder.claim(data);
        Journal journal = Journal.open(claimed.path(), failures::add)) {
      long run = journal.startRun(new RunHeader("e", "b", "", "", "test", 0, true, OLD));
      for (int i = 0; i < OLD_SAMPLES; i++) {
        journal.addSample(null, sample(OLD), true);
        if (i % 1000 == 0) {
          journal.addSample(run, sample(OLD), true);
        }
      }
      journal.addSample(null, sample(Instant.now().minus(Duration.ofDays(29))), true);
      journal.addSample(null, sample(Instant.now()), true);
      journal.flush();

      assertThat(prune().get("removed").asInt()).isZero();
      assertThat(prune().get("samples").asInt()).isEqualTo(OLD_SAMPLES);
      assertThat(
              Cli.run("prune", "--older-than", "30d", "--yes", "--compact", "--data", data).err())
          .contains("a daemon is using");

      long startNanos = System.nanoTime();
      long longestNanos = 0;
      CompletableFuture<JsonNode> pruning = CompletableFuture.supplyAsync(() -> prune("--yes"));
      while (!pruning.isDone()) {
        long beforeNanos = System.nanoTime();
        journal.addSample(null, sample(Instant.now()), true);
        journal.flush();
        longestNanos = Math.max(longestNanos, System.nanoTime() - beforeNanos);
        Thread.sleep(5);
      }
      System.out.printf(
          "pruned in %d ms; the longest write took %d ms%n",
          (System.nanoTime() - startNanos) / 1_000_000, longestNanos / 1_000_000);

      assertThat(pruning.get().get("removed").asInt()).isEqualTo(OLD_SAMPLES);
      assertThat(failures).isEmpty();
      List<Reading> kept = new ArrayList<>();
      journal.forEachSample(run, kept::add);
      assertThat(kept).hasSize(OLD_SAMPLES / 1000);
      assertThat(
              Cli.run("prune", "--older-than", "28d", "--json", "--data", data)
                  .json()
                  .get("samples")
                  .asInt())
          .isEqualTo(1);
    }
    long bytes = Files.size(data.resolve("journal.db"));
    prune("--yes", "--compact");
    assertThat(Files.size(data.resolve("journal.db"))).isLessThan(bytes / 4);
  }

  @Test
  void keepsTheNewestSampleSoThatTheCountGoesOn() {
    try (Journal journal = Journal.open(data, failures::add)) {
      IntStream.range(0, 5).forEach(i -> journal.addSample(null, sample(OLD), true));
    }
    assertThat(prune("--yes").get("removed").asInt()).isEqualTo(4);
    try (Journal journal = Journal.open(data, failures::add)) {
      assertThat(journal.storedSamples()).isEqualTo(5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"30", "6m", "-1d", "soon"})
  void refusesAnAgeThatMayBeMisread(String age) {
    Cli result = Cli.run("prune", "--older-than=" + age, "--yes", "--data", data);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("--older-than");
  }
}
