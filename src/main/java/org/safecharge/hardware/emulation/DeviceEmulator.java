package org.safecharge.hardware.emulation;

/** The device's end of a wire. Safe to call from any thread. */
public interface DeviceEmulator {
  /** Takes bytes from the host, split anywhere, and returns what the device sends back. */
  byte[] receive(byte[] bytes);

  /** What the device has sent by itself since the last call. */
  default byte[] poll() {
    return new byte[0];
  }

  /** The host has opened the port, which restarts some boards. */
  default void portOpened() {}
}
