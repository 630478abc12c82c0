package org.safecharge.faults;

/** What goes wrong in one run of the campaign. */
enum Fault {
  UNPLUGGED,
  STUCK_ON,
  STUCK_OFF,
  GARBLED_REPLIES,
  SPLIT_REPLIES,
  BROKER_RESTART,
  SILENT_GUARD,
  SILENT_PROBE,
  DUPLICATE_MESSAGES,
  RETAINED_MESSAGES,
  LATE_MESSAGES,
  FULL_DISK,
  CLOCK_JUMP,
  KILL,
  SLOW_LINK,
  HUNG_JOURNAL,
  /** One reading over the limit, in a message that also holds {@code nan}. */
  HIGH_BESIDE_NAN,
  /** One message that says the guard is over its range. */
  OVER_RANGE,
  /** The guard sends nothing but {@code nan}. */
  UNREADABLE_GUARD,
  /** The guard repeats one message, with the time at which it was first sent. */
  FROZEN_GUARD,
  STOP_WHILE_SWITCHING_ON,
  PAUSE_WHILE_SWITCHING_ON;

  /** Whether the operator stays away, so that nothing but a trip can end the run. */
  boolean mustTrip() {
    return switch (this) {
      case SILENT_GUARD, HIGH_BESIDE_NAN, OVER_RANGE, UNREADABLE_GUARD, FROZEN_GUARD -> true;
      default -> false;
    };
  }

  boolean interruptsSwitchOn() {
    return this == STOP_WHILE_SWITCHING_ON || this == PAUSE_WHILE_SWITCHING_ON;
  }
}
