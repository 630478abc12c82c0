package org.safecharge.hardware.emulation;

/** The device's end of a wire. Safe to call from any thread. */
public interface DeviceEmulator {
  /** Takes bytes from the host, split anywhere, and returns what the device sends back. */
  byte[] receive(byte[] bytes);
}
