package org.safecharge.telemetry.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PacketTrimmerTest {
  private static final int KEPT = PacketTrimmer.KEPT_PAYLOAD_BYTES;
  private static final byte[] PING = {(byte) 0xD0, 0};

  @Test
  void cutsOnlyOversizedPublishesHoweverTheBytesAreSplit() throws IOException {
    Random random = new Random(3);
    ByteArrayOutputStream sent = new ByteArrayOutputStream();
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    for (int topicBytes : new int[] {1, 300, 65_535}) {
      for (int payloadBytes : new int[] {0, 122, 123, KEPT - 5, KEPT, KEPT + 1, 2_200_000}) {
        byte[] body = new byte[2 + topicBytes + 2 + payloadBytes];
        random.nextBytes(body);
        ByteBuffer.wrap(body).putShort((short) topicBytes);
        writePublish(sent, body, body.length);
        writePublish(expected, body, body.length - Math.max(0, payloadBytes - KEPT));
      }
    }
    for (int longestPart : new int[] {3, 40_000}) {
      ByteBuffer in = ByteBuffer.wrap(sent.toByteArray()).limit(0);
      ByteBuffer out = ByteBuffer.allocate(expected.size());
      PacketTrimmer trimmer = new PacketTrimmer();
      while (in.limit() < in.capacity()) {
        trimmer.trim(
            in.limit(Math.min(in.capacity(), in.limit() + 1 + random.nextInt(longestPart))), out);
      }
      assertThat(out.flip().mismatch(ByteBuffer.wrap(expected.toByteArray()))).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"30ffffffff01", "10ffffff7f"})
  void refusesAnEndlessLengthAndAHugeControlPacket(String hex) {
    ByteBuffer in = ByteBuffer.wrap(java.util.HexFormat.of().parseHex(hex));
    assertThatThrownBy(() -> new PacketTrimmer().trim(in, ByteBuffer.allocate(16)))
        .isInstanceOf(IOException.class);
  }

  private static void writePublish(ByteArrayOutputStream out, byte[] body, int length) {
    out.write(0x32);
    out.writeBytes(org.eclipse.paho.client.mqttv3.internal.wire.MqttWireMessage.encodeMBI(length));
    out.write(body, 0, length);
    out.writeBytes(PING);
  }
}
