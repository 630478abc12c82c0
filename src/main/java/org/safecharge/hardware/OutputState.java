package org.safecharge.hardware;

/** What a device says of one output. Unknown counts as fully on. */
public enum OutputState {
  OFF,
  ON,
  UNKNOWN;

  public static OutputState of(boolean on) {
    return on ? ON : OFF;
  }
}
