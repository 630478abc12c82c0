package org.safecharge.telemetry.client;

import java.io.IOException;

/** The broker is there, but it does not accept us or we do not trust it. Waiting will not help. */
public final class BrokerRefusedException extends IOException {
  BrokerRefusedException(String message, Throwable cause) {
    super(message, cause);
  }
}
