package org.safecharge.hardware.modbus;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.safecharge.hardware.emulation.FramedEmulator;

/** The coils of a Modbus RTU relay board. It ignores other units and frames with a bad CRC. */
public final class ModbusEmulator extends FramedEmulator {
  /** The ways in which Waveshare's boards are reported to depart from the standard. */
  public enum Quirk {
    HIGH_BYTE_FIRST,
    /** The reply to a write of many coils gives the quantity 1. */
    CONFIRMS_ONE_COIL,
    /** All relays are read as one coil at address 255. */
    VERSION_1_READ
  }

  private static final int VERSION_1_ADDRESS = 0xff;
  private static final int READ_COILS = 0x01;
  private static final int WRITE_COIL = 0x05;
  private static final int WRITE_COILS = 0x0f;
  private static final int BAD_ADDRESS = 2;
  private static final int BAD_VALUE = 3;
  private static final int SHORT_FRAME = 8;
  private static final int FIRST_COIL_BYTE = 7;

  private final int unit;
  private final Set<Quirk> quirks;

  public ModbusEmulator(int channels, int unit, Quirk... quirks) {
    super(channels);
    this.unit = unit;
    this.quirks = Set.of(quirks);
  }

  /** A board with the quirks that have been seen on Waveshare's current ones. */
  public static ModbusEmulator waveshare(int channels, int unit) {
    return new ModbusEmulator(channels, unit, Quirk.HIGH_BYTE_FIRST, Quirk.CONFIRMS_ONE_COIL);
  }

  @Override
  protected int frameLength(int[] start) {
    if (start[0] != unit) {
      return NOT_A_FRAME;
    }
    if (start.length < SHORT_FRAME) {
      return SHORT_FRAME;
    }
    int length =
        switch (start[1]) {
          case READ_COILS, WRITE_COIL -> SHORT_FRAME;
          case WRITE_COILS -> start[6] == (word(start, 4) + 7) / 8 ? 9 + start[6] : NOT_A_FRAME;
          default -> NOT_A_FRAME;
        };
    boolean whole = length != NOT_A_FRAME && start.length >= length;
    return whole && crc(Arrays.copyOf(start, length)) != 0 ? NOT_A_FRAME : length;
  }

  @Override
  protected byte[] obey(int[] frame) {
    int function = frame[1];
    int first = word(frame, 2);
    int value = word(frame, 4);
    int count = function == WRITE_COIL ? 1 : value;
    if (function == WRITE_COIL && value != 0 && value != 0xff00) {
      return sealed(unit, function | 0x80, BAD_VALUE);
    }
    if (function == READ_COILS && quirks.contains(Quirk.VERSION_1_READ)) {
      return first == VERSION_1_ADDRESS
          ? coils(0, channels())
          : sealed(unit, function | 0x80, BAD_ADDRESS);
    }
    if (first + count > channels()) {
      return sealed(unit, function | 0x80, BAD_ADDRESS);
    }
    if (function == READ_COILS) {
      return coils(first, count);
    }
    for (int i = 0; i < count; i++) {
      int bits = function == WRITE_COIL ? frame[4] : frame[FIRST_COIL_BYTE + i / 8];
      command(first + i, ((bits >> (i % 8)) & 1) == 1);
    }
    if (function == WRITE_COILS && quirks.contains(Quirk.CONFIRMS_ONE_COIL)) {
      return sealed(unit, function, frame[2], frame[3], 0, 1);
    }
    return sealed(Arrays.copyOf(frame, 6));
  }

  private byte[] coils(int first, int count) {
    int bytes = (count + 7) / 8;
    int[] reply = Arrays.copyOf(new int[] {unit, READ_COILS, bytes}, 3 + bytes);
    for (int i = 0; i < count; i++) {
      int place = quirks.contains(Quirk.HIGH_BYTE_FIRST) ? bytes - 1 - i / 8 : i / 8;
      reply[3 + place] |= isOn(first + i) ? 1 << (i % 8) : 0;
    }
    return sealed(reply);
  }

  private static int word(int[] frame, int at) {
    return frame[at] * 256 + frame[at + 1];
  }

  private static byte[] sealed(int... body) {
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    int crc = crc(body);
    IntStream.concat(Arrays.stream(body), IntStream.of(crc, crc >> 8)).forEach(reply::write);
    return reply.toByteArray();
  }

  /** Apart from the driver's, so that one mistake cannot hide at both ends of the wire. */
  private static int crc(int[] values) {
    int register = 0xffff;
    for (int bit = 0; bit < 8 * values.length; bit++) {
      int feedback = (register ^ (values[bit / 8] >> (bit % 8))) & 1;
      register = (register >> 1) ^ (feedback * 0xa001);
    }
    return register;
  }
}
