package org.safecharge.daemon.check;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a check found. The names of the components are the fields of its JSON.
 *
 * @param broker its address, or null when none could be reached
 * @param strangers instruments that were heard, but that the bench file lacks
 * @param serialPorts what is plugged in, listed when a serial device failed
 * @param problems each must be fixed before a run
 * @param warnings worth knowing, but no reason not to run
 */
public record CheckReport(
    String bench,
    boolean simulated,
    boolean ok,
    List<Probed> devices,
    @Nullable String broker,
    List<Heard> nodes,
    List<Heard> meters,
    List<String> strangers,
    long rejected,
    List<String> serialPorts,
    List<String> problems,
    List<String> warnings) {

  /** How a device or an instrument was found. */
  public enum Condition {
    OK,
    FAILED,
    /** Only retained, late or repeated messages came. */
    STALE,
    SILENT,
    /** A person works it, so there is nothing to ask. */
    MANUAL,
    /** Nothing is wired to it, so it was left alone. */
    UNUSED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One device.
   *
   * @param on the chargers, and the master, whose relays it reports as on
   * @param unknown those whose state it did not report
   * @param leaseSeconds null without a timer of its own
   */
  public record Probed(
      String id,
      String driver,
      Condition status,
      List<String> on,
      List<String> unknown,
      @Nullable Double leaseSeconds,
      @Nullable String fault) {}

  /**
   * One node or meter.
   *
   * @param readings how many were fresh
   * @param last the latest fresh one, in mW or µW/cm²
   */
  public record Heard(String id, Condition status, long readings, @Nullable Double last) {}
}
