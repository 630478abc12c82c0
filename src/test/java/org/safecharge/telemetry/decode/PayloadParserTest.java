package org.safecharge.telemetry.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;

class PayloadParserTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.1",
        " 1e-1\r\n",
        "\uFEFF0.1\0",
        "{'value':0.1}",
        "{'unit':'uW','value':100}",
        "{'value':-10,'unit':'dBm','extra':{'value':9}}"
      })
  void readsPower(String text) throws Exception {
    assertThat(node(text).value()).isBetween(0.0999999, 0.1000001);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "NaN",
        "-nan",
        "-inf",
        "0.1 volts",
        "-1",
        "1d",
        "0x10",
        "1 2",
        "null",
        "[1]",
        "{}",
        "{'value':1",
        "{'value':1}x",
        "{'value':1}{}",
        "{'value':NaN}",
        "{'value':'high'}",
        "{'value':true}",
        "{'value':[1]}",
        "{'value':-1}",
        "{'value':-1e999}",
        "{'value':1,'unit':'furlongs'}",
        "{'value':1,'unit':5}",
        "{'range':'under'}"
      })
  void rejectsWhatIsNoReading(String text) {
    assertThatThrownBy(() -> node(text)).isInstanceOf(UnusableMessageException.class);
    assertThatThrownBy(() -> meter(text)).isInstanceOf(UnusableMessageException.class);
  }

  @Test
  void statesItsLimits() {
    assertThatThrownBy(() -> node("1" + " ".repeat(MessageFields.MAX_BYTES)))
        .hasMessageContaining("8192");
    assertThatThrownBy(() -> node("{'value':1,'a':" + "[".repeat(99) + "]".repeat(99) + "}"))
        .hasMessageContaining("16 deep");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1767225600",
        "1767225600000",
        "'1767225600.0'",
        "'2026-01-01T00:00:00Z'",
        "'2026-01-01T02:00:00+02:00'",
        "'2026-01-01T00:00:00'",
        "1767225600000000",
        "1767225600000000000",
        "20260101000000",
        "'2026-01-01T00:00:00+0000'",
        "'2026-01-01T01:00:00.000+01'",
        "'2026-01-01 00:00:00'",
        "'2026-01-01 00:00:00,000'",
        "'2026-01-01 00:00:00 UTC'",
        "'2025-12-31 19:00:00 -0500 EST'",
        "'2026/01/01 00:00:00'",
        "'20260101T000000Z'",
        "'2026-01-01T01:00+01:00[Europe/Paris]'",
        "'Thu, 01 Jan 2026 00:00:00 GMT'",
        "'Thu Jan  1 00:00:00 2026'",
        "'Thu Jan  1 00:00:00 UTC 2026'",
        "'01.01.2026 00:00:00'"
      })
  void readsOptionalFields(String ts) throws Exception {
    assertThat(
            meter("{'value':2,'unit':'W/m2','x':1,'y':-2,'seq':7,'range':'under','ts':" + ts + "}"))
        .isEqualTo(
            new Payload(
                200,
                Censoring.AT_MOST,
                new Point(1, -2),
                7L,
                Instant.parse("2026-01-01T00:00:00Z")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'x':1",
        "'x':nan,'y':-nan",
        "'x':inf,'y':-nan(ind)",
        "'value':nan",
        "'x':1e999,'y':0",
        "'x':NaN,'y':[]",
        "'seq':1.5",
        "'seq':99999999999999999999",
        "'ts':'noon'",
        "'ts':1e300",
        "'ts':{}",
        "'range':3",
        "'unit':null",
        "'value':1"
      })
  void aBadOptionalFieldNeverHidesAMetersValue(String field) throws Exception {
    assertThat(meter("{'value':900," + field + "}"))
        .isEqualTo(new Payload(900, Censoring.EXACT, null, null, null));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1e999",
        "inf",
        "+INF",
        "Infinity",
        "ovf",
        "1.#INF00",
        "{'value':inf}",
        "{'value':1e999}",
        "{'value':1e200,'unit':'V/m'}"
      })
  void overflowFromAMeterIsOverRange(String text) throws Exception {
    assertThat(meter(text))
        .isEqualTo(new Payload(Double.MAX_VALUE, Censoring.AT_LEAST, null, null, null));
    assertThatThrownBy(() -> node(text)).isInstanceOf(UnusableMessageException.class);
  }

  @Test
  void outOfRangeNeedsNoValue() throws Exception {
    assertThat(node("{'range':'out'}").censoring()).isEqualTo(Censoring.UNKNOWN);
    assertThat(meter("{'range':'over'}").censoring()).isEqualTo(Censoring.AT_LEAST);
  }

  @Test
  void garbledBytesGiveAReadingOrAReason() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      byte[] bytes =
          bytes("{'value':61.2,'unit':'V/m','x':1,'y':2,'seq':3,'ts':'2026-01-01T00:00:00Z'}");
      for (int hits = random.nextInt(3); hits >= 0; hits--) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      }
      try {
        assertThat(parse(Reading.Kind.METER_EMR, bytes).value()).isBetween(0.0, Double.MAX_VALUE);
      } catch (UnusableMessageException e) {
        assertThat(e.reason()).hasSizeBetween(1, 80);
      }
    }
  }

  private static Payload node(String text) throws UnusableMessageException {
    return parse(Reading.Kind.NODE_POWER, bytes(text));
  }

  private static Payload meter(String text) throws UnusableMessageException {
    return parse(Reading.Kind.METER_EMR, bytes(text));
  }

  private static Payload parse(Reading.Kind kind, byte[] bytes) throws UnusableMessageException {
    MessageFields fields = MessageFields.of(bytes);
    if (fields.fault() != null) {
      throw new UnusableMessageException(fields.fault());
    }
    return PayloadParser.standard(fields, new Topics.Source(kind, "s1")).parse();
  }

  private static byte[] bytes(String text) {
    return text.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
  }
}
