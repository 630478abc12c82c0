package org.safecharge.files.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.document.Spelling;
import org.safecharge.model.BadInputException;

/** Every column of a table, each with the kind that its title, its cells or the user gives it. */
public record Header(SourceLocation place, List<Column> columns) {
  private static final int MAX_TITLES = 200;

  /** Finds the first row that names a column of readings and all these kinds. */
  public static Optional<Header> find(
      TableReader table, TableOptions options, Column.Kind... needed) {
    return table
        .findHeader(cells -> names(cells, options, needed))
        .map(row -> read(row, table, options));
  }

  /** Refuses to choose between two columns that are as likely. */
  public Optional<Column> column(Column.Kind kind) {
    List<Column> found =
        all(kind).stream().sorted(Comparator.comparingInt(Column::rank).reversed()).toList();
    if (found.size() > 1 && found.get(0).rank() == found.get(1).rank()) {
      throw rivals(found.get(0), found.get(1), Spelling.of(kind));
    }
    return found.stream().findFirst();
  }

  public List<Column> all(Column.Kind kind) {
    return columns.stream().filter(column -> column.kind() == kind).toList();
  }

  public List<Column> readings() {
    return columns.stream().filter(Column::isReading).toList();
  }

  public BadInputException rivals(Column first, Column second, String what) {
    return place.error(
        "the columns "
            + first.quoted()
            + " and "
            + second.quoted()
            + " both give the "
            + what
            + "; remove or rename one, or leave it out with --ignore-column");
  }

  /** The column of this kind that gives the units of {@code values}, row by row. */
  public Optional<Column> unitsOf(Column values, Column.Kind kind) {
    List<Column> units = all(kind);
    if (units.size() <= 1) {
      return units.stream().findFirst();
    }
    String ownTitle =
        Pattern.quote(values.words()) + " units?|units? (of )?" + Pattern.quote(values.words());
    Optional<Column> found =
        units.stream()
            .filter(unit -> unit.words().matches(ownTitle))
            .findFirst()
            .or(
                () ->
                    units.stream()
                        .filter(
                            unit ->
                                unit.index() == values.index() + 1
                                    && unit.title().equals(units.get(0).title()))
                        .findFirst());
    if (found.isEmpty() && values.unit().isEmpty()) {
      throw place.error(
          "several columns give units, and it is not clear which belongs to "
              + values.quoted()
              + "; title that one "
              + Spelling.quote(values.title() + " unit"));
    }
    return found;
  }

  private static Header read(TableRow row, TableReader table, TableOptions options) {
    List<String> titles = withUnits(row, table);
    for (String title : options.columns().keySet()) {
      if (IntStream.range(0, titles.size())
              .noneMatch(i -> means(title, ColumnTitles.read(i, titles.get(i))))
          && !title.matches("[1-9]\\d{0,3}")) {
        throw row.place()
            .error(
                "no column is titled " + Spelling.quote(title) + Spelling.suggest(title, titles));
      }
    }
    List<TableRow> first = table.peek();
    int width = Math.max(titles.size(), first.stream().mapToInt(TableRow::width).max().orElse(0));
    List<Column> byTitle =
        columns(
            IntStream.range(0, width)
                .mapToObj(i -> i < titles.size() ? titles.get(i) : "")
                .toList(),
            options);
    long readings = byTitle.stream().filter(Column::isReading).count();
    return new Header(
        row.place(), byTitle.stream().map(column -> byCells(column, first, readings)).toList());
  }

