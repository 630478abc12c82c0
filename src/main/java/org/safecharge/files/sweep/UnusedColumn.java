package org.safecharge.files.sweep;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.ColumnUnit;
import org.safecharge.files.table.Dimension;
import org.safecharge.files.table.TableOptions;
import org.safecharge.files.table.TableRow;
import org.safecharge.model.Units;

/** Watches a column that a sweep does not use for signs that it could change the verdict. */
final class UnusedColumn {
  private static final int MAX_VALUES = 20;
  private static final int MAX_SPELLINGS = 100;
  private static final double CERTAIN = Double.POSITIVE_INFINITY;
  private static final Set<Column.Kind> NO_READINGS =
      Set.of(
          Column.Kind.TIME,
          Column.Kind.FREQUENCY,
          Column.Kind.LABEL,
          Column.Kind.UNRELATED,
          Column.Kind.CHARGER,
          Column.Kind.DISTANCE,
          Column.Kind.ANGLE);
  private static final Pattern OVERLOAD =
      Pattern.compile("(?i)o\\.?l\\.?|ovl|ovr|over ?(load|range|flow)(ed)?|saturated|clipped");
  private static final Pattern FACTOR =
      Pattern.compile("factor|multiplier|scale|correction|attenuat|prefix|exponent");
  private static final Pattern FIELD_LIKE = Pattern.compile("(?i)/|^db[^i]|w|вт");
  private static final Pattern PART = Pattern.compile("axis|component|polari[sz]ation|pol");
  private static final Pattern NUMBER =
      Pattern.compile("[<>≤≥~]?=?\\s*([-+]?[.,]?\\d[\\d.,]*(?:[eE][-+]?\\d+)?)\\+?\\s*(.*)");

  private final Column column;
  private final boolean mayHoldReadings;
  private final boolean overloadFlag;
  private final boolean factor;
  private final boolean unknownUnit;
  private final double antennaGainDbi;
  private final Set<String> values = new HashSet<>();
  private final Map<String, Optional<DoubleUnaryOperator>> converters = new HashMap<>();
  private SweepTable.@Nullable Doubt asReading;
  private SweepTable.@Nullable Doubt flagged;
  private double previous = Double.NaN;
  private int numbers;
  private boolean countsRows = true;

  UnusedColumn(Column column, TableOptions options) {
    this.column = column;
    String unit = column.unit();
    mayHoldReadings =
        !NO_READINGS.contains(column.kind())
            && !Dimension.LENGTH.has(unit)
            && (unit.isEmpty() || !Dimension.ANGLE.has(unit));
    overloadFlag = OVERLOAD.matcher(column.words()).matches();
    factor = FACTOR.matcher(column.words()).find();
    unknownUnit =
        column.kind() == Column.Kind.UNKNOWN
            && !unit.isEmpty()
            && !Dimension.isUnit(unit)
            && (FIELD_LIKE.matcher(unit).find()
                || column.words().matches(".*\\b(peak|max|total|rf|emr|field|level)\\b.*"));
    antennaGainDbi = Objects.requireNonNullElse(options.antennaGainDbi(), 0.0);
  }

  Column column() {
    return column;
  }

  /** {@code units} are those of the row's readings. */
  void watch(TableRow row, List<String> units) {
    String text = row.cell(column.index());
    if (text.isEmpty()) {
      return;
    }
    if (values.size() <= MAX_VALUES) {
      values.add(text);
    }
    if (OVERLOAD.matcher(text).matches() || (overloadFlag && row.says(Optional.of(column)))) {
      flag(row, "says that the meter was out of range; write OL in place of the reading");
    }
    if (!mayHoldReadings) {
      return;
    }
    Matcher number = NUMBER.matcher(text.replace('−', '-'));
    if (number.matches() && !factor) {
      watchNumber(row, number.group(1), number.group(2), units);
    } else if (factor && !text.matches("[x×]?1([.,]0*)?|0([.,]0*)?")) {
      flag(row, "may scale the readings; apply it to them");
    } else if (text.startsWith("=")) {
      flag(row, "holds a formula with no saved value; open the file in a spreadsheet and save it");
    } else if (text.indexOf('/') >= 0) {
      Dimension.findReadingUnit(text)
          .filter(
              unit ->
                  units.stream()
                      .noneMatch(own -> !own.isEmpty() && ColumnUnit.agree(own, unit.group())))
          .ifPresent(
              unit ->
                  flag(
                      row,
                      "names another unit than that of the readings; write it in the reading's cell"));
    }
  }

