package org.safecharge.experiment.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;

class ReadingInboxTest {
  private static Reading reading(double value, Reading.Freshness freshness, long nanos, Point at) {
    return new Reading(
        Reading.Kind.METER_EMR,
        "m",
        value,
        Censoring.EXACT,
        freshness,
        at,
        nanos,
        Instant.EPOCH,
        null,
        null);
  }

  @Test
  void keepsOnlyFreshReadingsTakenAtThePointAfterSettling() {
    ReadingInbox inbox = new ReadingInbox(() -> 100);
    Point here = new Point(1, 1);
    try (ReadingInbox.Window window =
        inbox.open(Reading.Kind.METER_EMR, List.of("m"), 2, here, reading -> true)) {
      inbox.accept(reading(1, Reading.Freshness.FRESH, 99, here));
      inbox.accept(reading(2, Reading.Freshness.RETAINED, 101, here));
      inbox.accept(reading(3, Reading.Freshness.LATE, 101, here));
      inbox.accept(reading(4, Reading.Freshness.DUPLICATE, 101, here));
      inbox.accept(reading(5, Reading.Freshness.FRESH, 101, new Point(1.3, 1)));
      inbox.accept(Reading.fresh(Reading.Kind.NODE_POWER, "m", 6, 101, Instant.EPOCH));
      assertThat(window.readings()).isEmpty();

      inbox.accept(reading(7, Reading.Freshness.FRESH, 101, here));
      inbox.accept(reading(8, Reading.Freshness.FRESH, 102, null));
      assertThat(window.isFull()).isTrue();
      assertThat(window.readings().get("m")).extracting(Reading::value).containsExactly(7.0, 8.0);
    }
  }
}
