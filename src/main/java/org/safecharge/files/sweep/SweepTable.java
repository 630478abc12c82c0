package org.safecharge.files.sweep;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.table.ColumnUses;
import org.safecharge.files.table.LineTally;
import org.safecharge.files.table.ReadingCell;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/** What a sweep file holds: its points, in one layer for each height, and what is open to doubt. */
public final class SweepTable {
  static final String EXCLUDED = "excluded";
  static final int MAX_POINTS = 250_000;
  private static final int MAX_LAYERS = 100;

  /** Heights that were read off a tape differ by this much within one layer. */
  private static final double SAME_HEIGHT_M = 0.02;

  /** Something in the file that was not counted, but would mean this much EMR if it were. */
  record Doubt(double emr, SourceLocation place, String cause) {}

  private final List<SweepLayer> layers = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final LineTally repeats = new LineTally();
  private final List<Doubt> doubts = new ArrayList<>();
  private final List<String> blankCells = new ArrayList<>();
  private final List<Point> partlyRead = new ArrayList<>();
  private final @Nullable Double ceilingEmr;
  private List<ColumnUses.Use> columns = List.of();
  private @Nullable SourceLocation unitless;
  private boolean simulated;
  private int cells;

  SweepTable(@Nullable Double ceilingEmr) {
    this.ceilingEmr = ceilingEmr;
  }

  /** The sweep as seen from above: each place once, with its highest reading at any height. */
  public List<SweepPoint> points() {
    if (layers.size() == 1) {
      return layers.get(0).points();
    }
    Map<SweepLayer.Key, SweepPoint> places = new LinkedHashMap<>();
    layers.forEach(
        layer ->
            layer
                .points()
                .forEach(
                    point -> places.merge(SweepLayer.Key.of(point), point, SweepLayer::higher)));
    return List.copyOf(places.values());
  }

  /** From the lowest up. */
  public List<SweepLayer> layers() {
    return layers.stream()
        .sorted(
            Comparator.comparingDouble(
                layer -> Objects.requireNonNullElse(layer.heightM(), Double.MAX_VALUE)))
        .toList();
  }

  public List<ColumnUses.Use> columns() {
    return columns;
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

  SweepLayer layer(String name, @Nullable Double heightM, SourceLocation place) {
    for (SweepLayer layer : layers) {
      Double there = layer.heightM();
      if ((heightM != null && there != null)
          ? Math.abs(there - heightM) <= SAME_HEIGHT_M
          : layer.name().equalsIgnoreCase(name)) {
        return layer;
      }
    }
    if (layers.size() == MAX_LAYERS) {
      throw place.error(
          "the sweep has more than the limit of "
              + MAX_LAYERS
              + " heights; --ignore-column leaves them out");
    }
    SweepLayer layer =
        new SweepLayer(heightM == null ? name : Numbers.brief(heightM) + " m", heightM);
    layers.add(layer);
    return layer;
  }

  void add(SweepLayer layer, SweepPoint point, @Nullable String column, SourceLocation place) {
    if (++cells > MAX_POINTS) {
      throw place.error("the sweep has more than the limit of " + MAX_POINTS + " points");
    }
    if (layer.add(point, column)) {
      repeats.add(place);
    }
  }

  @Nullable Observation observation(@Nullable ReadingCell written) {
    if (written == null) {
      return null;
    }
    ReadingCell cell = written.under(ceilingEmr);
    return new Observation(Double.isNaN(cell.value()) ? 0 : cell.value(), cell.censoring(), 1, 0);
  }

  boolean isEmpty() {
    return cells == 0;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  void doubt(Doubt doubt) {
    doubts.add(doubt);
  }

  List<Doubt> doubts() {
    return doubts;
  }

  /**
   * Notes the points that have some of their readings but not all, and a sentence for each column.
   */
  void markPartlyRead(Collection<Point> points, List<String> sentences) {
    partlyRead.addAll(points);
    blankCells.addAll(sentences);
  }

  List<Point> partlyRead() {
    return partlyRead;
  }

  List<String> blankCells() {
    return blankCells;
  }

  void markColumns(List<ColumnUses.Use> uses) {
    columns = uses;
  }

  void markSimulated() {
    simulated = true;
  }

  void markUnitless(SourceLocation place) {
    unitless = place;
  }
}
