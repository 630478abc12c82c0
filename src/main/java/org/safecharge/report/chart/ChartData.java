package org.safecharge.report.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The numbers in a chart, as a table with one row for each thing drawn. */
public final class ChartData {
  private final List<String> columns;
  // Rows are made on demand, since a map's field has thousands and a report has many maps.
  private final List<Supplier<Stream<List<Object>>>> parts = new ArrayList<>();

  ChartData(String... columns) {
    this.columns = new ArrayList<>(List.of(columns));
  }

  public List<String> columns() {
    return List.copyOf(columns);
  }

  /** A cell is a number or text. A bound is text, such as {@code >110}. */
  public Stream<List<Object>> rows() {
    return parts.stream().flatMap(Supplier::get);
  }

  /** NaN stands for no value, and becomes an empty cell. */
  void add(Object... cells) {
    List<Object> row =
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double value && value.isNaN() ? "" : cell)
            .toList();
    addAll(() -> Stream.of(row));
  }

  void addAll(Supplier<Stream<List<Object>>> rows) {
    parts.add(rows);
  }

  void renameLastColumn(String title) {
    columns.set(columns.size() - 1, title);
  }
}
