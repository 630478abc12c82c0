package org.safecharge.telemetry.decode;

/** A message holds no reading. It has no stack trace, so that a flood of them stays cheap. */
final class UnusableMessageException extends Exception {
  UnusableMessageException(String reason) {
    super(reason, null, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
