package org.safecharge.hardware;

import java.util.OptionalDouble;

/**
 * A device that scales chargers' power. One thread calls it at a time, and a call may be abandoned
 * part-way: see {@link Permit}.
 */
public interface Attenuator extends AutoCloseable {
  /**
   * The highest level it can really give that is not above {@code level}, or 0 when it cannot go
   * that low. It does no I/O and may be called from any thread.
   */
  double roundDown(int channel, double level);

  /** Sets a level that {@link #roundDown} returned. */
  void set(int channel, double level) throws DeviceException;

  /** The level the channel is at, or empty when that is unknown, which counts as full power. */
  OptionalDouble read(int channel) throws DeviceException;

  @Override
  void close();
}
