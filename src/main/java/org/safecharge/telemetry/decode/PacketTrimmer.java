package org.safecharge.telemetry.decode;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Cuts oversized PUBLISH packets short as the bytes of one connection stream past, since Paho and
 * Artemis both hold a whole packet in memory. What is left is still a valid packet, and still over
 * the payload limit, so it is acknowledged, counted and dropped like any other bad message.
 */
public final class PacketTrimmer {
  static final int KEPT_PAYLOAD_BYTES = 2 * MessageFields.MAX_BYTES;

  /** The most by which one call's output can exceed its input: a header held from earlier calls. */
  public static final int MAX_HEADER_LENGTH = 7;

  private static final int MAX_OTHER_PACKET = 256 << 10;
  private static final int PUBLISH = 3;
  private static final int MAX_LENGTH_BYTES = 4;
  private static final int TOPIC_LENGTH_AND_PACKET_ID_BYTES = 4;

  private final byte[] header = new byte[MAX_HEADER_LENGTH];
  private int headerBytes;
  private int lengthBytes;
  private int packetLength;
  private boolean lengthKnown;
  private int toPass;
  private int toSkip;

  /** Takes all of the input. */
  public void trim(ByteBuffer in, ByteBuffer out) throws IOException {
    while (in.hasRemaining()) {
      if (toPass > 0) {
        int count = Math.min(toPass, in.remaining());
        out.put(in.slice(in.position(), count));
        in.position(in.position() + count);
        toPass -= count;
      } else if (toSkip > 0) {
        int count = Math.min(toSkip, in.remaining());
        in.position(in.position() + count);
        toSkip -= count;
      } else {
        takeHeaderByte(in.get(), out);
      }
    }
  }

  private void takeHeaderByte(byte next, ByteBuffer out) throws IOException {
    header[headerBytes++] = next;
    if (headerBytes > 1 && !lengthKnown) {
      packetLength |= (next & 0x7F) << (7 * lengthBytes++);
      lengthKnown = next >= 0;
      if (!lengthKnown && lengthBytes == MAX_LENGTH_BYTES) {
        throw new IOException("the bytes are not MQTT");
      }
    }
    if (!lengthKnown) {
      return;
    }
    boolean isPublish = (header[0] & 0xFF) >> 4 == PUBLISH;
    if (!isPublish && packetLength > MAX_OTHER_PACKET) {
      throw new IOException("an MQTT control packet has " + packetLength + " bytes");
    }
    if (!isPublish || packetLength <= KEPT_PAYLOAD_BYTES) {
      out.put(header, 0, headerBytes);
      startBody(packetLength, 0);
    } else if (headerBytes == 1 + lengthBytes + Short.BYTES) {
      shorten(out);
    }
  }

  private void shorten(ByteBuffer out) {
    short topicLength = ByteBuffer.wrap(header).getShort(1 + lengthBytes);
    int kept =
        Math.min(
            packetLength,
            TOPIC_LENGTH_AND_PACKET_ID_BYTES
                + Short.toUnsignedInt(topicLength)
                + KEPT_PAYLOAD_BYTES);
    out.put(header[0]);
    for (int rest = kept; rest > 0; rest >>= 7) {
      out.put((byte) (rest > 0x7F ? rest | 0x80 : rest));
    }
    out.putShort(topicLength);
    startBody(kept - Short.BYTES, packetLength - kept);
  }

  private void startBody(int pass, int skip) {
    toPass = pass;
    toSkip = skip;
    headerBytes = 0;
    lengthBytes = 0;
    packetLength = 0;
    lengthKnown = false;
  }
}
