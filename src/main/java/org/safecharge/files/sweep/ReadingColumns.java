package org.safecharge.files.sweep;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.ColumnUnit;
import org.safecharge.files.table.ColumnUses;
import org.safecharge.files.table.Dimension;
import org.safecharge.files.table.Header;
import org.safecharge.files.table.LineTally;
import org.safecharge.files.table.MeasuredColumn;
import org.safecharge.files.table.Numerals;
import org.safecharge.files.table.ReadingCell;
import org.safecharge.files.table.TableOptions;
import org.safecharge.files.table.TableRow;
import org.safecharge.model.Point;

/** The columns of readings in a list of points. In each row the highest decides. */
final class ReadingColumns {
  /** A title that names one part of the field: an axis, a polarisation or a frequency. */
  private static final Pattern PART =
      Pattern.compile(
          "(?:^| )(?:[ehs]?([xyz])|(h|v)(?:or|orizontal|ert|ertical| ?pol\\w*)|(\\d[\\d ]*[mg]hz))(?= |$)");

  private static final Pattern TOTAL = Pattern.compile("total|isotropic|resultant|sum|gesamt");
  private static final Pattern PEAK = Pattern.compile("peak|max");
  private static final Pattern BELOW_PEAK =
      Pattern.compile("\\b(min|minimum|avg|average|mean|median)\\b");
  private static final Pattern CHARGER =
      Pattern.compile("\\b(c|tx|charger|transmitter) (\\d+|[a-z])\\b");

  /** A row's reading, and the title of the column that gave it. */
  record Highest(Observation emr, String title) {}

  private static final class Source {
    final MeasuredColumn cells;
    final Column column;
    final String part;
    final boolean peak;
    final boolean belowPeak;
    final boolean ofOneCharger;
    final LineTally blankLines = new LineTally();
    final Map<Integer, Point> blanks = new LinkedHashMap<>();
    String borrowedUnit = "";
    boolean hasReading;

    Source(MeasuredColumn cells) {
      this.cells = cells;
      column = cells.column();
      String words = column.words();
      Matcher named = PART.matcher(words);
      part =
          named.find()
              ? Stream.of(named.group(1), named.group(2), named.group(3))
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElseThrow()
              : "";
      peak = PEAK.matcher(words).find();
      belowPeak = !peak && BELOW_PEAK.matcher(words).find();
      ofOneCharger = CHARGER.matcher(words).find();
    }
  }

  private final SweepTable sweep;
  private final Numerals numerals;
  private final List<Source> sources = new ArrayList<>();
  private final Map<String, SweepTable.Doubt> doubts = new LinkedHashMap<>();
  private final boolean someUntitled;
  private final boolean thirdAxisUnnamed;
  private final String sumTitle;

  ReadingColumns(
      Header header, TableOptions options, ColumnUses uses, Numerals numerals, SweepTable sweep) {
    this.sweep = sweep;
    this.numerals = numerals;
    List<Column> columns = header.readings();
    if (options.antennaGainDbi() == null && columns.stream().anyMatch(column -> !isPower(column))) {
      columns = columns.stream().filter(column -> !isPower(column)).toList();
    }
    List<String> units =
        columns.stream().map(Column::unit).filter(unit -> !unit.isEmpty()).toList();
    someUntitled = units.size() < columns.size();
    String given = Objects.requireNonNullElse(options.unit(), "");
    boolean givenFits =
        someUntitled || units.stream().anyMatch(unit -> ColumnUnit.agree(unit, given));
    boolean oneUnit =
        !units.isEmpty() && units.stream().allMatch(unit -> ColumnUnit.agree(unit, units.get(0)));
    for (Column column : columns) {
      Optional<Column> rowUnits = header.unitsOf(column, Column.Kind.UNIT);
      rowUnits.ifPresent(found -> uses.add(found, "unit"));
      boolean borrows = column.unit().isEmpty() && given.isEmpty() && rowUnits.isEmpty() && oneUnit;
      String unit = borrows ? units.get(0) : column.unit();
      Source source =
          new Source(
              new MeasuredColumn(
                  column,
                  ColumnUnit.ofReadings(Dimension.EMR, unit, options, header.place(), givenFits),
                  rowUnits));
      if (borrows) {
        source.borrowedUnit = unit;
        sweep.warn(
            "the column "
                + column.quoted()
                + " has no unit, so it is read in "
                + unit
                + ", like the others");
      }
      sources.add(source);
      uses.add(column, "reading");
    }
    thirdAxisUnnamed =
        sources.stream()
                    .map(source -> source.part)
                    .filter(part -> part.matches("[xyz]"))
                    .distinct()
                    .count()
                == 2
            && columns.stream().noneMatch(column -> TOTAL.matcher(column.words()).find());
    sumTitle =
        sources.stream()
            .filter(source -> thirdAxisUnnamed || !source.part.isEmpty())
            .map(source -> source.column.title())
            .collect(Collectors.joining(" + "));
  }

  /** The units in which a number elsewhere in this row might be a reading. */
  List<String> unitsIn(TableRow row, TableOptions options) {
    List<String> units = new ArrayList<>();
    for (Source source : sources) {
      units.add(source.column.unit());
      units.add(source.cells.rowUnit(row));
    }
    units.add(Objects.requireNonNullElse(options.unit(), ""));
    return units;
  }

