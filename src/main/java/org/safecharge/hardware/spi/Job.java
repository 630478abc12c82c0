package org.safecharge.hardware.spi;

import java.util.Locale;

/** What a bench may ask of a device. */
public enum Job {
  SWITCH,
  ATTENUATOR,
  POSITIONER;

  /** The key in a bench file that asks for it. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
