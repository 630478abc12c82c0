package org.safecharge.gateway;

import java.io.IOException;
import java.time.Duration;
import org.safecharge.hardware.serial.SerialLink;

/**
 * A tinySA spectrum analyser with an antenna, used as a field meter. It sees only the polarisation
 * of that antenna.
 *
 * @param gainDbi the antenna's gain over an isotropic one
 * @param padDb all loss between the antenna and the analyser's socket
 * @param frequencyHz the chargers' frequency
 */
public record TinySa(
    String meterId, Duration interval, double gainDbi, double padDb, long frequencyHz)
    implements Instrument {
  private static final double SPEED_OF_LIGHT_CM_PER_S = 2.99792458e10;

  /** It is a USB device, which ignores the speed. */
  @Override
  public int usualBaud() {
    return 115_200;
  }

  @Override
  public Session start(SerialLink link, Tally tally) throws IOException {
    TinySaSession session = new TinySaSession(this, new TinySaShell(link), tally);
    session.takeControl();
    return session;
  }

  /** The power density, in µW/cm², of a plane wave that puts this power into the socket. */
  double emrOf(double socketMw) {
    double wavelengthCm = SPEED_OF_LIGHT_CM_PER_S / frequencyHz;
    double apertureCm2 = Math.pow(10, gainDbi / 10) * wavelengthCm * wavelengthCm / (4 * Math.PI);
    return 1000 * socketMw * Math.pow(10, padDb / 10) / apertureCm2;
  }
}
