package org.safecharge.telemetry.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.model.Censoring;
import org.safecharge.model.Reading;

/** Verdicts are written as initials: fresh, duplicate, late. */
class FreshnessJudgeTest {
  private final FreshnessJudge judge = new FreshnessJudge();

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "repeats, 1 2 2 1 3, 5 5 5 5 5, FFDDF",
    "overtaken, 10 12 11 13, 5 5 5 5, FFLF",
    "overtaken near the start, 0 2 1 3, 5 5 5 5, FFLF",
    "restart, 40 41 0 1, 5 5 5 5, FFFF",
    "quick restart, 1 2 3 1 2, 5 5 5 6 5, FFFFF",
    "restart after a pause, 1 2 3 4 5 6 7 1 2, 5 5 5 5 5 5 5 5 5, FFFFFFFFF",
    "restart whose first messages were lost, 40 5 6 7 8, 5 5 5 5 5, FLLFF",
    "wrap, 65534 65535 3 4, 5 5 5 5, FFFF",
    "signed wrap, 9223372036854775807 -9223372036854775808, 5 5, FF",
    "constant seq, 7 7 7, 1 2 3, FFF",
    "stuck sender, 7 7 7 7 7 7 7, 5 5 5 5 5 5 5, FDDDDDD"
  })
  void bySequenceAtOneMessageASecond(String name, String seqs, String values, String verdicts) {
    long[] seq = numbers(seqs);
    long[] value = numbers(values);
    assertThat(
            IntStream.range(0, seq.length)
                .mapToObj(i -> verdict("m1", value[i], seq[i], null, i))
                .collect(Collectors.joining()))
        .isEqualTo(verdicts);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "constant skew, 0 1 2, 900 901 902, FFF",
    "one straggler, 0 1 2 3, 900 901 850 903, FFLF",
    "backlog, 0 20 20 20 20 20, 900 901 905 910 915 920, FLLLLF",
    "clock set back, 0 1 2 3 4, 900 101 102 103 104, FLLFF",
    "clock set forward, 0 1 2, 100 901 902, FFF",
    "stuck sender, 0 1 5 40 80 81, 0 0 0 0 0 81, FFLLLF",
    "stuck after a step back, 0 1 20 40 60, 900 100 100 100 100, FLLLL",
    "clock gone wild, 0 10 20 30 40, 900 500 400 300 200, FLLLF"
  })
  void byTimeStamp(String name, String arrivals, String stamps, String verdicts) {
    long[] arrival = numbers(arrivals);
    long[] stamp = numbers(stamps);
    assertThat(
            IntStream.range(0, stamp.length)
                .mapToObj(i -> verdict("m1", i, null, Instant.ofEpochSecond(stamp[i]), arrival[i]))
                .collect(Collectors.joining()))
        .isEqualTo(verdicts);
  }

  @Test
  void aClockThatStandsStillIsForgivenWhileTheSequenceGoesOn() {
    for (long seq = 0; seq < 3; seq++) {
      assertThat(verdict("m1", 5, seq, Instant.EPOCH, 5 * seq)).isEqualTo("F");
    }
  }

  @Test
  void sourcesAreJudgedApartAndTheirNumberIsBounded() {
    for (int i = 0; i < 2 * FreshnessJudge.MAX_SOURCES; i++) {
      assertThat(verdict("m" + i, 5, 1L, null, 0)).isEqualTo("F");
    }
    assertThat(judge.knownSources()).isEqualTo(FreshnessJudge.MAX_SOURCES);
  }

  private String verdict(
      String id, long value, @Nullable Long seq, @Nullable Instant sentAt, long second) {
    Payload payload = new Payload((double) value, Censoring.EXACT, null, seq, sentAt);
    return judge
        .judge(
            new Topics.Source(Reading.Kind.METER_EMR, id),
            payload,
            TimeUnit.SECONDS.toNanos(second))
        .name()
        .substring(0, 1);
  }

  private static long[] numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToLong(Long::parseLong).toArray();
  }
}
