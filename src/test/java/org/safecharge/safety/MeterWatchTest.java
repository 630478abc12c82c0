package org.safecharge.safety;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.model.Censoring;
import org.safecharge.model.Meter;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;

class MeterWatchTest {
  private static final Point HERE = new Point(1, 0);

  private long nowNanos;
  private final MeterWatch watch =
      new MeterWatch(
          List.of(
              new Meter("guard", HERE, Duration.ofMillis(1500), 0, null, false),
              new Meter("high", HERE, null, 0, 200.0, false),
              new Meter("equal", HERE, null, 0, 125.0, false),
              new Meter("low", HERE, null, 0, 100.0, false),
              new Meter("hand", HERE, null, 0, null, true),
              Meter.at("plain", HERE)),
          () -> nowNanos);

  @ParameterizedTest
  @CsvSource({
    "high, 0, AT_LEAST, read at least 200 µ",
    "high, 200, EXACT, read at least 200 µ",
    "high, 1.7976931348623157E308, AT_LEAST, read at least 200 µ",
    "equal, 0, AT_LEAST, read at least 125 µ",
    "low, 0, AT_LEAST,",
    "low, 1.7976931348623157E308, AT_LEAST, is over its range",
    "hand, 100, AT_LEAST,",
    "plain, 0, AT_LEAST, is over its range",
    "plain, 50, AT_LEAST, is over its range",
    "plain, 125, EXACT,",
    "unlisted, 0, AT_LEAST, is over its range",
    "guard, 0, UNKNOWN, is out of range"
  })
  void overRangeMeansAtLeastTheCeiling(
      String id, double emr, Censoring censoring, @Nullable String reason) {
    Optional<Trip> trip =
        watch.judge(reading(id, emr, censoring, Reading.Freshness.FRESH, null), 125);
    if (reason == null) {
      assertThat(trip).isEmpty();
    } else {
      assertThat(trip.orElseThrow().reason()).contains(reason).hasSizeLessThan(100);
    }
  }

  /** One message a second. The first is fresh, and telemetry has marked the others late. */
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "clock set back an hour, 9000 5401 5402 5403 5404, false",
    "clock set back a little, 9000 8998 8999 9000 9001, false",
    "frozen, 9000 9000 9000, true",
    "set back and then frozen, 9000 5401 5401 5401 5401, true",
    "two cached messages in turn, 9000 5401 5402 5401 5402 5401, true",
    "backlog, 9000 9001 9002, true"
  })
  void aGuardIsAliveWhileItsClockRuns(String name, String stamps, boolean fallsSilent) {
    boolean silent = false;
    for (String stamp : stamps.split(" ", -1)) {
      Reading.Freshness freshness =
          nowNanos == 0 ? Reading.Freshness.FRESH : Reading.Freshness.LATE;
      watch.noteHeard(
          reading(
              "guard",
              5,
              Censoring.EXACT,
              freshness,
              Instant.ofEpochSecond(Long.parseLong(stamp))));
      nowNanos += TimeUnit.SECONDS.toNanos(1);
      silent |= watch.silence().isPresent();
    }
    assertThat(silent).isEqualTo(fallsSilent);
  }

  @Test
  void anAlarmNeedsTwoSecondsWithoutAGoodReading() {
    watch.noteHeard(reading("plain", 5, Censoring.EXACT, Reading.Freshness.FRESH, null));
    watch.noteUnusable("plain", "the payload is empty");
    assertThat(watch.alarms()).isEmpty();
    nowNanos += TimeUnit.SECONDS.toNanos(3);
    watch.noteHeard(reading("plain", 5, Censoring.EXACT, Reading.Freshness.LATE, null));
    assertThat(watch.alarms()).singleElement().asString().contains("plain", "is empty");
    watch.noteHeard(reading("plain", 5, Censoring.EXACT, Reading.Freshness.FRESH, null));
    assertThat(watch.alarms()).isEmpty();
  }

  private Reading reading(
      String id,
      double emr,
      Censoring censoring,
      Reading.Freshness freshness,
      @Nullable Instant sentAt) {
    return new Reading(
        Reading.Kind.METER_EMR,
        id,
        emr,
        censoring,
        freshness,
        null,
        nowNanos,
        Instant.EPOCH,
        null,
        sentAt);
  }
}
