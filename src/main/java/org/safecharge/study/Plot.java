package org.safecharge.study;

import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.report.chart.Axis;
import org.safecharge.report.chart.Drawing;
import org.safecharge.report.chart.Style;
import org.safecharge.report.chart.XyChart;

/**
 * The results of one sweep. A run is one setting on one layout.
 *
 * @param map what is shown in place of curves, if the recipe drew one
 */
record Plot(
    Sweep sweep,
    int layouts,
    int runs,
    int runsDone,
    List<DataPoint> samples,
    @Nullable Drawing map,
    List<String> refusals) {
  boolean complete() {
    return runsDone == runs;
  }

  String caption() {
    if (map != null) {
      return "Simulated; the first layout.";
    }
    return complete()
        ? "Simulated; " + (layouts == 1 ? "one layout." : "the mean of " + layouts + " layouts.")
        : "Simulated and INCOMPLETE: "
            + runsDone
            + " of "
            + runs
            + " runs, so points may rest on different layouts.";
  }

  String toDrawing() {
    if (map != null) {
      return map.standalone(sweep.title(), List.of(caption()));
    }
    return curves();
  }

  /** As {@link #toDrawing}, for a page that has its own heading and caption. */
  String toInlineSvg() {
    return map != null ? map.svg() : curves();
  }

  private String curves() {
    List<Means.Column> columns = Means.of(samples).columns();
    // The files are often copied elsewhere without their captions.
    String mark = complete() ? " (simulated)" : " (simulated, incomplete)";
    XyChart chart =
        new XyChart(
            sweep.title() + mark,
            Axis.linear(sweep.xLabel() + mark, columns.stream().mapToDouble(Means.Column::x)),
            Axis.linear(
                sweep.yLabel(),
                DoubleStream.concat(
                    DoubleStream.of(0),
                    columns.stream()
                        .flatMap(column -> column.bySeries().values().stream())
                        .mapToDouble(Double::doubleValue))));
    List<String> names = samples.stream().map(DataPoint::series).distinct().toList();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      List<XyChart.Xy> points =
          columns.stream()
              .filter(column -> column.bySeries().containsKey(name))
              .map(column -> new XyChart.Xy(column.x(), column.get(name)))
              .toList();
      chart.line(name, Style.number(i), points).scatter(name, Style.number(i), points);
    }
    return chart.toDrawing().svg();
  }
}
