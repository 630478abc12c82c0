package org.safecharge.safety;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.Levels;

/**
 * The interlock at one moment.
 *
 * @param levels the most that each charger may be giving: an unconfirmed one counts as fully on
 * @param limitEmr a reading over this trips
 * @param alarms what could not be confirmed off, for a person to switch off by hand; while
 *     energised, the meters that send nothing usable
 */
public record InterlockStatus(
    State state,
    Levels levels,
    double limitEmr,
    @Nullable Certificate certificate,
    @Nullable Trip trip,
    List<DeviceHealth> devices,
    List<String> alarms) {

  /** The three states of a bench. */
  public enum State {
    IDLE,
    ENERGISED,
    TRIPPED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * How one device is doing.
   *
   * @param fault null while the device answers as it should
   */
  public record DeviceHealth(String id, @Nullable String fault) {}
}
