package org.safecharge.experiment.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.model.Point;

class GridTest {
  private static List<Point> grid(int columns, int rows, DoubleUnaryOperator coordinate) {
    List<Point> points = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        points.add(new Point(coordinate.applyAsDouble(column), coordinate.applyAsDouble(row)));
      }
    }
    return points;
  }

  private static List<Point> gaps(List<Point> points) {
    return Grid.of(points).orElseThrow().gaps();
  }

  @ParameterizedTest
  @CsvSource({"2, 2", "2, 3", "3, 3", "4, 3", "9, 9", "21, 2"})
  void everySingleGapIsFound(int columns, int rows) {
    List<Point> full = grid(columns, rows, index -> 0.25 * index - 1);
    assertThat(gaps(full)).isEmpty();
    for (Point gap : full) {
      assertThat(gaps(full.stream().filter(point -> !point.equals(gap)).toList()))
          .containsExactly(gap);
    }
  }

  @Test
  void threeSpotReadingsAreNoHalfEmptyGrid() {
    assertThat(Grid.of(List.of(new Point(0, 0), new Point(1, 0), new Point(0.37, 1.9)))).isEmpty();
  }

  @Test
  void aWholeRowOrABegunOneIsFound() {
    List<Point> full = grid(4, 4, index -> index);
    assertThat(gaps(full.stream().filter(point -> point.y() != 2).toList()))
        .hasSize(4)
        .allMatch(gap -> gap.y() == 2);
    assertThat(gaps(full.subList(0, 13))).containsExactlyElementsOf(full.subList(13, 16));
    assertThat(gaps(List.of(new Point(0, 1), new Point(1, 1), new Point(2, 1), new Point(4, 1))))
        .containsExactly(new Point(3, 1));
  }

  @ParameterizedTest
  @CsvSource({"0.333333, 100", "0.333333, 10", "0.25, 10", "0.342857, 100", "0.125, 100"})
  void roundedCoordinatesMakeNoGapAndHideNone(double stepM, double perMetre) {
    List<Point> points = grid(8, 8, index -> Math.round(index * stepM * perMetre) / perMetre);
    assertThat(gaps(points)).isEmpty();
    points.remove(27);
    assertThat(gaps(points)).hasSize(1);
  }

  @Test
  void aShakyHandStillMakesAGrid() {
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      List<Point> points = grid(6, 5, index -> 0.3 * index + 0.01 * (2 * random.nextDouble() - 1));
      assertThat(gaps(points)).isEmpty();
      points.remove(random.nextInt(30));
      assertThat(gaps(points)).hasSize(1);
    }
  }

  @Test
  void peaksBetweenTheLinesMakeNoFinerGrid() {
    List<Point> points = grid(3, 3, index -> index);
    points.addAll(
        List.of(
            new Point(0.5, 0.5), new Point(0.5, 1.5), new Point(1.5, 0.5), new Point(1.5, 1.5)));
    assertThat(Grid.of(points).orElseThrow())
        .extracting(Grid::columns, Grid::rows, Grid::gaps, Grid::offGrid)
        .containsExactly(3, 3, List.of(), 4);
    Random random = new Random(2);
    for (int trial = 0; trial < 100; trial++) {
      List<Point> withPeaks = grid(5, 5, index -> 0.6 * index);
      withPeaks.remove(12);
      for (int peak = 0; peak < 8; peak++) {
        withPeaks.add(new Point(random.nextInt(240) / 100.0 + 0.005, 0.6 * random.nextInt(2)));
      }
      assertThat(gaps(withPeaks)).containsExactly(new Point(1.2, 1.2));
    }
  }

  @Test
  void anUnevenGridHasOnlyItsOwnCrossings() {
    List<Point> points = grid(5, 5, index -> index * index / 10 + index / 7);
    assertThat(gaps(points)).isEmpty();
    Point gap = points.remove(7);
    assertThat(gaps(points)).containsExactly(gap);
  }

  @Test
  void scatteredPointsAreNoGrid() {
    Random random = new Random(3);
    for (int count = 5; count < 200; count++) {
      List<Point> points =
          Stream.generate(() -> new Point(random.nextInt(240) / 100.0, random.nextInt(240) / 100.0))
              .distinct()
              .limit(count)
              .toList();
      assertThat(Grid.of(points)).as("%s", points).isEmpty();
    }
  }
}
