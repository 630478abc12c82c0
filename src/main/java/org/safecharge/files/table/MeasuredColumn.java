package org.safecharge.files.table;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A column of numbers. A cell's own unit comes first, then its row's, then the column's. */
public record MeasuredColumn(Column column, ColumnUnit unit, Optional<Column> rowUnits) {
  /** For lengths, whose unit is {@code otherwise} where the file gives none. */
  public static MeasuredColumn lengths(
      Column column, String otherwise, Header header, ColumnUses uses) {
    Optional<Column> rowUnits =
        column.unit().isEmpty()
            ? header.unitsOf(column, Column.Kind.LENGTH_UNIT)
            : Optional.empty();
    rowUnits.ifPresent(units -> uses.add(units, "unit of length"));
    return new MeasuredColumn(
        column,
        new ColumnUnit(Dimension.LENGTH, column.unit().isEmpty() ? otherwise : column.unit()),
        rowUnits);
  }

  public double number(TableRow row, Numerals numerals) {
    return unitIn(row).read(row, column, numerals);
  }

  /** Null where there is no reading. */
  public @Nullable ReadingCell reading(TableRow row, Numerals numerals) {
    return ReadingCell.read(row, column.index(), column.title(), numerals, unitIn(row));
  }

  /** Empty if the row gives no unit. */
  public String rowUnit(TableRow row) {
    return rowUnits.isEmpty() ? "" : row.cell(rowUnits.get().index());
  }

  private ColumnUnit unitIn(TableRow row) {
    String own = rowUnit(row);
    return own.isEmpty() ? unit : unit.with(own);
  }
}
