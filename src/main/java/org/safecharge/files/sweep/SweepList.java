package org.safecharge.files.sweep;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.ColumnUses;
import org.safecharge.files.table.Header;
import org.safecharge.files.table.MeasuredColumn;
import org.safecharge.files.table.Numerals;
import org.safecharge.files.table.TableOptions;
import org.safecharge.files.table.TableReader;
import org.safecharge.files.table.TableRow;
import org.safecharge.model.Point;

/** Reads a sweep that has one row for each point. */
final class SweepList {
  private record Place(SweepLayer layer, Point point) {}

  private final Header header;
  private final TableOptions options;
  private final SweepTable sweep;
  private final Numerals numerals;
  private final ColumnUses uses;
  private final MeasuredColumn x;
  private final MeasuredColumn y;
  private final Optional<MeasuredColumn> height;
  private final Optional<Column> role;
  private final Optional<Column> simulated;
  private final ReadingColumns readings;
  private final List<UnusedColumn> unused = new ArrayList<>();

  /** The readings of each grid point, kept only while an unused column might tell them apart. */
  private final Map<Place, double[]> countsAndSums = new HashMap<>();

  private int width;
  private @Nullable TableRow withoutHeight;

  SweepList(Header header, TableOptions options, Numerals numerals, SweepTable sweep) {
    this.header = header;
    this.options = options;
    this.numerals = numerals;
    this.sweep = sweep;
    uses = new ColumnUses(header);
    x = lengths(uses.take(Column.Kind.X).orElseThrow(), "m");
    y = lengths(uses.take(Column.Kind.Y).orElseThrow(), "m");
    height =
        uses.take(Column.Kind.HEIGHT)
            .map(column -> lengths(column, x.column().unit().isEmpty() ? "m" : x.column().unit()));
    role = uses.take(Column.Kind.ROLE);
    simulated = uses.take(Column.Kind.SIMULATED);
    readings = new ReadingColumns(header, options, uses, numerals, sweep);
    uses.unused().stream()
        .filter(column -> column.kind() != Column.Kind.IGNORED)
        .forEach(column -> unused.add(new UnusedColumn(column, options)));
    width = header.columns().size();
  }

  void read(TableReader table) {
    for (TableRow row = table.next(); row != null; row = table.next()) {
      add(row);
    }
    numerals.finish();
    if (withoutHeight != null
        && sweep.layers().stream().anyMatch(layer -> layer.heightM() != null)) {
      // Among numbers, a word or a blank is a slip, and reading it as one says so.
      height.orElseThrow().number(withoutHeight, numerals);
    }
    readings.finish();
    for (UnusedColumn column : unused) {
      column.doubts().forEach(sweep::doubt);
      doubtRepeats(column);
    }
    sweep.markColumns(uses.list());
  }

  private void add(TableRow row) {
    Point point = new Point(x.number(row, numerals), y.number(row, numerals));
    SweepPoint.Role stated = role(row);
    SweepLayer layer = layer(row, stated);
    ReadingColumns.Highest highest = readings.read(row, point);
    sweep.add(
        layer,
        new SweepPoint(point, stated, highest == null ? null : highest.emr()),
        highest == null ? null : highest.title(),
        row.place());
    if (row.says(simulated)) {
      sweep.markSimulated();
    }
    for (; width < row.width(); width++) {
      if (!options.columns().containsKey(Integer.toString(width + 1))) {
        unused.add(new UnusedColumn(Column.untitled(width), options));
      }
    }
    if (!unused.isEmpty()) {
      List<String> units = readings.unitsIn(row, options);
      unused.forEach(column -> column.watch(row, units));
      if (highest != null && stated == SweepPoint.Role.GRID) {
        double[] countAndSum =
            countsAndSums.computeIfAbsent(new Place(layer, point), place -> new double[2]);
        countAndSum[0]++;
        countAndSum[1] += highest.emr().value();
      }
    }
  }

  private SweepPoint.Role role(TableRow row) {
    if (readings.isExcluded(row)) {
      return SweepPoint.Role.EXCLUDED;
    }
    return switch (role.isEmpty() ? "" : row.cell(role.get().index()).toLowerCase(Locale.ROOT)) {
      case "peak", "trip" -> SweepPoint.Role.PEAK;
      case SweepTable.EXCLUDED -> SweepPoint.Role.EXCLUDED;
      default -> SweepPoint.Role.GRID;
    };
  }

  /** A height may be a word, such as "head". */
  private SweepLayer layer(TableRow row, SweepPoint.Role stated) {
    String text = height.map(heights -> row.cell(heights.column().index())).orElse("");
    if (!Numerals.startsAsNumber(text)
        && height.isPresent()
        && stated == SweepPoint.Role.GRID
        && withoutHeight == null) {
      withoutHeight = row;
    }
    return sweep.layer(
        text,
        Numerals.startsAsNumber(text) ? height.orElseThrow().number(row, numerals) : null,
        row.place());
  }

  /** Taking the highest of a point's rows is right only if they are repeats of one measurement. */
  private void doubtRepeats(UnusedColumn column) {
    String differ =
        "points are repeated with different values in the unused column "
            + column.column().quoted();
    if (column.mayNameLayers()
        && countsAndSums.values().stream().mapToDouble(place -> place[0]).distinct().count() > 1) {
      sweep.doubt(
          new SweepTable.Doubt(
              Double.POSITIVE_INFINITY,
              header.place(),
              differ
                  + ", and some have fewer readings than others; if it holds heights, say so with --column height=TITLE"
                  + column.orIgnore()));
    }
    if (column.mayNameParts()) {
      sweep.doubt(
          new SweepTable.Doubt(
              countsAndSums.values().stream()
                  .filter(place -> place[0] > 1)
                  .mapToDouble(place -> place[1])
                  .max()
                  .orElse(0),
              header.place(),
              differ
                  + ", and their readings add up to more than the limit; list the total at each point"
                  + column.orIgnore()));
    }
  }

  /** No verdict depends on the unit of the coordinates, so a missing one is no reason to stop. */
  private MeasuredColumn lengths(Column column, String otherwise) {
    MeasuredColumn lengths = MeasuredColumn.lengths(column, otherwise, header, uses);
    if (column.unit().isEmpty() && lengths.rowUnits().isEmpty()) {
      sweep.warn(
          "the column "
              + column.quoted()
              + " has no unit, so its bare numbers are taken as "
              + (otherwise.equals("m") ? "metres" : otherwise));
    }
    return lengths;
  }
}
