package org.safecharge.files.sweep;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.ColumnUnit;
import org.safecharge.files.table.Dimension;
import org.safecharge.files.table.Header;
import org.safecharge.files.table.Numerals;
import org.safecharge.files.table.TableOptions;
import org.safecharge.files.table.TableReader;
import org.safecharge.files.table.TableRow;
import org.safecharge.model.Point;

/** Reads a sweep that was noted down, as a list of points or as a matrix. */
public final class SweepFile {
  private SweepFile() {}

  /**
   * Anything wrong is a {@link BadInputException} with file, line and cause.
   *
   * @param ceilingEmr where the meter saturates, if that is known
   */
  public static SweepTable read(Path file, TableOptions options, @Nullable Double ceilingEmr) {
    return TableReader.read(
        file,
        table -> {
          SweepTable sweep = new SweepTable(ceilingEmr);
          Optional<Header> header = Header.find(table, Column.Kind.X, Column.Kind.Y);
          SourceLocation place =
              header.isPresent()
                  ? readList(table, header.get(), options, sweep)
                  : SweepMatrix.read(table, options, sweep);
          if (sweep.isEmpty()) {
            throw place.error("there are no points under the header");
          }
          table.warnings().forEach(sweep::warn);
          return sweep;
        });
  }

  private static SourceLocation readList(
      TableReader table, Header header, TableOptions options, SweepTable sweep) {
    Column x = header.column(Column.Kind.X).orElseThrow();
    Column y = header.column(Column.Kind.Y).orElseThrow();
    Column emr =
        header.readings(Column.Kind.EMR).or(() -> header.readings(Column.Kind.POWER)).orElseThrow();
    Optional<Column> role = header.column(Column.Kind.ROLE);
    Optional<Column> simulated = header.column(Column.Kind.SIMULATED);
    ColumnUnit xUnit = lengths(x, sweep);
    ColumnUnit yUnit = lengths(y, sweep);
    ColumnUnit emrUnit = ColumnUnit.ofReadings(Dimension.EMR, emr.unit(), options, header.place());
    header.warnings(List.of(emr)).forEach(sweep::warn);
    Numerals numerals = new Numerals(options, table.separator());
    for (TableRow row = table.next(); row != null; row = table.next()) {
      Point point = new Point(xUnit.read(row, x, numerals), yUnit.read(row, y, numerals));
      SweepPoint.Role stated =
          switch (role.isEmpty() ? "" : row.cell(role.get().index()).toLowerCase(Locale.ROOT)) {
            case "peak", "trip" -> SweepPoint.Role.PEAK;
            case SweepTable.EXCLUDED -> SweepPoint.Role.EXCLUDED;
            default -> SweepPoint.Role.GRID;
          };
      sweep.add(point, stated, row, emr.index(), emr.title(), numerals, emrUnit);
      if (row.says(simulated)) {
        sweep.markSimulated();
      }
    }
    numerals.finish();
    return header.place();
  }

  /** No verdict depends on the unit of the coordinates, so a missing one is no reason to stop. */
  private static ColumnUnit lengths(Column column, SweepTable sweep) {
    if (column.unit().isEmpty()) {
      sweep.warn(
          "the column "
              + Spelling.quote(column.title())
              + " has no unit, so its bare numbers are taken as metres");
    }
    return new ColumnUnit(Dimension.LENGTH, column.unit().isEmpty() ? "m" : column.unit());
  }
}
