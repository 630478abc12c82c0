package org.safecharge.files.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.table.ColumnUnit;
import org.safecharge.files.table.ColumnUses;
import org.safecharge.files.table.Dimension;
import org.safecharge.files.table.Numerals;
import org.safecharge.files.table.ReadingCell;
import org.safecharge.files.table.TableOptions;
import org.safecharge.files.table.TableReader;
import org.safecharge.files.table.TableRow;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/** Reads a sweep with one coordinate along the top row and the other down the first column. */
final class SweepMatrix {
  private static final String LAYOUT =
      "a sweep needs a header with x_m, y_m and emr_uw_cm2, or else a matrix with rising or falling x along its top row,"
          + " y down its first column and no number in the corner";
  private static final double MAX_GAP_RATIO = 2.2;
  private static final Pattern AXIS_NAME = Pattern.compile("(?i)^[xy]\\s*[=:]?\\s*");
  private static final Pattern X_DOWN =
      Pattern.compile("(?i)(?<!\\p{L})x(?!\\p{L}).*[\\\\/|].*(?<!\\p{L})y(?!\\p{L})");

  /** A unit that follows a number belongs to that number, such as a limit or a height. */
  private static final Pattern WORD =
      Pattern.compile(
          "(\\d\\s*)?([\\p{L}\uFFFD]+(?:(?:\\s*/\\s*|(?<=[wW])[_ ])c?m(?:\\^?[2²])?(?!\\p{L}))?)");

  private SweepMatrix() {}

  /** Returns the place of the top row. */
  static SourceLocation read(TableReader table, TableOptions options, SweepTable sweep) {
    TableRow top =
        table
            .findHeader(SweepMatrix::isTopRow)
            .or(() -> table.findHeader(SweepMatrix::isSpoiltTopRow))
            .orElseThrow(() -> table.noHeader(LAYOUT, "the place of each reading, as x_m and y_m"));
    if (!options.columns().isEmpty()) {
      throw top.place()
          .error("this is a matrix, whose columns have no titles for --column or --ignore-column");
    }
    SweepLayer layer = sweep.layer("", null, top.place());
    String titles = String.join("\n", table.titles());
    String inFile = unitIn(top.cell(0) + "\n" + titles, SweepMatrix::isReadingUnit, top.place());
    boolean unitless = inFile.isEmpty() && options.unit() == null;
    ColumnUnit emrUnit =
        ColumnUnit.ofReadings(
            Dimension.EMR, unitless ? "uW/cm2" : inFile, options, top.place(), false);
    if (unitless) {
      sweep.markUnitless(top.place());
    }
    ColumnUnit lengths = new ColumnUnit(Dimension.LENGTH, lengthUnit(top, titles));
    Numerals numerals = new Numerals(options, table.separator());
    List<Double> across = new ArrayList<>();
    for (int i = 1; i < top.width(); i++) {
      across.add(coordinate(top, i, numerals, lengths));
      requireInOrder(across, top);
    }
    boolean xDown =
        X_DOWN.matcher(top.cell(0)).find() || top.cell(1).toLowerCase(Locale.ROOT).startsWith("y");
    sweep.markColumns(
        List.of(
            new ColumnUses.Use("top row", xDown ? "y" : "x"),
            new ColumnUses.Use("first column", xDown ? "x" : "y"),
            new ColumnUses.Use("other cells", "reading")));
    List<Double> down = new ArrayList<>();
    for (TableRow row = table.next(); row != null; row = table.next()) {
      double label = coordinate(row, 0, numerals, lengths);
      down.add(label);
      requireInOrder(down, row);
      if (row.width() > top.width()) {
        throw row.place()
            .error(
                "column "
                    + row.width()
                    + " has a value, but no coordinate on line "
                    + top.place().line());
      }
      for (int i = 1; i < top.width(); i++) {
        Point point =
            xDown ? new Point(label, across.get(i - 1)) : new Point(across.get(i - 1), label);
        SweepPoint noted =
            row.cell(i).equalsIgnoreCase(SweepTable.EXCLUDED)
                ? new SweepPoint(point, SweepPoint.Role.EXCLUDED, null)
                : new SweepPoint(
                    point,
                    SweepPoint.Role.GRID,
                    sweep.observation(
                        ReadingCell.read(row, i, "column " + (i + 1), numerals, emrUnit)));
        sweep.add(layer, noted, null, row.place());
      }
    }
    if (top.cell(0).isEmpty() && !(isEven(across) && isEven(down))) {
      throw top.place()
          .error(
              "the top row and first column are unevenly spaced and may be readings; if they are coordinates, write y\\x in the corner");
    }
    numerals.finish();
    return top.place();
  }

