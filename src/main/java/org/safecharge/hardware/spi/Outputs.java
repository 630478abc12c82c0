package org.safecharge.hardware.spi;

import org.safecharge.hardware.Travel;

/** Which outputs a device has for one job. */
public sealed interface Outputs {
  /** {@code count} channels in a row. The number may be left out when there is only one. */
  static Outputs numbered(int first, int count) {
    return new Numbered(first, first + count - 1, count == 1);
  }

  /**
   * Outputs with the numbers that the device's own protocol gives them.
   *
   * @param firstIsImplied a link that names no channel means the first
   */
  record Numbered(int first, int last, boolean firstIsImplied) implements Outputs {}

  /** Each charger gets an output of its own, as with foil. */
  record OnePerCharger() implements Outputs {}

  /** One carriage, which holds one meter. */
  record Carriage(Travel travel) implements Outputs {}
}
