package org.safecharge.hardware.modbus;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds out in which order a Modbus board sends its coil bytes. The standard puts the low byte
 * first, and Waveshare's 32-relay board the high byte.
 *
 * <p>A write to one coil means the same on every board. So after a read has shown everything off,
 * the order is the one in which the next reply shows exactly the coils written since.
 */
final class CoilOrder {
  private enum Order {
    UNKNOWN,
    LOW_BYTE_FIRST,
    HIGH_BYTE_FIRST
  }

  private final int coils;
  private Order order = Order.UNKNOWN;

  /** The coils that should be on, or null until a read shows everything off. */
  private @Nullable BitSet expected;

  CoilOrder(int coils) {
    this.coils = coils;
  }

  /** To be called before the write, since one that fails may still have been obeyed. */
  void writing(int coil, boolean on) {
    if (expected != null) {
      expected.set(coil, on);
    }
  }

  /** While the order is unknown, a coil counts as on if it is on in either order. */
  BitSet coilsOn(byte[] coilBytes) {
    BitSet lowFirst = BitSet.valueOf(coilBytes).get(0, coils);
    BitSet highFirst = BitSet.valueOf(reversed(coilBytes)).get(0, coils);
    if (lowFirst.isEmpty() && highFirst.isEmpty()) {
      expected = new BitSet();
    } else if (order == Order.UNKNOWN && !lowFirst.equals(highFirst)) {
      order = orderThatFits(lowFirst, highFirst);
      expected = null;
    }
    if (order == Order.UNKNOWN) {
      lowFirst.or(highFirst);
    }
    return order == Order.HIGH_BYTE_FIRST ? highFirst : lowFirst;
  }

  private Order orderThatFits(BitSet lowFirst, BitSet highFirst) {
    if (expected == null || expected.isEmpty()) {
      return Order.UNKNOWN;
    }
    if (expected.equals(lowFirst)) {
      return Order.LOW_BYTE_FIRST;
    }
    return expected.equals(highFirst) ? Order.HIGH_BYTE_FIRST : Order.UNKNOWN;
  }

  private static byte[] reversed(byte[] bytes) {
    byte[] reversed = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      reversed[i] = bytes[bytes.length - 1 - i];
    }
    return reversed;
  }
}
