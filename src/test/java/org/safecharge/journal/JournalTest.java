package org.safecharge.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.model.Verdict;

class JournalTest {
  private static final RunHeader HEADER =
      new RunHeader(
          "on-off",
          "lab",
          "steps: []",
          "name: µ",
          "1.0",
          -7,
          true,
          Instant.parse("2026-01-02T03:04:05.123456789Z"));

  @TempDir Path dir;
  private final List<JournalException> failures = new CopyOnWriteArrayList<>();

  @Test
  void keepsRunsEventsAndEveryFieldOfASample() {
    Path awkward = dir.resolve("a b?c#d%20");
    Reading full =
        new Reading(
            Reading.Kind.METER_EMR,
            "m1",
            61.2,
            Censoring.AT_LEAST,
            Reading.Freshness.LATE,
            new Point(1.5, -2),
            -5,
            HEADER.startedAt(),
            Long.MAX_VALUE,
            Instant.EPOCH);
    long id;
    try (Journal journal = Journal.open(awkward, failures::add)) {
      id = journal.startRun(HEADER);
      journal.addSample(id, full, true);
      journal.addSample(null, sample(9), true);
      journal.append(id, "plan", "{}");
      assertThat(journal.storedSamples()).isEqualTo(2);
      journal.updateRun(id, RunStatus.COMPLETED, "done", Verdict.PASS);
      journal.addSample(id, sample(1), true);
    }
    try (Journal journal = Journal.openReadOnly(awkward)) {
      RunSummary run = journal.run(id).orElseThrow();
      assertThat(run)
          .isEqualTo(
              new RunSummary(id, HEADER, RunStatus.COMPLETED, "done", Verdict.PASS, run.endedAt()));
      assertThat(run.endedAt()).isNotNull();
      assertThat(journal.run(id + 1)).isEmpty();
      assertThat(journal.events(id)).extracting(Event::kind).containsExactly("plan");
      assertThat(samples(journal, id)).containsExactly(full, sample(1));
      assertThat(journal.isWritable()).isFalse();
    }
  }

  @Test
  void storesMoreThanItsQueueHoldsInOrderBesideAReader() {
    int count = 2 * SampleQueue.CAPACITY;
    try (Journal journal = Journal.open(dir, failures::add);
        Journal reader = Journal.openReadOnly(dir)) {
      long id = journal.startRun(HEADER);
      IntStream.range(0, count).forEach(i -> journal.addSample(id, sample(i), false));
      await().until(() -> journal.storedSamples() == count);
      assertThat(samples(reader, id))
          .isEqualTo(IntStream.range(0, count).mapToObj(JournalTest::sample).toList());
    }
  }

  @Test
  void aDiskThatHangsIsReportedAndLosesNothing() {
    int count = SampleQueue.CAPACITY + 1;
    try (Journal journal = Journal.open(dir, failures::add)) {
      Thread sender =
          new Thread(
              () ->
                  IntStream.range(0, count)
                      .forEach(i -> journal.addSample(null, sample(i), false)));
      journal
          .writer()
          .withConnection(
              db -> {
                sender.start();
                await().atMost(Duration.ofMinutes(1)).until(() -> failures.size() >= 2);
                return true;
              });
      assertThat(failures)
          .extracting(Throwable::getMessage)
          .anyMatch(message -> message.contains("has taken no samples"))
          .anyMatch(message -> message.contains("has taken over 3 s"));
      await().until(() -> journal.storedSamples() == count);
    }
  }

  @Test
  void aFullDiskIsReportedOnceAndEverySampleIsStoredOrCountedAsDropped() {
    int count = SampleQueue.CAPACITY + 5000;
    try (Journal journal = Journal.open(dir, failures::add)) {
      long id = journal.startRun(HEADER);
      assertThat(journal.isWritable()).isTrue();
      JournalFaults.fillDisk(journal);
      IntStream.range(0, count).forEach(i -> journal.addSample(id, sample(i), false));
      await().until(() -> !failures.isEmpty());
      assertThat(journal.isWritable()).isFalse();
      assertThatThrownBy(() -> journal.append(id, "plan", "{}"))
          .isInstanceOf(JournalException.class);
      assertThat(samples(journal, id)).hasSize((int) journal.storedSamples());
      assertThat(journal.droppedSamples()).isPositive();

      JournalFaults.heal(journal);
      await().until(() -> journal.storedSamples() + journal.droppedSamples() == count);
      assertThat(journal.isWritable()).isTrue();
      assertThat(samples(journal, id)).hasSize((int) journal.storedSamples());
      assertThat(failures).hasSize(1);
      assertThat(failures.get(0)).hasMessageContaining("full");
    }
  }

