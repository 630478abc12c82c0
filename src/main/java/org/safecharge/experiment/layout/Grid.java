package org.safecharge.experiment.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Point;

/**
 * The grid that a sweep's points were meant to fill.
 *
 * @param xs where its columns lie, in rising order, as {@code ys} are its rows
 * @param gaps its crossings that have no point
 * @param offGrid how many points lie elsewhere, such as at predicted peaks
 */
public record Grid(List<Double> xs, List<Double> ys, List<Point> gaps, int offGrid) {
  /**
   * What a gap costs a grid against the 1 that a filled crossing earns it. Much less, and a few
   * peaks between the lines would pass for a finer grid; much more, and a grid with holes would
   * pass for a coarser one without.
   */
  private static final double COST_OF_A_GAP = 0.4;

  /**
   * Fewer points fall into line by chance, so they make a grid only if there are no others and they
   * fill two thirds of it.
   */
  private static final int MIN_AMONG_OTHERS = 6;

  public Grid {
    xs = List.copyOf(xs);
    ys = List.copyOf(ys);
    gaps = List.copyOf(gaps);
  }

  public int columns() {
    return xs.size();
  }

  public int rows() {
    return ys.size();
  }

  /** The crossings at which none of these points lies. */
  public List<Point> gapsAmong(List<Point> points) {
    BitSet filled = new BitSet();
    for (Point point : points) {
      int column = lineAt(xs, point.x());
      int row = lineAt(ys, point.y());
      if (column >= 0 && row >= 0) {
        filled.set(row * columns() + column);
      }
    }
    return new Filling(xs, ys, filled, 0).toGrid().gaps();
  }

  /** The line within a quarter of a step, or -1. */
  private static int lineAt(List<Double> lines, double at) {
    int found = Collections.binarySearch(lines, at);
    if (found >= 0 || lines.size() == 1) {
      return Math.max(found, 0);
    }
    int above = Math.min(Math.max(-found - 1, 1), lines.size() - 1);
    int nearest = at - lines.get(above - 1) < lines.get(above) - at ? above - 1 : above;
    return Math.abs(at - lines.get(nearest)) <= (lines.get(above) - lines.get(above - 1)) / 4
        ? nearest
        : -1;
  }

  /** Empty for scattered points. The points must differ. */
  public static Optional<Grid> of(List<Point> points) {
    if (points.size() < 3) {
      return Optional.empty();
    }
    double[] xs = points.stream().mapToDouble(Point::x).toArray();
    double[] ys = points.stream().mapToDouble(Point::y).toArray();
    double spacingM = Math.sqrt(span(xs) * span(ys) / points.size());
    List<GridLines> rowChoices = GridLines.candidates(ys, spacingM);
    List<int[]> rowsOfPoints = rowChoices.stream().map(rows -> rows.indexOfEach(ys)).toList();
    Filling best = null;
    for (GridLines columns : GridLines.candidates(xs, spacingM)) {
      int[] columnOfPoint = columns.indexOfEach(xs);
      for (int i = 0; i < rowChoices.size(); i++) {
        Filling filling = fill(columns, columnOfPoint, rowChoices.get(i), rowsOfPoints.get(i));
        if (filling != null && (best == null || filling.score() > best.score())) {
          best = filling;
        }
      }
    }
    return Optional.ofNullable(best).map(Filling::toGrid);
  }

  private record Filling(List<Double> xs, List<Double> ys, BitSet filled, int offGrid) {
    double score() {
      return filled.cardinality() - COST_OF_A_GAP * (xs.size() * ys.size() - filled.cardinality());
    }

    Grid toGrid() {
      List<Point> gaps = new ArrayList<>();
      for (int at = filled.nextClearBit(0);
          at < xs.size() * ys.size();
          at = filled.nextClearBit(at + 1)) {
        gaps.add(new Point(xs.get(at % xs.size()), ys.get(at / xs.size())));
      }
      return new Grid(xs, ys, gaps, offGrid);
    }
  }

  /** Null unless half the points lie on these lines' crossings, and fill half of them. */
  private static @Nullable Filling fill(
      GridLines columns, int[] columnOf, GridLines rows, int[] rowOf) {
    int[] across = usedRange(columns, columnOf, rowOf);
    int[] down = usedRange(rows, rowOf, columnOf);
    int width = across[1] - across[0];
    long crossings = (long) width * (down[1] - down[0]);
    int points = columnOf.length;
    if (crossings > 2L * points) {
      return null;
    }
    BitSet filled = new BitSet();
    int onGrid = 0;
    for (int i = 0; i < points; i++) {
      if (columnOf[i] >= across[0]
          && columnOf[i] < across[1]
          && rowOf[i] >= down[0]
          && rowOf[i] < down[1]) {
        filled.set((rowOf[i] - down[0]) * width + columnOf[i] - across[0]);
        onGrid++;
      }
    }
    int count = filled.cardinality();
    boolean fewAndSparse = count < MIN_AMONG_OTHERS && 3L * count < 2 * crossings;
    if (fewAndSparse
        || 2 * onGrid < points
        || 2L * count < crossings
        || count < Math.min(points, MIN_AMONG_OTHERS)) {
      return null;
    }
    return new Filling(
        columns.at().subList(across[0], across[1]),
        rows.at().subList(down[0], down[1]),
        filled,
        points - onGrid);
  }

  /**
   * From the first to just past the last line that has two points on crossings, and then outward
   * over lines that were merely begun. A lone point farther out does not stretch the grid.
   */
  private static int[] usedRange(GridLines lines, int[] lineOf, int[] otherLineOf) {
    int[] counts = new int[lines.at().size()];
    for (int i = 0; i < lineOf.length; i++) {
      if (lineOf[i] >= 0 && otherLineOf[i] >= 0) {
        counts[lineOf[i]]++;
      }
    }
    int enough = Math.min(2, Arrays.stream(counts).max().orElseThrow());
    IntSummaryStatistics used =
        IntStream.range(0, counts.length)
            .filter(line -> counts[line] >= enough)
            .summaryStatistics();
    int from = used.getMin();
    int to = used.getMax() + 1;
    while (from > 0 && counts[from - 1] > 0) {
      from--;
    }
    while (to < counts.length && counts[to] > 0) {
      to++;
    }
    return new int[] {from, to};
  }

  private static double span(double[] values) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    return range.getMax() - range.getMin();
  }
}
