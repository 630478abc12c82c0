package org.safecharge.gateway;

import java.io.IOException;
import java.util.List;
import org.safecharge.hardware.serial.SerialLink;

/** A serial device that yields readings. */
public interface Instrument {
  int usualBaud();

  /** Starts on a port that has just been opened. */
  Session start(SerialLink link, Tally tally) throws IOException;

  /** Lasts while the port stays open. After an {@link IOException} the port is opened anew. */
  interface Session extends AutoCloseable {
    /** Waits a short while, so there may be none. */
    List<InstrumentSample> read() throws IOException, InterruptedException;

    /** Forgets what the device sent while nobody was reading, whose age is unknown. */
    void skipBacklog() throws IOException;

    @Override
    void close();
  }
}
