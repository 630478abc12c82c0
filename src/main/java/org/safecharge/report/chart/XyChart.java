package org.safecharge.report.chart;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Lines and scattered points over two axes. Series of one name share an entry in the legend, and
 * those with an empty name have none.
 */
public final class XyChart {
  /** A pair of values. One that its axis cannot place, such as NaN, leaves a gap in a line. */
  public record Xy(double x, double y) {}

  private static final String SOLID = "none";
  private static final List<String> DASHES =
      List.of("5 3", "1.5 2.5", "10 3", "8 3 1.5 3", "3 6", "8 3 1.5 3 1.5 3");

  private final String title;
  private final Frame frame;
  private final Svg svg = new Svg();
  private final Legend legend = new Legend();
  private final ChartData data;
  private final Map<String, String> dashesByName = new HashMap<>();

  /** The title says what the chart shows to those who cannot see it */
  public XyChart(String title, Axis xAxis, Axis yAxis) {
    this.title = title;
    frame = Frame.of(xAxis, yAxis, 230);
    frame.drawAxes(svg);
    data = new ChartData("series", "drawn as", xAxis.title(), yAxis.title());
  }

  public XyChart scatter(String name, Style style, List<Xy> points) {
    for (Xy point : points) {
      data.add(name, "mark", point.x(), point.y());
      if (frame.xAxis().shows(point.x()) && frame.yAxis().shows(point.y())) {
        style.mark(svg, frame.x(point.x()), frame.y(point.y()));
      }
    }
    return explain(name, style::mark);
  }

  public XyChart line(String name, Style style, List<Xy> points) {
    return stroke(name, style, points, dashesFor(name, false));
  }

  public XyChart dashedLine(String name, Style style, List<Xy> points) {
    return stroke(name, style, points, dashesFor(name, true));
  }

  /** A dashed line across the chart, for a limit or a target. */
  public XyChart level(String name, double y) {
    return dashedLine(
        name, Style.BLACK, List.of(new Xy(frame.xAxis().min(), y), new Xy(frame.xAxis().max(), y)));
  }

  /** Ends the chart; call it once. */
  public Drawing toDrawing() {
    return new Drawing(title, svg, legend.draw(svg, frame.below()), data);
  }

  /** Each named line gets a pattern of its own, so that the legend works without colour. */
  private String dashesFor(String name, boolean dashed) {
    if (name.isEmpty()) {
      return dashed ? DASHES.get(0) : SOLID;
    }
    if (!dashesByName.containsKey(name)) {
      long taken = dashesByName.values().stream().filter(dashes -> !dashes.equals(SOLID)).count();
      dashesByName.put(
          name,
          dashed || dashesByName.containsValue(SOLID)
              ? DASHES.get((int) (taken % DASHES.size()))
              : SOLID);
    }
    return dashesByName.getOrDefault(name, SOLID);
  }

  private XyChart stroke(String name, Style style, List<Xy> points, String dashes) {
    StringBuilder path = new StringBuilder();
    boolean penDown = false;
    for (Xy point : points) {
      data.add(name, "line", point.x(), point.y());
      double x = frame.x(point.x());
      double y = frame.y(point.y());
      boolean placed = Double.isFinite(x) && Double.isFinite(y);
      if (placed) {
        path.append(penDown ? 'L' : 'M').append(Svg.pair(x, y));
      }
      penDown = placed;
    }
    frame.clip(svg, () -> path(svg, path.toString(), style, dashes));
    return explain(
        name, (key, x, y) -> path(key, "M" + Svg.pair(x - 10, y) + "h21", style, dashes));
  }

  private static void path(Svg svg, String path, Style style, String dashes) {
    svg.add(
        "path",
        "d",
        path,
        "fill",
        "none",
        "stroke",
        style.colour(),
        "stroke-width",
        1.6,
        "stroke-dasharray",
        dashes);
  }

  private XyChart explain(String name, Legend.Key key) {
    if (!name.isEmpty()) {
      legend.combine(name, key);
    }
    return this;
  }
}