  /** Settles what a title leaves open: a column "Unit" may hold "mW/cm2", "cm" or "A". */
  private static Column byCells(Column column, List<TableRow> rows, long readings) {
    Column.Kind kind = column.kind();
    if (column.rank() == Column.STATED && kind != Column.Kind.UNIT) {
      return column;
    }
    List<String> cells =
        rows.stream()
            .map(row -> row.cell(column.index()))
            .filter(cell -> !cell.isEmpty())
            .distinct()
            .toList();
    boolean numbers = cells.stream().anyMatch(Numerals::startsAsNumber);
    if (column.isReading()) {
      if (readings == 1 || !column.unit().isEmpty()) {
        return column;
      }
      if (column.title().equalsIgnoreCase("h")) {
        return column.as(Column.Kind.HEIGHT, Column.GUESSED);
      }
      // A column "Result" may hold "ok".
      boolean onlyWords =
          !cells.isEmpty()
              && cells.stream()
                  .allMatch(cell -> cell.matches("\\p{L}+") && !ReadingCell.isMark(cell));
      return onlyWords && cells.stream().noneMatch(Dimension::isReadingUnit)
          ? column.as(Column.Kind.UNKNOWN, Column.GUESSED)
          : column;
    }
    if (kind == Column.Kind.UNIT) {
      if (!cells.isEmpty() && cells.stream().allMatch(Dimension.LENGTH::has)) {
        return column.as(Column.Kind.LENGTH_UNIT, column.rank());
      }
      if (column.rank() == Column.STATED
          || cells.isEmpty()
          || cells.stream().anyMatch(Header::looksLikeUnit)) {
        return unitsColumn(column, cells);
      }
      return column.as(
          column.words().matches("(tx |charger |transmitter )?unit")
              ? Column.Kind.CHARGER
              : Column.Kind.UNKNOWN,
          Column.GUESSED);
    }
    if (!cells.isEmpty()
        && !numbers
        && cells.stream().allMatch(cell -> cell.length() > 1 && Dimension.isReadingUnit(cell))) {
      return unitsColumn(column, cells);
    }
    // An orientation may be "vertical".
    boolean wordsForAngles =
        kind == Column.Kind.ANGLE && column.rank() == Column.GUESSED && !numbers;
    return wordsForAngles ? column.as(Column.Kind.UNKNOWN, Column.GUESSED) : column;
  }

  /** Its own unit is the first that it names, which tells readings of power from those of EMR. */
  private static Column unitsColumn(Column column, List<String> cells) {
    return new Column(
        Column.Kind.UNIT,
        column.index(),
        column.title(),
        column.name(),
        cells.isEmpty() ? "" : cells.get(0),
        column.rank());
  }

  private static boolean looksLikeUnit(String cell) {
    return cell.length() > 1
        && (Dimension.isReadingUnit(cell)
            || Dimension.isUnrelated(cell)
            || cell.matches("(?i).*/.*m.*|db.*"));
  }

  private static boolean names(List<String> cells, TableOptions options, Column.Kind... needed) {
    if (cells.size() <= needed.length || cells.stream().allMatch(Numerals::isNumber)) {
      return false;
    }
    List<Column> columns = columns(cells.subList(0, Math.min(MAX_TITLES, cells.size())), options);
    return columns.stream().anyMatch(Column::isReading)
        && columns.stream().map(Column::kind).toList().containsAll(List.of(needed));
  }

  private static List<Column> columns(List<String> titles, TableOptions options) {
    return IntStream.range(0, titles.size())
        .mapToObj(index -> stated(ColumnTitles.read(index, titles.get(index)), options))
        .toList();
  }

  private static Column stated(Column column, TableOptions options) {
    for (Map.Entry<String, Column.Kind> entry : options.columns().entrySet()) {
      if (means(entry.getKey(), column)) {
        Column.Kind kind = entry.getValue();
        if (kind == Column.Kind.CHARGER && Dimension.isReadingUnit(column.unit())) {
          kind = Column.Kind.CHARGER_READINGS;
        } else if (kind == Column.Kind.EMR && Dimension.POWER.has(column.unit())) {
          kind = Column.Kind.POWER;
        }
        return column.as(kind, Column.STATED);
      }
    }
    return column;
  }

  private static boolean means(String typed, Column column) {
    return typed.equalsIgnoreCase(column.title())
        || typed.equalsIgnoreCase(column.name())
        || typed.equals(Integer.toString(column.index() + 1));
  }

  private static List<String> withUnits(TableRow titles, TableReader table) {
    Optional<TableRow> units =
        table.nextIf(
            cells ->
                cells.stream().noneMatch(Numerals::startsAsNumber)
                    && cells.stream().anyMatch(Dimension::isUnit));
    if (units.isEmpty()) {
      return titles.cells();
    }
    List<String> joined = new ArrayList<>();
    for (int i = 0; i < Math.max(titles.cells().size(), units.get().width()); i++) {
      String unit = units.get().cell(i).replaceAll("[()\\[\\]]", "");
      String own = ColumnTitles.read(i, titles.cell(i)).unit();
      if (!ColumnUnit.agree(own, unit)) {
        throw units
            .get()
            .place()
            .error(
                "the unit "
                    + Spelling.quote(unit)
                    + " contradicts the title "
                    + Spelling.quote(titles.cell(i)));
      }
      boolean isUnit = Dimension.isUnit(unit) || Dimension.isUnrelated(unit) || looksLikeUnit(unit);
      joined.add(own.isEmpty() && isUnit ? titles.cell(i) + " (" + unit + ")" : titles.cell(i));
    }
    return joined;
  }
}
