package org.safecharge.hardware;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * A device with one or more relays. One thread calls it at a time. Every call ends within the
 * driver's own timeout, and a call after a failure tries to reconnect first. A call other than
 * {@link #allOff} may be abandoned part-way: see {@link Permit}.
 */
public interface Switch extends AutoCloseable {
  /** How the state of a device's outputs can be known. */
  enum Feedback {
    READ_BACK,
    /** It cannot be asked, so certificates count all its outputs as on. */
    NONE,
    /**
     * A person switches and confirms. Calls wait for that without a timeout, and an interrupt ends
     * the wait with a {@link DeviceException} and leaves the output unknown.
     */
    PERSON
  }

  /** Does no I/O, and never changes. */
  Feedback feedback();

  /** Switches one channel. With a lease, switching on also starts its timer. */
  void set(int channel, boolean on) throws DeviceException;

  /** Switches off every channel that the bench uses, as fast as the protocol allows. */
  void allOff() throws DeviceException;

  /** Asks the device for the state of each channel that the bench uses. */
  Map<Integer, OutputState> read() throws DeviceException;

  /** Switches one channel and reads all back. A slow link can do both in one round trip. */
  default Map<Integer, OutputState> setAndRead(int channel, boolean on) throws DeviceException {
    set(channel, on);
    return read();
  }

  /** How long outputs stay on without {@link #renewLease}; empty when the device has no timer. */
  Optional<Duration> lease();

  /** Restarts the timer of outputs that are on. It is called only when there is a lease. */
  void renewLease() throws DeviceException;

  /** Lets go of the device without switching anything on. */
  @Override
  void close();
}
