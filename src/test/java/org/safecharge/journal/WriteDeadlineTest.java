package org.safecharge.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WriteDeadlineTest {
  @Test
  void aWriteThatHangsIsReportedWhileItStillHangs(@TempDir Path folder) {
    CompletableFuture<JournalException> reported = new CompletableFuture<>();
    try (JournalWriter writer = new JournalWriter(folder, new SampleQueue(), reported::complete)) {
      JournalException failure =
          writer.commit(db -> reported.orTimeout(10, TimeUnit.SECONDS).join());
      assertThat(failure).hasMessageContaining("has taken over 3 s");
    }
  }
}
