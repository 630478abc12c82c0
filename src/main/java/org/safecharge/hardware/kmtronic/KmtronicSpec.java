package org.safecharge.hardware.kmtronic;

import org.safecharge.model.DeviceSpec;

/**
 * A KMtronic USB relay board, whose channels count from 1.
 *
 * @param readBack false for a board that cannot report its relays
 */
public record KmtronicSpec(String port, int channels, boolean readBack) implements DeviceSpec {
  /** A board that reports its relays. */
  public KmtronicSpec(String port, int channels) {
    this(port, channels, true);
  }
}
