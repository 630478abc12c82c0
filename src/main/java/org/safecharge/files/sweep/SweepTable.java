package org.safecharge.files.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.layout.Grid;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.table.ColumnUnit;
import org.safecharge.files.table.LineTally;
import org.safecharge.files.table.Numerals;
import org.safecharge.files.table.ReadingCell;
import org.safecharge.files.table.TableRow;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;

/** The points of a sweep file, each once, and the gaps between them. */
public final class SweepTable {
  static final String EXCLUDED = "excluded";

  private static final int MAX_POINTS = 250_000;

  /** How near an exclusion must be to the point that it means, which may have been rounded. */
  private static final double SAME_PLACE_M = 0.02;

  private record Key(Point point, boolean peak) {}

  private final Map<Key, SweepPoint> points = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final LineTally repeats = new LineTally();
  private final @Nullable Double ceilingEmr;
  private @Nullable SourceLocation unitless;
  private boolean simulated;
  private int cells;

  SweepTable(@Nullable Double ceilingEmr) {
    this.ceilingEmr = ceilingEmr;
  }

  public List<SweepPoint> points() {
    return List.copyOf(points.values());
  }

  public boolean simulated() {
    return simulated;
  }

  public List<String> warnings() {
    return Stream.concat(
            warnings.stream(),
            repeats.warning("a point is repeated, and its highest reading counts").stream())
        .toList();
  }

  /** The file and line of a matrix that names no unit, and so was read as µW/cm². */
  public Optional<String> unitless() {
    return Optional.ofNullable(unitless).map(SourceLocation::toString);
  }

  /** Finds the grid that the points lie on, if there is one, and adds its gaps as unread points. */
  public Optional<Grid> addGaps() {
    Optional<Grid> grid =
        Grid.of(points.keySet().stream().filter(key -> !key.peak()).map(Key::point).toList());
    grid.stream()
        .flatMap(found -> found.gaps().stream())
        .forEach(
            gap ->
                points.putIfAbsent(
                    new Key(gap, false), new SweepPoint(gap, SweepPoint.Role.GRID, null)));
    return grid;
  }

  /** Excuses the nearest point from having a reading. A reading that is there still counts. */
  public void exclude(Point place) {
    Optional<Key> nearest =
        points.keySet().stream()
            .filter(key -> key.point().distanceTo(place) <= SAME_PLACE_M)
            .min(Comparator.comparingDouble(key -> key.point().distanceTo(place)));
    Key key = nearest.orElse(new Key(place, false));
    SweepPoint there = points.get(key);
    if (there != null && there.emr() != null) {
      warn("the excluded point " + place + " has a reading, which still counts");
    } else {
      points.put(key, new SweepPoint(key.point(), SweepPoint.Role.EXCLUDED, null));
    }
  }

  void add(
      Point point,
      SweepPoint.Role role,
      TableRow row,
      int index,
      String title,
      Numerals numerals,
      ColumnUnit unit) {
    if (++cells > MAX_POINTS) {
      throw row.place().error("the sweep has more than the limit of " + MAX_POINTS + " points");
    }
    boolean excluded = row.cell(index).equalsIgnoreCase(EXCLUDED);
    ReadingCell cell = excluded ? null : ReadingCell.read(row, index, title, numerals, unit);
    SweepPoint noted =
        new SweepPoint(
            point,
            excluded ? SweepPoint.Role.EXCLUDED : role,
            cell == null ? null : observation(cell.under(ceilingEmr)));
    // Adding zero makes -0 and 0 one place.
    Key key = new Key(new Point(point.x() + 0.0, point.y() + 0.0), role == SweepPoint.Role.PEAK);
    SweepPoint earlier = points.get(key);
    if (earlier != null) {
      repeats.add(row.place());
    }
    points.put(key, earlier == null ? noted : higher(earlier, noted));
  }

  boolean isEmpty() {
    return points.isEmpty();
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  void markSimulated() {
    simulated = true;
  }

  void markUnitless(SourceLocation place) {
    unitless = place;
  }

  private static Observation observation(ReadingCell cell) {
    return new Observation(Double.isNaN(cell.value()) ? 0 : cell.value(), cell.censoring(), 1, 0);
  }

  private static SweepPoint higher(SweepPoint first, SweepPoint second) {
    Observation one = first.emr();
    Observation other = second.emr();
    if (one == null || other == null) {
      return one == null ? second : first;
    }
    Observation top = other.value() > one.value() ? other : one;
    return first.withEmr(
        one.boundedAbove() && other.boundedAbove()
            ? top
            : new Observation(top.value(), Censoring.AT_LEAST, 1, 0));
  }
}
