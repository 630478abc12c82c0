package org.safecharge.gateway;

import java.io.IOException;
import java.time.Duration;
import org.safecharge.hardware.serial.SerialLink;

/** A Narda NBM-550 field meter, asked for its total field at a steady rate. */
public final class Narda implements Instrument {
  private final String meterId;
  private final Duration interval;

  public Narda(String meterId, Duration interval) {
    this.meterId = meterId;
    this.interval = interval;
  }

  /** Over USB. Its optical port runs at 115200. */
  @Override
  public int usualBaud() {
    return 460_800;
  }

  @Override
  public Session start(SerialLink link, Tally tally) throws IOException {
    NardaSession session = new NardaSession(link, tally, meterId, interval);
    try {
      session.takeControl();
      return session;
    } catch (IOException e) {
      session.close();
      throw e;
    }
  }
}
