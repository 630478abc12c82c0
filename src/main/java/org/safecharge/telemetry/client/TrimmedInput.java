package org.safecharge.telemetry.client;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.safecharge.telemetry.decode.PacketTrimmer;

/** What a broker sends, buffered and with oversized packets cut short. A time-out loses nothing. */
final class TrimmedInput extends InputStream {
  private static final int BUFFER_BYTES = 16 << 10;

  private final InputStream source;
  private final PacketTrimmer trimmer = new PacketTrimmer();
  private final byte[] raw = new byte[BUFFER_BYTES];
  private final ByteBuffer ready =
      ByteBuffer.allocate(BUFFER_BYTES + PacketTrimmer.MAX_HEADER_LENGTH).flip();

  TrimmedInput(InputStream source) {
    this.source = source;
  }

  @Override
  public int read() throws IOException {
    return fill() ? ready.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, ready.remaining());
    ready.get(into, offset, count);
    return count;
  }

  @Override
  public int available() {
    return ready.remaining();
  }

  private boolean fill() throws IOException {
    while (!ready.hasRemaining()) {
      int count = source.read(raw);
      if (count < 0) {
        return false;
      }
      trimmer.trim(ByteBuffer.wrap(raw, 0, count), ready.clear());
      ready.flip();
    }
    return true;
  }
}
