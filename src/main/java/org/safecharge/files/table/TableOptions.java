package org.safecharge.files.table;

import org.jspecify.annotations.Nullable;

/**
 * What the user says of a table where the file does not.
 *
 * @param unit that of the readings
 * @param antennaGainDbi that of the antenna at which a sweep's readings of power were taken
 */
public record TableOptions(
    @Nullable String unit, @Nullable Decimal decimal, @Nullable Double antennaGainDbi) {
  public static final TableOptions NONE = new TableOptions(null, null, null);

  /** The decimal mark. */
  public enum Decimal {
    POINT,
    COMMA
  }
}