  @Test
  void aLaterFailureIsReportedAgain() {
    try (Journal journal = Journal.open(dir, failures::add)) {
      for (int outage = 1; outage <= 2; outage++) {
        JournalFaults.refuseWrites(journal);
        assertThatThrownBy(() -> journal.append(null, "trip", "{}"))
            .isInstanceOf(JournalException.class);
        assertThat(failures).hasSize(outage);
        JournalFaults.heal(journal);
        assertThat(journal.isWritable()).isTrue();
      }
    }
  }

  @Test
  void filesCopiedFromUnderALiveWriterHoldEveryCommitAndTheRunIsMarkedInterrupted(
      @TempDir Path copy) throws IOException {
    try (Journal journal = Journal.open(dir, failures::add)) {
      journal.updateRun(journal.startRun(HEADER), RunStatus.ABORTED, null, null);
      long id = journal.startRun(HEADER);
      journal.addSample(id, sample(1), false);
      journal.append(id, "point", "{}");
      for (String name : List.of("journal.db", "journal.db-wal")) {
        Files.copy(dir.resolve(name), copy.resolve(name));
      }
    }
    try (Journal journal = Journal.open(copy, failures::add)) {
      journal.markInterrupted();
      assertThat(journal.runs())
          .extracting(RunSummary::status)
          .containsExactly(RunStatus.ABORTED, RunStatus.INTERRUPTED);
      assertThat(samples(journal, 2)).containsExactly(sample(1));
      assertThat(journal.runs().get(1).endedAt()).isEqualTo(journal.events(2).get(0).at());
    }
  }

  @Test
  void refusesANewerFormat() throws Exception {
    Journal.open(dir, failures::add).close();
    sql("PRAGMA user_version = 2");
    assertRefusedUntouched("newer");
  }

  @Test
  void refusesAnotherProgramsDatabase() throws Exception {
    sql("CREATE TABLE recipes (name)");
    assertRefusedUntouched("not a SafeCharge journal");
  }

  @Test
  void refusesAFileThatIsNoDatabase() throws IOException {
    Files.writeString(dir.resolve("journal.db"), "notes from the lab ".repeat(20));
    assertRefusedUntouched("not a database");
  }

  @Test
  void theStoredWordsAreThoseOfFormatOne() {
    assertThat(
            Stream.<Enum<?>[]>of(
                    Reading.Kind.values(),
                    Censoring.values(),
                    Reading.Freshness.values(),
                    Verdict.values())
                .flatMap(Arrays::stream)
                .map(StoredNames::of))
        .containsExactlyInAnyOrder(
            "node_power",
            "meter_emr",
            "exact",
            "at_most",
            "at_least",
            "unknown",
            "fresh",
            "retained",
            "duplicate",
            "late",
            "pass",
            "incomplete",
            "fail");
  }

  private void assertRefusedUntouched(String cause) throws IOException {
    byte[] before = Files.readAllBytes(dir.resolve("journal.db"));
    assertThatThrownBy(() -> Journal.open(dir, failures::add))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
    assertThatThrownBy(() -> Journal.openReadOnly(dir))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
    assertThat(dir.resolve("journal.db")).hasBinaryContent(before);
  }

  private void sql(String statement) throws SQLException {
    try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + dir.resolve("journal.db"))) {
      JournalFile.execute(db, statement);
    }
  }

  private static Reading sample(int i) {
    return Reading.fresh(Reading.Kind.NODE_POWER, "n1", i, i, HEADER.startedAt());
  }

  private static List<Reading> samples(Journal journal, long runId) {
    List<Reading> readings = new ArrayList<>();
    journal.forEachSample(runId, readings::add);
    return readings;
  }
}
