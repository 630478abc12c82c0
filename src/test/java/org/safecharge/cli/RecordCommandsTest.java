package org.safecharge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.experiment.history.Observation;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Verdict;
import org.safecharge.report.SampleRun;

class RecordCommandsTest {
  @TempDir Path data;

  private void recordOneRun() {
    try (Journal journal = Journal.open(data, failure -> {})) {
      long id = SampleRun.start(journal, "first", true);
      SampleRun.append(journal, id, SampleRun.events(Observation.exactly(20)));
      journal.updateRun(id, RunStatus.COMPLETED, null, Verdict.PASS);
    }
  }

  @Test
  void reportRebuildsAFolderThatRunsThenLists() {
    recordOneRun();
    assertThat(Cli.run("runs", "--data", data, "--json").json().at("/runs/0/report").isNull())
        .isTrue();

    Cli report = Cli.run("report", 1, "--data", data, "--json");

    assertThat(report.status()).isZero();
    assertThat(report.json().get("verdict").asText()).isEqualTo("pass");
    assertThat(Path.of(report.json().get("report").asText())).isRegularFile();
    assertThat(Cli.run("runs", "--data", data, "--json").json().at("/runs/0"))
        .isEqualTo(report.json());
    assertThat(Cli.run("runs", "--data", data).out())
        .containsPattern("1 +2026-03-01 10:00 +completed +pass +simulated +first on lab");
  }

  @Test
  void aFolderWithoutAJournalHasNoRunsAndIsLeftAlone() {
    Cli runs = Cli.run("runs", "--data", data, "--json");

    assertThat(runs.status()).isZero();
    assertThat(runs.json().get("runs").toString()).isEqualTo("[]");
    assertThat(Cli.run("report", 1, "--data", data).status()).isEqualTo(2);
    assertThat(data).isEmptyDirectory();
  }

  @Test
  void anUnknownRunIsBadInput() {
    recordOneRun();
    Cli report = Cli.run("report", 7, "--data", data);

    assertThat(report.status()).isEqualTo(2);
    assertThat(report.err()).contains("no run 7");
  }
}
