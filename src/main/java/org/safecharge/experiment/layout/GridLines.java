package org.safecharge.experiment.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One guess at where a grid's columns, or its rows, lie.
 *
 * @param at their coordinates, rising
 * @param slackM how far from a line a point may be and still be on it
 */
record GridLines(List<Double> at, double slackM) {
  /** Of a step. Thirds of a metre, rounded to one decimal, are off by a tenth. */
  private static final double SLACK = 0.12;

  private static final double EXACT_M = 1e-6;

  /** Coordinates that are nearly the same, and how many points have them. */
  private record Cluster(double at, int points) {}

  /** {@code spacingM} is roughly the distance between neighbouring points. */
  static List<GridLines> candidates(double[] coordinates, double spacingM) {
    double[] sorted = coordinates.clone();
    Arrays.sort(sorted);
    Set<GridLines> found = new LinkedHashSet<>();
    for (double blurM : new double[] {EXACT_M, Math.max(EXACT_M, SLACK * spacingM)}) {
      List<Cluster> clusters = clusters(sorted, blurM);
      Cluster fullest = Collections.max(clusters, Comparator.comparingInt(Cluster::points));
      if (clusters.size() == 1) {
        found.add(new GridLines(List.of(fullest.at()), blurM));
        continue;
      }
      int nearlyFull = 2 * fullest.points() / 3 + 1;
      List<GridLines> even = new ArrayList<>();
      for (int least : new int[] {nearlyFull, 2, 1}) {
        List<Double> lines = withAtLeast(clusters, least);
        steps(lines)
            .forEach(stepM -> evenlySpaced(lines, fullest.at(), stepM).ifPresent(even::add));
      }
      found.addAll(even);
      // Lines that fit an even spacing with some left out are a grid with gaps, not an uneven one.
      List<Double> full = withAtLeast(clusters, nearlyFull);
      if (full.size() > 2 && even.stream().noneMatch(lines -> lines.explains(full))) {
        found.add(new GridLines(full, SLACK * gaps(full)[0]));
      }
    }
    return List.copyOf(found);
  }

  /** The line that each coordinate is on, or -1. */
  int[] indexOfEach(double[] coordinates) {
    return Arrays.stream(coordinates).mapToInt(this::indexOf).toArray();
  }

  private int indexOf(double coordinate) {
    int found = Collections.binarySearch(at, coordinate - slackM);
    int next = found >= 0 ? found : -found - 1;
    return next < at.size() && at.get(next) <= coordinate + slackM ? next : -1;
  }

  private boolean explains(List<Double> lines) {
    int[] indexes = lines.stream().mapToInt(this::indexOf).distinct().toArray();
    return indexes.length == lines.size()
        && Arrays.stream(indexes).allMatch(index -> index >= 0)
        && indexes[indexes.length - 1] - indexes[0] < 2 * indexes.length;
  }

  private static List<Cluster> clusters(double[] sorted, double blurM) {
    List<Cluster> clusters = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= sorted.length; end++) {
      if (end == sorted.length || sorted[end] - sorted[end - 1] > blurM) {
        clusters.add(new Cluster(sorted[(start + end) / 2], end - start));
        start = end;
      }
    }
    return clusters;
  }

  private static List<Double> withAtLeast(List<Cluster> clusters, int points) {
    return clusters.stream()
        .filter(cluster -> cluster.points() >= points)
        .map(Cluster::at)
        .toList();
  }

  /** The least and the middle gap, each averaged with those like it, which undoes rounding. */
  private static DoubleStream steps(List<Double> lines) {
    double[] gaps = gaps(lines);
    return gaps.length == 0
        ? DoubleStream.empty()
        : DoubleStream.of(gaps[(gaps.length - 1) / 2], gaps[0])
            .map(
                gap ->
                    Arrays.stream(gaps)
                        .filter(other -> other < 1.4 * gap && gap < 1.4 * other)
                        .average()
                        .orElseThrow());
  }

  private static double[] gaps(List<Double> lines) {
    return IntStream.range(1, lines.size())
        .mapToDouble(i -> lines.get(i) - lines.get(i - 1))
        .sorted()
        .toArray();
  }

  /** Reaches a little past the lines, for rows that were only begun. */
  private static Optional<GridLines> evenlySpaced(
      List<Double> lines, double anchorM, double stepM) {
    double first = Math.rint((lines.get(0) - anchorM) / stepM) - 2;
    double count = Math.rint((lines.get(lines.size() - 1) - anchorM) / stepM) + 3 - first;
    if (count > 4.0 * lines.size() + 4) {
      return Optional.empty();
    }
    List<Double> at =
        IntStream.range(0, (int) count)
            .mapToObj(i -> Math.rint((anchorM + (first + i) * stepM) * 1e9) / 1e9 + 0.0)
            .toList();
    return Optional.of(new GridLines(at, SLACK * stepM));
  }
}
