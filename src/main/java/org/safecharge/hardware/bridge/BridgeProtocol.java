package org.safecharge.hardware.bridge;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.safecharge.hardware.bridge.BridgeSpec.Chip;

/** The bridge's frames, as docs/bridge.md describes them. */
final class BridgeProtocol {
  static final int BAUD = 115_200;
  static final int VERSION = 1;
  static final Duration LEASE = Duration.ofSeconds(2);

  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Pattern REPLY = Pattern.compile("=([0-9A-F]{34})\n");
  private static final int ACTIVE_LOW_BIT = 1;
  private static final int PE43711_BIT = 2;
  private static final int READY = 0;
  private static final int LEASE_EXPIRED = 2;

  private BridgeProtocol() {}

  enum Command {
    STATUS(1),
    ALL_OFF(2),
    RELAY(3),
    ATTENUATE(4),
    RENEW(5);

    private final int code;

    Command(int code) {
      this.code = code;
    }
  }

  /** What the bridge says of itself after every request. */
  record Status(
      int version, int build, int state, boolean refused, int relayPins, List<Integer> steps) {
    boolean activeLow() {
      return (build & ACTIVE_LOW_BIT) != 0;
    }

    Chip chip() {
      return (build & PE43711_BIT) != 0 ? Chip.PE43711 : Chip.PE4302;
    }

    boolean locked() {
      return state != READY;
    }

    String lockCause() {
      return state == LEASE_EXPIRED
          ? "its lease ran out"
          : "it was reset (by a power dip, a replug or its watchdog)";
    }

    BitSet relaysOn() {
      return BitSet.valueOf(new long[] {relayPins});
    }
  }

  static byte[] request(short sequence, Command command, int channel, int value) {
    ByteBuffer frame = ByteBuffer.allocate(7);
    frame.putShort(sequence).put((byte) command.code).put((byte) channel).put((byte) value);
    frame.putShort(crc(frame.array(), frame.position()));
    return (":" + HEX.formatHex(frame.array()) + "\n").getBytes(StandardCharsets.US_ASCII);
  }

  /** The newest whole reply that carries this sequence number and a good checksum. */
  static Optional<Status> findReply(short sequence, byte[] received) {
    return REPLY
        .matcher(new String(received, StandardCharsets.ISO_8859_1))
        .results()
        .map(BridgeProtocol::bytesOf)
        // The checksum of a frame that ends in its own checksum is zero.
        .filter(frame -> crc(frame, frame.length) == 0)
        .map(ByteBuffer::wrap)
        .filter(frame -> frame.getShort(0) == sequence)
        .reduce((earlier, later) -> later)
        .map(BridgeProtocol::statusOf);
  }

  private static byte[] bytesOf(MatchResult reply) {
    return HEX.parseHex(reply.group(1));
  }

  private static Status statusOf(ByteBuffer frame) {
    List<Integer> fields =
        IntStream.range(2, frame.limit() - 2).mapToObj(at -> frame.get(at) & 0xff).toList();
    return new Status(
        fields.get(0),
        fields.get(1),
        fields.get(2),
        fields.get(3) != 0,
        fields.get(4),
        fields.subList(5, fields.size()));
  }

  /** CRC-16/CCITT-FALSE. */
  private static short crc(byte[] bytes, int length) {
    int crc = 0xffff;
    for (int i = 0; i < length; i++) {
      crc ^= (bytes[i] & 0xff) << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 0x8000) != 0 ? (crc << 1) ^ 0x1021 : crc << 1;
      }
    }
    return (short) crc;
  }
}
