package org.safecharge.hardware.serial;

import java.io.IOException;
import java.time.Duration;

/** An open serial port. Every call ends in bounded time, and an interrupt cuts none short. */
public interface SerialLink extends AutoCloseable {
  void write(byte[] bytes) throws IOException;

  /** The bytes that have arrived, as soon as there are any; none if the timeout passes first. */
  byte[] read(Duration timeout) throws IOException;

  /** Drops what has arrived and is still unread. */
  void discardInput() throws IOException;

  @Override
  void close();

  /** Where links come from: the machine's ports, or emulators. */
  interface Opener {
    /**
     * Opens a port with 8 data bits, no parity and 1 stop bit.
     *
     * @throws IOException with a message that says what to fix
     */
    SerialLink open(String port, int baud) throws IOException;
  }
}
