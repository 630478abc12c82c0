package org.safecharge.telemetry.decode;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.Heard;
import org.safecharge.telemetry.client.Inbox;

/** Seeded random messages, as careless firmware and broken links would deliver them. */
class PayloadFuzzTest {
  private static final int CASES = Integer.getInteger("fuzz.cases", 4000);
  private static final double LIMIT_EMR = 125;
  private static final String PLAIN = "safecharge/lab/meter/m1/emr";
  private static final String MAPPED = "rig";

  /** Each is over the limit: a value, and its unit if it needs one. */
  private static final List<List<String>> HIGH =
      List.of(
          List.of("300"),
          List.of("125.5"),
          List.of("3e2"),
          List.of("+300"),
          List.of("'300'"),
          List.of("' 300 '"),
          List.of("'300 uW/cm2'"),
          List.of("'3 W/m2'"),
          List.of("inf"),
          List.of("INF"),
          List.of("Infinity"),
          List.of("'inf'"),
          List.of("ovf"),
          List.of("1e999"),
          List.of("9.9E37"),
          List.of("300,5"),
          List.of("300", "'µW/cm²'"),
          List.of("300", "''"),
          List.of("300", "null"),
          List.of("300", "nan"),
          List.of("3", "'W / m^2'"),
          List.of("30", "'V\\/m'"),
          List.of("0.3", "'MW/CM2'"),
          List.of("300", "'\\u00b5W/cm2'"));

  private static final List<String> ODD_VALUES =
      List.of(
          "nan",
          "-nan",
          "NaN",
          "-nan(ind)",
          "1.#QNAN",
          "-inf",
          "null",
          "None",
          "true",
          "1.2.3",
          "0x1F",
          "007",
          "[]",
          "[1,nan,{'a':-nan}]",
          "'noon'",
          "'2026-12-21 09:39:03'",
          "'2026-13-45T99:99:99'",
          "1e300",
          "'a,b:{c}'",
          "'°C'");

  private static final List<String> BROKEN_FIELDS =
      List.of(
          "'a':",
          "'a'",
          "a:1",
          "'a':1,",
          "'a':'5' probe'",
          "'a':'open",
          "'a':shut'",
          "'a':'C:\\'",
          "'a':[1,2",
          "'a':{'b':1",
          "'a':1}",
          "'a':1]",
          "'a'::1",
          "'a':1 'b':2",
          "'ts':2026-12-21T09:39:03",
          "'a':'x\ny\0'",
          "'a':" + "[".repeat(40) + "]".repeat(40),
          "'a':'" + "x".repeat(9000) + "'");

  private final Random random = new Random(11);
  private final Topics topics =
      new Topics(
          "lab",
          new MqttSettings(
              null,
              0,
              null,
              null,
              List.of(
                  new MqttSettings.Mapping(
                      MAPPED,
                      Reading.Kind.METER_EMR,
                      "m1",
                      "/probe/e",
                      1,
                      "uW/cm2",
                      "/probe/unit",
                      "/seq",
                      "/ts",
                      Map.of()))));
  private final Heard heard = new Heard();
  private final Inbox inbox = new Inbox(topics, heard);

