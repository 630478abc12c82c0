package org.safecharge.telemetry.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.Heard;
import org.safecharge.telemetry.client.Telemetry;

/** Publishers that, unlike Paho, write a whole burst without waiting for the broker. */
class InletTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final String NODE = "safecharge/lab/node/n1/power";
  private static final String METER = "safecharge/lab/meter/m1/emr";
  private static final int MQTT_3_1_1 = 4;

  private final Heard heard = new Heard();

  @Test
  void aHighReadingOvertakesItsOwnPublishersBurstWhichWaitsInBoundedMemory() throws Exception {
    int count = 10_000;
    long limitBytes = 1 << 20;
    List<Reading> tapped = new CopyOnWriteArrayList<>();
    try (EmbeddedBroker broker = EmbeddedBroker.start(0, limitBytes, TIMEOUT);
        Telemetry telemetry = connect(broker);
        Socket client = logIn(broker)) {
      broker.tap(new MeterTap("lab", MqttSettings.embedded(0), tapped::add));
      heard.disk.acquire();
      client.getOutputStream().write(burst(count, 1));
      await().atMost(TIMEOUT).until(() -> broker.backlogBytes() > limitBytes);
      client.getOutputStream().write(publish(METER, 1, "", "500"));

      await().atMost(TIMEOUT).until(() -> !tapped.isEmpty());
      assertThat(tapped).extracting(Reading::value).containsExactly(500.0);
      broker.awaitRouted(Duration.ofSeconds(1));
      assertThat(heard.urgent).as("the copy that waits its turn").isEmpty();
      assertThat(broker.backlogBytes()).isLessThan(3 * limitBytes);

      heard.disk.release();
      broker.awaitRouted(TIMEOUT);
      assertThat(telemetry.awaitBacklog(TIMEOUT)).isTrue();
      assertThat(heard.readings).hasSize(count + 1);
    }
  }

  @Test
  void aClientThatHangsUpAfterItsBurstLosesNothing() throws Exception {
    int count = 5000;
    try (EmbeddedBroker broker = EmbeddedBroker.start(0);
        Telemetry telemetry = connect(broker)) {
      try (Socket client = logIn(broker)) {
        client.getOutputStream().write(burst(count, 0));
      }
      await().atMost(TIMEOUT).until(() -> telemetry.received() == count);
      assertThat(heard.readings.stream().map(reading -> (int) reading.value()))
          .containsExactlyElementsOf(IntStream.range(0, count).boxed().toList());
    }
  }

  @Test
  void theScannerSkipsThePropertiesOfMqtt5() throws IOException {
    List<String> seen = new ArrayList<>();
    PacketScanner scanner =
        new PacketScanner((topic, payload) -> seen.add(topic + " " + UTF_8.decode(payload)));
    byte[] message = publish(METER, 1, "\2\1\1", "500");

    assertThat(scanner.skipPacket(ByteBuffer.wrap(connectPacket(5)))).isTrue();
    assertThat(scanner.skipPacket(ByteBuffer.wrap(message, 0, message.length - 1))).isFalse();
    assertThat(scanner.skipPacket(ByteBuffer.wrap(message))).isTrue();
    assertThat(seen).containsExactly(METER + " 500");
  }

  @Test
  void theScannerTakesAnyWholePacketWhateverIsInIt() throws IOException {
    Random random = new Random(1);
    PacketScanner scanner = new PacketScanner((topic, payload) -> {});
    for (int i = 0; i < 20_000; i++) {
      byte[] body = new byte[random.nextInt(8)];
      IntStream.range(0, body.length).forEach(at -> body[at] = (byte) (random.nextInt(8) - 2));
      ByteBuffer bytes = ByteBuffer.wrap(packet(random.nextInt(64), body));
      assertThat(scanner.skipPacket(bytes)).isTrue();
      assertThat(bytes.remaining()).isZero();
    }
  }

  private Telemetry connect(EmbeddedBroker broker) throws IOException {
    return Telemetry.connect("lab", MqttSettings.embedded(0), broker.url(), heard);
  }

  private static Socket logIn(EmbeddedBroker broker) throws IOException {
    Socket client = new Socket(InetAddress.getLoopbackAddress(), broker.port());
    client.getOutputStream().write(connectPacket(MQTT_3_1_1));
    assertThat(client.getInputStream().readNBytes(4)).containsExactly(0x20, 2, 0, 0);
    return client;
  }

  private static byte[] connectPacket(int level) throws IOException {
    return packet(0x10, ("\0\4MQTT" + (char) level + "\2\0\0\0\3raw").getBytes(UTF_8));
  }

  private static byte[] burst(int count, int qos) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; i < count; i++) {
      bytes.write(publish(NODE, qos, "", Integer.toString(i)));
    }
    return bytes.toByteArray();
  }

  private static byte[] publish(String topic, int qos, String properties, String payload)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream body = new DataOutputStream(bytes);
    body.writeUTF(topic);
    if (qos > 0) {
      body.writeShort(1);
    }
    body.writeBytes(properties + payload);
    return packet(0x30 | qos << 1, bytes.toByteArray());
  }

  private static byte[] packet(int header, byte[] shortBody) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(header);
    bytes.write(shortBody.length);
    bytes.write(shortBody);
    return bytes.toByteArray();
  }
}