  boolean isExcluded(TableRow row) {
    return sources.stream().anyMatch(source -> isExcluded(source, row));
  }

  /** Null if the row has no reading. */
  @Nullable Highest read(TableRow row, Point point) {
    Highest highest = null;
    Map<String, Double> parts = new HashMap<>();
    List<Source> blank = new ArrayList<>();
    double ofChargers = 0;
    boolean hasPeak = false;
    for (Source source : sources) {
      Observation emr = isExcluded(source, row) ? null : observation(source, row);
      if (emr == null) {
        blank.add(source);
        continue;
      }
      source.hasReading = true;
      hasPeak |= source.peak;
      highest = higher(highest, emr, source.column.title());
      ofChargers += source.ofOneCharger ? emr.value() : 0;
      if (thirdAxisUnnamed || !source.part.isEmpty()) {
        parts.merge(source.part, emr.value(), Math::max);
      }
    }
    if (highest == null) {
      return null;
    }
    for (Source source : blank) {
      if (!(hasPeak && source.belowPeak) && !isExcluded(source, row)) {
        source.blankLines.add(row.place());
        source.blanks.put(row.place().line(), point);
      }
    }
    if (ofChargers > highest.emr().value()) {
      doubt(
          ofChargers,
          row,
          "the columns of single chargers add up to more than the limit; add a column of readings with all of them on, and leave these out with --ignore-column");
    }
    // Power densities add, which for field strengths is the root of the sum of squares.
    return parts.size() < 2
        ? highest
        : higher(
            highest,
            Observation.exactly(parts.values().stream().mapToDouble(Double::doubleValue).sum()),
            sumTitle);
  }

  /** Call it after the last row. A wholly empty column beside a surer one leaves no holes. */
  void finish() {
    Map<Integer, Point> partlyRead = new LinkedHashMap<>();
    List<String> sentences = new ArrayList<>();
    int bestRank =
        sources.stream()
            .filter(source -> source.hasReading)
            .mapToInt(source -> source.column.rank())
            .max()
            .orElse(0);
    for (Source source : sources) {
      Optional<String> lines =
          source.blankLines.warning("the column " + source.column.quoted() + " is empty");
      if (source.hasReading || source.column.rank() >= bestRank) {
        partlyRead.putAll(source.blanks);
        lines.ifPresent(text -> sentences.add("A reading is missing on " + text + "."));
      } else {
        lines.ifPresent(sweep::warn);
      }
    }
    sweep.markPartlyRead(partlyRead.values(), sentences);
    doubts.values().forEach(sweep::doubt);
  }

  private @Nullable Observation observation(Source source, TableRow row) {
    Observation emr = sweep.observation(source.cells.reading(row, numerals));
    Column column = source.column;
    if (emr != null && source.peak && !source.borrowedUnit.isEmpty()) {
      requirePeakAboveOthers(source, emr, row);
    }
    if (emr == null || column.unit().isEmpty() || source.cells.rowUnit(row).isEmpty()) {
      return emr;
    }
    // Both the title and the row give a unit.
    Observation byTitle =
        Objects.requireNonNull(
            sweep.observation(
                ReadingCell.read(
                    row, column.index(), column.title(), numerals, source.cells.unit())));
    if (!someUntitled) {
      return SweepLayer.higher(emr, byTitle);
    }
    if (emr.value() > byTitle.value()) {
      doubt(
          emr.value(),
          row,
          "the row's unit differs from that in the title "
              + column.quoted()
              + ", and would put that reading over the limit; give every column of readings its unit in its title or its cells");
    }
    return byTitle;
  }

  /** A peak that lies below another reading is not in that reading's unit. */
  private void requirePeakAboveOthers(Source peak, Observation emr, TableRow row) {
    for (Source other : sources) {
      ReadingCell cell =
          other.peak || isExcluded(other, row) ? null : other.cells.reading(row, numerals);
      if (cell != null && emr.boundedAbove() && cell.value() > emr.value()) {
        doubt(
            Double.POSITIVE_INFINITY,
            row,
            "the column "
                + peak.column.quoted()
                + " has no unit, and in "
                + peak.borrowedUnit
                + " it lies below "
                + other.column.quoted()
                + "; add its unit in brackets to its title");
      }
    }
  }

  private void doubt(double emr, TableRow row, String cause) {
    doubts.merge(
        cause,
        new SweepTable.Doubt(emr, row.place(), cause),
        (one, other) -> other.emr() > one.emr() ? other : one);
  }

  private static Highest higher(@Nullable Highest soFar, Observation emr, String title) {
    return soFar == null
        ? new Highest(emr, title)
        : new Highest(
            SweepLayer.higher(soFar.emr(), emr),
            emr.value() > soFar.emr().value() ? title : soFar.title());
  }

  private static boolean isExcluded(Source source, TableRow row) {
    return row.cell(source.column.index()).equalsIgnoreCase(SweepTable.EXCLUDED);
  }

  private static boolean isPower(Column column) {
    return column.kind() == Column.Kind.POWER && column.rank() != Column.STATED;
  }
}