  @ParameterizedTest
  @ValueSource(strings = {PLAIN, MAPPED})
  void aReadableValueOverTheLimitAlwaysReachesTheInterlock(String topic) {
    String key = topic.equals(PLAIN) ? "'value':" : "'e':";
    for (int i = 0; i < CASES; i++) {
      List<String> high = pick(HIGH);
      String reading = key + high.get(0) + (high.size() > 1 ? ",'unit':" + high.get(1) : "");
      String before =
          otherFields(key).stream().map(field -> field + ",").collect(Collectors.joining());
      String after =
          otherFields(key).stream().map(field -> "," + field).collect(Collectors.joining());
      boolean oversized = before.length() > MessageFields.MAX_BYTES;
      String head =
          pick(List.of("", "", "", " ", "data: ", "{'boot':1}"))
              + (topic.equals(PLAIN) ? "{" : "{'t':nan,'probe':{")
              + before
              + reading;
      String tail =
          after
              + (topic.equals(PLAIN) ? "}" : "},'ts':" + pick(ODD_VALUES) + "}")
              + pick(List.of("", "", "\r\n\0", "x"));
      boolean truncated = random.nextInt(3) == 0;
      String text = head + (truncated ? tail.substring(0, random.nextInt(tail.length())) : tail);
      if ((before.contains("'a':1}") || before.contains("'a':{'b':1"))
          && text.replace("{", "").length() == text.replace("}", "").length()) {
        // Two faults have cancelled out, leaving sound JSON with the value under another path.
        continue;
      }
      Charset charset =
          random.nextInt(8) == 0 ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8;

      deliver(topic, text.replace('\'', '"').getBytes(charset));

      assertThat(heard.urgent)
          .as("%.400s", text)
          .anyMatch(r -> r.value() > LIMIT_EMR && r.freshness() != Reading.Freshness.RETAINED);
      assertThat(heard.readings.size() + heard.rejected.size())
          .as("stored or rejected: %.400s", text)
          .isEqualTo(1);
      if (oversized) {
        assertThat(heard.rejected).hasSize(1);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {PLAIN, MAPPED})
  void oddButWellFormedFieldsNeitherCostNorRaiseALowReading(String topic) {
    for (int i = 0; i < CASES / 10; i++) {
      String others =
          "'x':%s,'seq':%s,'ts':%s,'other':{'value':900,'e':900}"
              .formatted(pick(ODD_VALUES), pick(ODD_VALUES), pick(ODD_VALUES));
      String text = "{" + others + ",'value':61,'probe':{'e':61}}";
      deliver(topic, text.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
      assertThat(heard.readings).as(text).extracting(Reading::value).containsExactly(61.0);
      assertThat(heard.urgent).as(text).extracting(Reading::value).containsExactly(61.0);
      assertThat(heard.rejected).as(text).isEmpty();
    }
  }

  @Test
  void garbledJsonNeverThrowsAndWhatJacksonAcceptsIsReadAlike() throws IOException {
    ObjectMapper jackson =
        new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    String noise = "{}[],:\"\\ 01.e-na";
    int valid = 0;
    for (int i = 0; i < CASES; i++) {
      StringBuilder text =
          new StringBuilder(
              "{'a':[1,{'b':'x\\'y\\u0041'},[]],'value':61.5,'c':{'d':null}}".replace('\'', '"'));
      for (int edits = random.nextInt(3); edits >= 0; edits--) {
        int at = 1 + random.nextInt(text.length() - 1);
        text.replace(at, at + random.nextInt(2), "" + noise.charAt(random.nextInt(noise.length())));
      }
      byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
      DecodedMessage decoded = new ReadingDecoder(topics).decode(PLAIN, new MqttMessage(bytes));
      JsonNode value;
      try {
        value = jackson.readTree(bytes).path("value");
      } catch (JsonProcessingException e) {
        continue;
      }
      if (value.isNumber() && value.asDouble() > 0 && value.asDouble() < 1e12) {
        valid++;
        assertThat(decoded.readings)
            .as("%s", text)
            .extracting(Reading::value)
            .containsExactly(value.asDouble());
      }
    }
    assertThat(valid).isGreaterThan(CASES / 50);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "300 uW/cm2",
        "3W/m2",
        "300,5",
        ">200",
        "[1,300]",
        "{\"value\":[1,300]}",
        "[{\"value\":1},{\"value\":3,\"unit\":\"W/m2\"}]",
        "{'value': 300, 'ok': True}",
        "{\"value\":300,\"o\":{\"unit\":\"mW/m2\"}"
      })
  void aHighValueInAnotherFormatIsRejectedButStillTrips(String text) {
    deliver(PLAIN, text.getBytes(StandardCharsets.UTF_8));
    assertThat(heard.urgent).anyMatch(reading -> reading.value() > LIMIT_EMR);
    assertThat(heard.readings).isEmpty();
    assertThat(heard.rejected).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "nan",
        "-300",
        "2026-12-21 boot",
        "192.168.1.5",
        "info",
        "{\"history\":[300]}",
        "{\"value\":300,\"unit\":\"furlongs\"}"
      })
  void whatHoldsNoReadingIsRejectedAndMarksTheMeter(String text) {
    deliver(PLAIN, text.getBytes(StandardCharsets.UTF_8));
    assertThat(heard.urgent).isEmpty();
    assertThat(heard.rejected).hasSize(1);
    assertThat(heard.unusableMeters).containsExactly("m1");
  }

  /** At most one of them breaks the syntax. */
  private List<String> otherFields(String key) {
    return IntStream.range(0, random.nextInt(4))
        .mapToObj(
            i ->
                switch (random.nextInt(3) + (i == 0 ? 0 : 1)) {
                  case 0 -> pick(BROKEN_FIELDS);
                  case 1 -> key + pick(List.of("1", "nan", "null", "-1", "'low'"));
                  default ->
                      pick(List.of("'x':", "'y':", "'seq':", "'ts':", "'range':", "'t':"))
                          + pick(ODD_VALUES);
                })
        .toList();
  }

  private void deliver(String topic, byte[] payload) {
    Stream.of(heard.urgent, heard.readings, heard.rejected, heard.unusableMeters)
        .forEach(Collection::clear);
    inbox.onUrgent(topic, new MqttMessage(payload));
    inbox.onMain(topic, new MqttMessage(payload));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
