package org.safecharge.hardware.emulation;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import org.safecharge.hardware.serial.SerialLink;

/** A serial link in memory. A read never waits: it takes what the emulator has sent so far. */
public final class EmulatedLink implements SerialLink {
  private final DeviceEmulator device;
  private final ByteArrayOutputStream unread = new ByteArrayOutputStream();
  private boolean closed;

  public EmulatedLink(DeviceEmulator device) {
    this.device = device;
    device.portOpened();
  }

  @Override
  public synchronized void write(byte[] bytes) throws IOException {
    requireOpen();
    unread.writeBytes(device.receive(bytes));
  }

  @Override
  public synchronized byte[] read(Duration timeout) throws IOException {
    unread.writeBytes(device.poll());
    byte[] bytes = unread.toByteArray();
    discardInput();
    return bytes;
  }

  @Override
  public synchronized void discardInput() throws IOException {
    requireOpen();
    unread.reset();
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("the port is closed");
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
  }
}
