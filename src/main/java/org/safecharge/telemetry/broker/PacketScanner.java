package org.safecharge.telemetry.broker;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.BiConsumer;

/**
 * Finds the whole packets among one client's bytes, and shows each published message to a tap. It
 * validates nothing: a malformed packet is skipped, and left for the broker to refuse. Netty's
 * decoder is not used because {@link Inlet} needs the packets' original bytes and boundaries.
 */
final class PacketScanner {
  private static final int CONNECT = 1;
  private static final int PUBLISH = 3;
  private static final int QOS_BITS = 0x06;
  private static final int MQTT_5 = 5;
  private static final int MAX_LENGTH_BYTES = 4;

  private final BiConsumer<String, ByteBuffer> tap;
  private int protocolLevel;

  PacketScanner(BiConsumer<String, ByteBuffer> tap) {
    this.tap = tap;
  }

  /** Moves past the next packet. Returns false, without moving, if it is incomplete. */
  boolean skipPacket(ByteBuffer in) {
    int start = in.position();
    int header = in.hasRemaining() ? Byte.toUnsignedInt(in.get()) : 0;
    int length = variableLength(in);
    if (length < 0 || length > in.remaining()) {
      in.position(start);
      return false;
    }
    ByteBuffer body = in.slice(in.position(), length);
    in.position(in.position() + length);
    if (header >> 4 == CONNECT && skip(body, textLength(body)) && body.hasRemaining()) {
      protocolLevel = body.get();
    } else if (header >> 4 == PUBLISH && protocolLevel > 0) {
      showMessage(body, (header & QOS_BITS) != 0);
    }
    return true;
  }

  private void showMessage(ByteBuffer body, boolean hasPacketId) {
    int topicLength = textLength(body);
    if (topicLength < 0 || topicLength > body.remaining()) {
      return;
    }
    byte[] topic = new byte[topicLength];
    body.get(topic);
    if ((!hasPacketId || skip(body, Short.BYTES))
        && (protocolLevel != MQTT_5 || skip(body, variableLength(body)))) {
      tap.accept(new String(topic, StandardCharsets.UTF_8), body);
    }
  }

  private static boolean skip(ByteBuffer in, int count) {
    if (count < 0 || count > in.remaining()) {
      return false;
    }
    in.position(in.position() + count);
    return true;
  }

  /** -1 if it is cut short. */
  private static int textLength(ByteBuffer in) {
    return in.remaining() < Short.BYTES ? -1 : Short.toUnsignedInt(in.getShort());
  }

  /** -1 if it is cut short. */
  private static int variableLength(ByteBuffer in) {
    int length = 0;
    for (int place = 0; place < MAX_LENGTH_BYTES && in.hasRemaining(); place++) {
      byte next = in.get();
      length |= (next & 0x7F) << (7 * place);
      if (next >= 0) {
        return length;
      }
    }
    return -1;
  }
}
