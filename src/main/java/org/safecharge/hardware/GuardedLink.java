package org.safecharge.hardware;

import java.io.IOException;
import java.time.Duration;
import org.safecharge.hardware.serial.SerialLink;

/**
 * A serial link that neither writes nor goes on waiting once the caller's {@link Permit} is gone.
 */
public final class GuardedLink implements SerialLink {
  private final SerialLink link;

  private GuardedLink(SerialLink link) {
    this.link = link;
  }

  public static SerialLink.Opener guard(SerialLink.Opener opener) {
    return (port, baud) -> {
      SerialLink link = opener.open(port, baud);
      return link instanceof GuardedLink ? link : new GuardedLink(link);
    };
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    Permit.check();
    link.write(bytes);
  }

  /** A prompt reply is still taken, so that on a shared wire the "off" does not collide with it. */
  @Override
  public byte[] read(Duration timeout) throws IOException {
    Duration left = timeout;
    while (Permit.isInUse() && left.compareTo(Permit.POLL_INTERVAL) > 0) {
      byte[] piece = link.read(Permit.POLL_INTERVAL);
      if (piece.length > 0) {
        return piece;
      }
      Permit.check();
      left = left.minus(Permit.POLL_INTERVAL);
    }
    return link.read(left);
  }

  @Override
  public void discardInput() throws IOException {
    link.discardInput();
  }

  @Override
  public void close() {
    link.close();
  }
}
