package org.safecharge.daemon.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.journal.JournalSize;

class DiskWatchTest {
  private static final long MB = 1_000_000;

  @Test
  void warnsTwoWeeksAheadAndThenDailyUntilPruningMakesRoom() {
    List<String> logged = new ArrayList<>();
    try (DiskWatch watch = new DiskWatch(logged::add)) {
      for (int hour = 0; hour <= 8 * 24; hour++) {
        watch.note(
            Duration.ofHours(hour).toNanos(),
            (4800 - 10L * hour) * MB,
            new JournalSize(10L * hour * MB, 0));
        assertThat(watch.latest().orElseThrow().warning().isPresent()).isEqualTo(hour > 6 * 24);
      }
      assertThat(logged).hasSize(2).first().asString().contains("3.4 GB left", "within 14 days");

      watch.note(
          Duration.ofHours(8 * 24 + 1).toNanos(), 2880 * MB, new JournalSize(20 * MB, 1900 * MB));
      assertThat(watch.latest().orElseThrow().fields())
          .containsEntry("growthBytesPerDay", 230 * MB)
          .doesNotContainKey("warning");
    }
  }

  @Test
  void warnsOfANearlyFullDiskBeforeAnyGrowthIsKnown() {
    assertThat(new DiskSpace(900 * MB, 0, null).warning().orElseThrow()).contains("900.0 MB left");
  }
}
