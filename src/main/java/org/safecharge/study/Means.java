package org.safecharge.study;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * The plotted points: at each x, every series' mean over the layouts. Whatever cannot be worked out
 * is NaN.
 */
record Means(List<Column> columns) {
  record Column(double x, Map<String, Double> bySeries) {
    double get(String series) {
      return bySeries.getOrDefault(series, Double.NaN);
    }
  }

  static Means of(List<DataPoint> samples) {
    Map<Double, Map<String, Double>> byX =
        samples.stream()
            .collect(
                Collectors.groupingBy(
                    DataPoint::x,
                    TreeMap::new,
                    Collectors.groupingBy(
                        DataPoint::series, Collectors.averagingDouble(DataPoint::value))));
    return new Means(
        byX.entrySet().stream()
            .map(entry -> new Column(entry.getKey(), entry.getValue()))
            .toList());
  }

  Means at(double x) {
    return between(x, x);
  }

  Means between(double minX, double maxX) {
    return new Means(
        columns.stream().filter(column -> column.x >= minX && column.x <= maxX).toList());
  }

  double mean(String series) {
    return columns.stream()
        .mapToDouble(column -> column.get(series))
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  double meanShare(String series, String of) {
    return shares(series, of).average().orElse(Double.NaN);
  }

  double meanGain(String series, String over) {
    return meanShare(series, over) - 1;
  }

  double maxGain(String series, String over) {
    return shares(series, over).max().orElse(Double.NaN) - 1;
  }

  double minGain(String series, String over) {
    return shares(series, over).min().orElse(Double.NaN) - 1;
  }

  double meanShortfall(String series, String under) {
    return -meanGain(series, under);
  }

  double maxShortfall(String series, String under) {
    return -minGain(series, under);
  }

  /** The first x from which on the series is all of the other, to a thousandth. */
  double meets(String series, String other) {
    double from = Double.NaN;
    for (int i = columns.size() - 1;
        i >= 0 && columns.get(i).get(series) >= 0.999 * columns.get(i).get(other);
        i--) {
      from = columns.get(i).x;
    }
    return from;
  }

  private DoubleStream shares(String series, String of) {
    return columns.stream()
        .mapToDouble(column -> column.get(series) / column.get(of))
        .filter(Double::isFinite);
  }
}
