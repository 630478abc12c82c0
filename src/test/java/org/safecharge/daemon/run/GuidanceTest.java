package org.safecharge.daemon.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.experiment.measure.ReadingInbox;
import org.safecharge.model.Reading;

class GuidanceTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          METER_EMR  | probe           | false | 300  | Waiting for meter probe
          METER_EMR  | probe           | true  | 2500 | Waiting for meter probe: too few readings after 2 s
          NODE_POWER | n1 n2           | false | 7000 | Waiting for nodes n1, n2: nothing heard for 7 s
          NODE_POWER | a b c d e f g h | false | 0    | Waiting for nodes a, b, c, d, e, f and 2 more
          """)
  void namesWhatAMeasurementWaitsFor(
      Reading.Kind kind, String ids, boolean heardAny, long waitedMs, String expected) {
    ReadingInbox.Awaited awaited =
        new ReadingInbox.Awaited(
            kind, List.of(ids.split(" ")), heardAny, Duration.ofMillis(waitedMs));

    assertThat(Guidance.describe(awaited)).isEqualTo(expected);
  }
}
