package org.safecharge.files.sweep;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.layout.Grid;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;

/**
 * How well a sweep covers the grid that it was meant to fill.
 *
 * @param absent how many points of a stated grid lie beyond the rows and columns in the file, where
 *     nothing shows their place
 * @param shortfall the sentence that says how the sweep falls short of a stated grid
 */
public record SweepCoverage(Optional<Grid> grid, int absent, Optional<String> shortfall) {
  /** The grid that the user says was meant. */
  public record Size(int columns, int rows) {
    @Override
    public String toString() {
      return columns + " × " + rows;
    }
  }

  /** For points that were not meant to fill a grid. */
  public static SweepCoverage scattered(SweepTable sweep, List<Point> excluded) {
    exclude(sweep, excluded);
    return new SweepCoverage(Optional.empty(), 0, Optional.empty());
  }

  /** Finds the one grid of all layers, and adds each layer's gaps to it as unread points. */
  public static SweepCoverage addGaps(
      SweepTable sweep, @Nullable Size stated, List<Point> excluded) {
    if (stated != null) {
      // A row that was left out on purpose still counts towards the stated size.
      exclude(sweep, excluded);
    }
    List<SweepLayer> layers =
        sweep.layers().stream().filter(layer -> !layer.gridPlaces().isEmpty()).toList();
    List<Point> places =
        layers.stream().flatMap(layer -> layer.gridPlaces().stream()).distinct().toList();
    Optional<Grid> grid = stated == null ? Grid.of(places) : statedGrid(places, stated);
    long crossings =
        grid.map(found -> (long) found.columns() * found.rows()).orElse((long) places.size());
    if (layers.size() > 1 && crossings * layers.size() > 2L * SweepTable.MAX_POINTS) {
      throw new BadInputException(
          "the heights share too few places to be layers of one grid; give --scattered");
    }
    for (SweepLayer layer : layers) {
      grid.map(found -> layers.size() == 1 ? found.gaps() : found.gapsAmong(layer.gridPlaces()))
          .orElse(places)
          .forEach(layer::addGap);
    }
    exclude(sweep, excluded);
    if (stated == null) {
      if (grid.isEmpty()) {
        sweep.warn(
            "the points form no regular grid, so a point that was left out cannot be noticed");
      }
      return new SweepCoverage(grid, 0, Optional.empty());
    }
    Size found = grid.map(one -> new Size(one.columns(), one.rows())).orElse(null);
    int covered =
        found == null
            ? places.size()
            : Math.min(found.columns(), stated.columns()) * Math.min(found.rows(), stated.rows());
    int absent =
        Math.max(0, stated.columns() * stated.rows() - covered) * Math.max(1, layers.size());
    String instead =
        (found == null ? "form no grid" : "span a grid of " + found)
            + ", but --grid says "
            + stated
            + " (columns × rows)";
    if (found != null && absent == 0) {
      if (!found.equals(stated)) {
        sweep.warn("the points " + instead);
      }
      return new SweepCoverage(grid, 0, Optional.empty());
    }
    return new SweepCoverage(grid, absent, Optional.of("The points " + instead + "."));
  }

  /** Coordinates that give just the stated lines are those lines, however they are spaced. */
  private static Optional<Grid> statedGrid(List<Point> places, Size stated) {
    List<Double> xs = places.stream().map(Point::x).distinct().sorted().toList();
    List<Double> ys = places.stream().map(Point::y).distinct().sorted().toList();
    if (xs.size() != stated.columns() || ys.size() != stated.rows()) {
      return Grid.of(places);
    }
    return Optional.of(new Grid(xs, ys, new Grid(xs, ys, List.of(), 0).gapsAmong(places), 0));
  }

  private static void exclude(SweepTable sweep, List<Point> places) {
    for (Point place : places) {
      for (SweepLayer layer : sweep.layers()) {
        if (!layer.exclude(place)) {
          sweep.warn("the excluded point " + place + " has a reading, which still counts");
        }
      }
    }
  }
}