  Stream<SweepTable.Doubt> doubts() {
    return Stream.of(
            flagged, countsRows && numbers > 2 && column.unit().isEmpty() ? null : asReading)
        .filter(Objects::nonNull);
  }

  /** Whether its few values may tell the heights of a repeated point apart. */
  boolean mayNameLayers() {
    boolean unknown =
        column.kind() == Column.Kind.UNKNOWN
            || column.kind() == Column.Kind.LEVEL
            || column.kind() == Column.Kind.HEIGHT
            || column.words().equals("position");
    return unknown && values.size() > 1 && values.size() <= MAX_VALUES;
  }

  /** Whether the rows of a repeated point may be parts of the field there, which add up. */
  boolean mayNameParts() {
    return values.size() > 1
        && (column.kind() == Column.Kind.FREQUENCY
            || column.kind() == Column.Kind.CHARGER
            || PART.matcher(column.words()).matches());
  }

  String orIgnore() {
    return ", or leave the column out with --ignore-column "
        + (column.name().isEmpty() ? Integer.toString(column.index() + 1) : column.quoted());
  }

  private void watchNumber(TableRow row, String digits, String ownUnit, List<String> units) {
    double value = largestValue(digits);
    countsRows &= numbers++ == 0 ? (value <= 1 || column.name().isEmpty()) : value == previous + 1;
    previous = value;
    double emr;
    if (!ownUnit.isEmpty() && !ownUnit.equals("%")) {
      emr = toEmr(value, ownUnit);
    } else if (ownUnit.equals("%") || column.title().contains("%")) {
      emr = value > 100 ? CERTAIN : 0;
    } else if (unknownUnit) {
      emr = CERTAIN;
    } else if (converter(column.unit()).isPresent()) {
      emr = toEmr(value, column.unit());
    } else {
      emr = units.stream().allMatch(String::isEmpty) ? value : 0;
      for (String unit : units) {
        emr = Math.max(emr, toEmr(value, unit));
      }
    }
    if (emr > (asReading == null ? 0 : asReading.emr())) {
      String fix =
          Dimension.POWER.has(column.unit())
              ? "count it with --antenna-gain"
              : "count it with --column reading=TITLE and a known unit in its title";
      asReading = doubt(emr, row, "could be a reading over the limit; " + fix);
    }
  }

  /** With a comma as the decimal mark, unless it may as well mark thousands. */
  private static double largestValue(String digits) {
    boolean thousands = digits.matches("[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
    String plain =
        thousands
            ? digits.replace(",", "")
            : digits.indexOf(',') >= 0 ? digits.replace(".", "").replace(',', '.') : digits;
    try {
      return Double.parseDouble(plain);
    } catch (NumberFormatException dateOrVersion) {
      return 0;
    }
  }

  private double toEmr(double value, String unit) {
    return converter(unit).map(converter -> converter.applyAsDouble(value)).orElse(0.0);
  }

  private Optional<DoubleUnaryOperator> converter(String unit) {
    if (converters.size() > MAX_SPELLINGS) {
      converters.clear();
    }
    // The rest of a date or a time is no unit, and is different in every row.
    return unit.isEmpty() || !Character.isLetter(unit.charAt(0))
        ? Optional.empty()
        : converters.computeIfAbsent(
            unit,
            key ->
                Dimension.EMR
                    .converter(key)
                    .or(
                        () ->
                            Dimension.POWER
                                .converter(key)
                                .map(
                                    power ->
                                        power.andThen(
                                            mw -> Units.emrFromAntenna(mw, antennaGainDbi)))));
  }

  private void flag(TableRow row, String what) {
    if (flagged == null) {
      flagged = doubt(CERTAIN, row, what);
    }
  }

  private SweepTable.Doubt doubt(double emr, TableRow row, String what) {
    return new SweepTable.Doubt(
        emr,
        row.place(),
        Spelling.quote(row.cell(column.index()))
            + " in the unused column "
            + column.quoted()
            + " "
            + what
            + orIgnore());
  }
}
