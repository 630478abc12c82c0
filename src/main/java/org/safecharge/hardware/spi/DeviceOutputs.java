package org.safecharge.hardware.spi;

import org.safecharge.hardware.Travel;

/** Which outputs a device has for one job. */
public sealed interface DeviceOutputs {
  /** {@code count} channels in a row. The number may be left out when there is only one. */
  static DeviceOutputs numbered(int first, int count) {
    return new Numbered(first, first + count - 1, count == 1);
  }

  /**
   * Outputs with the numbers that the device's own protocol gives them.
   *
   * @param firstIsImplied a link that names no channel means the first
   */
  record Numbered(int first, int last, boolean firstIsImplied) implements DeviceOutputs {}

  /** Each charger gets an output of its own, as with foil. */
  record OnePerCharger() implements DeviceOutputs {}

  /** One carriage, which holds one meter. */
  record Carriage(Travel travel) implements DeviceOutputs {}
}