  private static boolean isTopRow(List<String> cells) {
    List<String> labels = cells.stream().skip(1).filter(cell -> !cell.isEmpty()).toList();
    String corner = cells.get(0);
    return labels.size() >= 2
        && !Numerals.startsAsNumber(corner.replaceFirst("^[<>≤≥]=?\\s*", ""))
        && !isCoordinate(corner)
        && !ReadingCell.isMark(corner)
        && labels.stream().allMatch(SweepMatrix::isCoordinate);
  }

  /** A top row by its corner, with a mistyped coordinate that reading it will name. */
  private static boolean isSpoiltTopRow(List<String> cells) {
    return cells.get(0).matches("(?i)[xy]\\b.*[\\\\/|]\\s*[xy]\\b.*")
        && cells.stream().filter(SweepMatrix::isCoordinate).count() >= 2;
  }

  private static boolean isCoordinate(String cell) {
    return Numerals.isNumber(
        AXIS_NAME.matcher(cell).replaceFirst("").replaceFirst("\\s*[cm]?m$", ""));
  }

  private static double coordinate(TableRow row, int index, Numerals numerals, ColumnUnit lengths) {
    return row.parse(
        index,
        "the coordinate in column " + (index + 1),
        text ->
            lengths.convert(numerals.read(AXIS_NAME.matcher(text).replaceFirst(""), row.place())));
  }

  /**
   * Readings that were mistaken for coordinates would go unjudged, and they seldom keep an order.
   */
  private static void requireInOrder(List<Double> coordinates, TableRow row) {
    int last = coordinates.size() - 1;
    if (last > 0
        && !((coordinates.get(last) - coordinates.get(last - 1))
                * (coordinates.get(1) - coordinates.get(0))
            > 0)) {
      throw row.place()
          .error(
              "the coordinate "
                  + Numbers.brief(coordinates.get(last))
                  + " is out of order; "
                  + LAYOUT);
    }
  }

  /** Allows for rounding, and for a row that was left out. */
  private static boolean isEven(List<Double> coordinates) {
    double[] gaps =
        IntStream.range(1, coordinates.size())
            .mapToDouble(i -> Math.abs(coordinates.get(i) - coordinates.get(i - 1)))
            .sorted()
            .toArray();
    return gaps.length == 0 || gaps[gaps.length - 1] <= MAX_GAP_RATIO * gaps[0];
  }

  private static String lengthUnit(TableRow top, String titles) {
    Predicate<String> isLength =
        word ->
            !word.equalsIgnoreCase("in")
                && !word.equalsIgnoreCase("meter")
                && Dimension.LENGTH.has(word);
    String unit = unitIn(top.cell(0), isLength, top.place());
    unit = unit.isEmpty() ? unitIn(titles, isLength, top.place()) : unit;
    return unit.isEmpty() ? "m" : unit;
  }

  /** Words such as "am" and "W" are too common in a title to be taken for units. */
  private static boolean isReadingUnit(String word) {
    return word.length() > 2
        && (Dimension.EMR.has(word)
            || Dimension.POWER.has(word)
            || word.matches(".*/\\s*c?m\\^?[2²]?"))
        && !word.matches("(?i)[xy]\\s*/.*|[km]?am");
  }

  private static String unitIn(String text, Predicate<String> isUnit, SourceLocation place) {
    String found = "";
    Matcher word = WORD.matcher(text);
    while (word.find()) {
      if (word.group(1) == null && isUnit.test(word.group(2))) {
        if (!ColumnUnit.agree(found, word.group(2))) {
          throw place.error(
              "the corner and the titles name both "
                  + found
                  + " and "
                  + word.group(2)
                  + "; leave only the matrix's unit");
        }
        found = word.group(2);
      }
    }
    return found;
  }
}
