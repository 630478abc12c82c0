package org.safecharge.telemetry.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.Heard;
import org.safecharge.telemetry.Mosquitto;
import org.safecharge.telemetry.TestPublisher;
import org.safecharge.telemetry.broker.EmbeddedBroker;

/** The receiver runs in a JVM of its own, whose heap is smaller than one message. */
class OversizedMessageTest {
  private static final String METER = "safecharge/lab/meter/m1/emr";

  /** Prints its broker's URL, and then what it made of the first three messages. */
  static final class Receiver {
    public static void main(String[] outsideUrl) throws Exception {
      String url = outsideUrl.length > 0 ? outsideUrl[0] : EmbeddedBroker.start(0).url();
      Heard heard = new Heard();
      Telemetry telemetry = Telemetry.connect("lab", MqttSettings.outside(url), url, heard, 60);
      System.out.println(url);
      try {
        await()
            .atMost(Duration.ofSeconds(90))
            .until(() -> telemetry.received() == 3 && heard.urgent.size() == 1);
      } finally {
        System.out.println(
            heard.rejected
                + " "
                + heard.readings.stream().map(Reading::value).toList()
                + " "
                + heard.connection);
        System.exit(0);
      }
    }

    private Receiver() {}
  }

  @Test
  void withTheEmbeddedBroker() throws Exception {
    assertCountedAndDropped();
  }

  @Test
  void withMosquitto() throws Exception {
    try (Mosquitto broker = Mosquitto.start()) {
      assertCountedAndDropped(broker.url());
    }
  }

  private static void assertCountedAndDropped(String... outsideUrl) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Receiver.class.getName()));
    command.addAll(List.of(outsideUrl));
    Process receiver =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    try (BufferedReader said = receiver.inputReader(StandardCharsets.UTF_8);
        TestPublisher publisher = new TestPublisher(said.readLine())) {
      publisher.publish(METER, "9".repeat(60 << 20));
      publisher.publish(METER, "{\"value\":");
      publisher.publish(METER, "7");
      assertThat(said.readLine())
          .isEqualTo(
              "[the payload is too large; the limit is 8192 bytes, the payload is not valid JSON] [7.0] [true]");
    } finally {
      receiver.destroyForcibly();
    }
  }
}
