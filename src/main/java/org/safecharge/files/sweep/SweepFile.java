package org.safecharge.files.sweep;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.Header;
import org.safecharge.files.table.Numerals;
import org.safecharge.files.table.TableOptions;
import org.safecharge.files.table.TableReader;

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
        file, options, table -> read(table, options, new SweepTable(ceilingEmr)));
  }

  private static SweepTable read(TableReader table, TableOptions options, SweepTable sweep) {
    Optional<Header> header = Header.find(table, options, Column.Kind.X, Column.Kind.Y);
    header.ifPresent(
        found ->
            new SweepList(found, options, new Numerals(options, table.separator()), sweep)
                .read(table));
    SourceLocation place =
        header.map(Header::place).orElseGet(() -> SweepMatrix.read(table, options, sweep));
    if (sweep.isEmpty()) {
      throw place.error("there are no points under the header");
    }
    table.warnings().forEach(sweep::warn);
    return sweep;
  }
}
