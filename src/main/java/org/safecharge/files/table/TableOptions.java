package org.safecharge.files.table;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a table where the file does not.
 *
 * @param unit that of the readings
 * @param antennaGainDbi that of the antenna at which a sweep's readings of power were taken
 * @param sheet the name or number of a workbook's sheet
 * @param columns the kinds of columns, by title or by number from 1
 */
public record TableOptions(
    @Nullable String unit,
    @Nullable Decimal decimal,
    @Nullable Double antennaGainDbi,
    @Nullable String sheet,
    Map<String, Column.Kind> columns) {
  public static final TableOptions NONE = new TableOptions(null, null, null, null, Map.of());

  /** The decimal mark. */
  public enum Decimal {
    POINT,
    COMMA
  }
}
