package org.safecharge.files.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Spelling;

/** The recognised columns of a table. The others are ignored. */
public record Header(SourceLocation place, List<Column> columns) {
  private static final int MAX_TITLES = 200;

  /** Finds the first row that names a column of readings and all these kinds. */
  public static Optional<Header> find(TableReader table, Column.Kind... needed) {
    return table
        .findHeader(cells -> names(cells, needed))
        .map(row -> new Header(row.place(), columns(withUnits(row, table))));
  }

  public static boolean isKnownTitle(String title) {
    return Column.of(0, title).isPresent();
  }

  /** Refuses to choose between two columns that are as likely. */
  public Optional<Column> column(Column.Kind kind) {
    List<Column> found =
        columns.stream()
            .filter(column -> column.kind() == kind)
            .sorted(Comparator.comparingInt(Column::rank).reversed())
            .toList();
    if (found.size() > 1 && found.get(0).rank() == found.get(1).rank()) {
      throw place.error(
          "the columns "
              + Spelling.quote(found.get(0).title())
              + " and "
              + Spelling.quote(found.get(1).title())
              + " both give the "
              + Spelling.of(kind)
              + "; remove or rename one");
    }
    return found.stream().findFirst();
  }

  /**
   * As {@link #column}, but a doubtful column of readings gives way to a sure one of the other
   * kind.
   */
  public Optional<Column> readings(Column.Kind kind) {
    int best = columns.stream().filter(Header::isReading).mapToInt(Column::rank).max().orElse(0);
    return columns.stream().anyMatch(column -> column.kind() == kind && column.rank() == best)
        ? column(kind)
        : Optional.empty();
  }

  /** Names the columns that look like readings but were passed over. */
  public List<String> warnings(List<Column> used) {
    return columns.stream()
        .filter(
            column ->
                isReading(column) && used.stream().noneMatch(one -> one.index() == column.index()))
        .map(column -> "the column " + Spelling.quote(column.title()) + " is not used")
        .toList();
  }

  private static boolean names(List<String> cells, Column.Kind... needed) {
    if (cells.size() <= needed.length) {
      return false;
    }
    List<Column> columns = columns(cells);
    return columns.stream().anyMatch(Header::isReading)
        && columns.stream().map(Column::kind).toList().containsAll(List.of(needed));
  }

  private static boolean isReading(Column column) {
    return column.kind() == Column.Kind.EMR || column.kind() == Column.Kind.POWER;
  }

  private static List<Column> columns(List<String> titles) {
    return IntStream.range(0, Math.min(MAX_TITLES, titles.size()))
        .mapToObj(index -> Column.of(index, titles.get(index)))
        .flatMap(Optional::stream)
        .toList();
  }

  private static List<String> withUnits(TableRow titles, TableReader table) {
    Optional<TableRow> units =
        table.nextIf(
            cells ->
                cells.stream().noneMatch(Numerals::startsAsNumber)
                    && cells.stream().anyMatch(Dimension::isUnit));
    List<String> joined = new ArrayList<>();
    for (int i = 0; i < titles.cells().size(); i++) {
      String unit = units.isPresent() ? units.get().cell(i).replaceAll("[()\\[\\]]", "") : "";
      Optional<Column> own =
          Column.of(i, titles.cell(i)).filter(column -> !column.unit().isEmpty());
      if (own.isPresent() && !ColumnUnit.agree(own.get().unit(), unit)) {
        throw units
            .orElseThrow()
            .place()
            .error(
                "the unit "
                    + Spelling.quote(unit)
                    + " contradicts the title "
                    + Spelling.quote(titles.cell(i)));
      }
      joined.add(
          own.isPresent() || !Dimension.isUnit(unit)
              ? titles.cell(i)
              : titles.cell(i) + " (" + unit + ")");
    }
    return joined;
  }
}
