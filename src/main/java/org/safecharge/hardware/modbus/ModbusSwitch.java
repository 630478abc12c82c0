package org.safecharge.hardware.modbus;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import org.safecharge.hardware.DeviceException;
import org.safecharge.hardware.serial.SerialDialogue;
import org.safecharge.hardware.serial.SerialLink;
import org.safecharge.hardware.serial.SerialRelayBoard;

/**
 * A Modbus RTU relay board, through the standard coil functions alone. Waveshare's flash-on timer
 * is no lease: nothing confirms that sending it again extends it.
 */
final class ModbusSwitch extends SerialRelayBoard {
  private static final int READ_COILS = 0x01;
  private static final int WRITE_COIL = 0x05;
  private static final int WRITE_COILS = 0x0f;
  private static final int REFUSED = 0x80;
  private static final int REFUSAL_BYTES = 5;
  private static final int ECHOED_BYTES = 6;
  private static final int BYTES_BEFORE_QUANTITY = 4;
  private static final int CRC_BYTES = 2;
  private static final int VERSION_1_ADDRESS = 0xff;

  private final int unit;
  private final CoilOrder coilOrder;

  ModbusSwitch(ModbusSpec spec, Set<Integer> usedChannels, SerialLink.Opener opener) {
    super(
        new SerialDialogue("Modbus board", opener, spec.port(), spec.baud(), REPLY_TIMEOUT)
            .keepingGap(frameGap(spec.baud()))
            .advising("check its port, power, unit and baud, and that A and B are not swapped"),
        0,
        spec.channels(),
        usedChannels);
    unit = spec.unit();
    coilOrder = new CoilOrder(channels);
  }

  /** Modbus ends a frame with 3.5 characters of silence, and never less than 1.75 ms. */
  private static Duration frameGap(int baud) {
    return Duration.ofNanos(Math.max(1_750_000, 39_000_000_000L / baud));
  }

  @Override
  protected void write(int coil, boolean on) throws DeviceException {
    coilOrder.writing(coil, on);
    requireAccepted(command(frame(WRITE_COIL, 0, coil, on ? 0xff : 0, 0), ECHOED_BYTES));
  }

  @Override
  protected void writeAllOff() throws DeviceException {
    int[] data = Arrays.copyOf(new int[] {0, 0, 0, channels, coilBytes()}, 5 + coilBytes());
    byte[] request = frame(WRITE_COILS, data);
    byte[] reply = command(request, BYTES_BEFORE_QUANTITY);
    // Some boards clear every coil but confirm only one, so the read-back decides.
    if (isRefusal(reply)
        || (!Arrays.equals(reply, 0, ECHOED_BYTES, request, 0, ECHOED_BYTES)
            && !relaysOn().isEmpty())) {
      super.writeAllOff();
    }
  }

  @Override
  protected BitSet relaysOn() throws DeviceException {
    byte[] start = {(byte) unit, READ_COILS, (byte) coilBytes()};
    int end = start.length + coilBytes();
    byte[] reply = exchange(frame(READ_COILS, 0, 0, 0, channels), start, end + CRC_BYTES);
    if (isRefusal(reply) && coilBytes() == 1) {
      // Waveshare's first firmware is reported to give all its relays for this request instead.
      reply = exchange(frame(READ_COILS, 0, VERSION_1_ADDRESS, 0, 1), start, end + CRC_BYTES);
    }
    requireAccepted(reply);
    return coilOrder.coilsOn(Arrays.copyOfRange(reply, start.length, end));
  }

  private int coilBytes() {
    return (channels + 7) / 8;
  }

  private byte[] command(byte[] request, int matchedBytes) throws DeviceException {
    return exchange(request, Arrays.copyOf(request, matchedBytes), ECHOED_BYTES + CRC_BYTES);
  }

  private byte[] exchange(byte[] request, byte[] replyStart, int replyLength)
      throws DeviceException {
    byte[] refusalStart = {request[0], (byte) (request[1] | REFUSED)};
    return dialogue.exchange(
        request,
        received ->
            lastFrame(received, replyStart, replyLength)
                .or(() -> lastFrame(received, refusalStart, REFUSAL_BYTES)));
  }

  private static Optional<byte[]> lastFrame(byte[] received, byte[] start, int length) {
    for (int at = received.length - length; at >= 0; at--) {
      if (Arrays.equals(received, at, at + start.length, start, 0, start.length)
          && crc(received, at, at + length) == 0) {
        return Optional.of(Arrays.copyOfRange(received, at, at + length));
      }
    }
    return Optional.empty();
  }

  private static boolean isRefusal(byte[] reply) {
    return (reply[1] & REFUSED) != 0;
  }

  private void requireAccepted(byte[] reply) throws DeviceException {
    if (isRefusal(reply)) {
      throw dialogue.failure(
          "it refuses with Modbus exception "
              + (reply[2] & 0xff)
              + "; check that channels is the number of its relays");
    }
  }

  private byte[] frame(int function, int... data) {
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    frame.write(unit);
    frame.write(function);
    Arrays.stream(data).forEach(frame::write);
    int crc = crc(frame.toByteArray(), 0, frame.size());
    frame.write(crc);
    frame.write(crc >> 8);
    return frame.toByteArray();
  }

  /** CRC-16/MODBUS, which is 0 over a whole, sound frame. */
  private static int crc(byte[] bytes, int from, int to) {
    int crc = 0xffff;
    for (int i = from; i < to; i++) {
      crc ^= bytes[i] & 0xff;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ 0xa001;
      }
    }
    return crc;
  }
}
