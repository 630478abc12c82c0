package org.safecharge.report.chart;

import java.util.List;

/** A group of bars for each category, with one bar from each series. */
public record BarChart(
    String title,
    String categoryTitle,
    List<String> categories,
    Axis valueAxis,
    List<Series> series) {
  /** One value for each category. NaN is marked as missing, so that it does not look like 0 */
  public record Series(String name, Style style, List<Double> values) {}

  private static final double GROUP_WIDTH = 0.76;

  public Drawing toDrawing() {
    ChartData data = new ChartData("series", categoryTitle, valueAxis.title());
    Svg svg = new Svg();
    Legend legend = new Legend();
    Frame frame =
        Frame.of(new Axis(categoryTitle, 0, Math.max(1, categories.size()), false), valueAxis, 200);
    frame.drawAllButXTicks(svg);
    drawCategories(svg, frame);

    double barWidth = GROUP_WIDTH / series.size();
    for (int i = 0; i < series.size(); i++) {
      Series one = series.get(i);
      int index = i;
      legend.add(one.name(), (key, x, y) -> drawBar(key, index, x - 6, y - 6, 12, 12));
      for (int category = 0; category < categories.size(); category++) {
        double from = category + (1 - GROUP_WIDTH) / 2 + i * barWidth;
        double value = one.values().get(category);
        data.add(one.name(), categories.get(category), value);
        if (Double.isNaN(value)) {
          drawMissing(svg, frame.x(from + barWidth / 2), frame.bottom() - 10);
          legend.add("no value", BarChart::drawMissing);
        } else {
          double base = heightOf(frame, 0);
          double tip = heightOf(frame, value);
          drawBar(
              svg,
              i,
              frame.x(from),
              Math.min(base, tip),
              0.94 * (frame.x(barWidth) - frame.left()),
              Math.abs(base - tip));
        }
      }
    }
    return new Drawing(title, svg, legend.draw(svg, frame.below()), data);
  }

  /** Every second series is striped, so that neighbours differ in grey too. */
  private void drawBar(Svg svg, int index, double left, double top, double width, double height) {
    svg.add(
        "rect",
        "x",
        left,
        "y",
        top,
        "width",
        width,
        "height",
        height,
        "fill",
        series.get(index).style().colour());
    if (index % 2 == 1) {
      Symbols.stripes(svg, left, top, width, height, Svg.PAPER, index % 4 == 1);
    }
  }

  private double heightOf(Frame frame, double value) {
    return frame.y(Math.max(valueAxis.min(), Math.min(valueAxis.max(), value)));
  }

  /** Names every category when they fit, and evenly spaced ones otherwise. */
  private void drawCategories(Svg svg, Frame frame) {
    List<String> labels = categories.stream().map(category -> Svg.shortened(category, 12)).toList();
    double widest = labels.stream().mapToDouble(Svg::textWidth).max().orElse(0) + 4;
    int stride = Math.max(1, (int) Math.ceil(widest * labels.size() / frame.width()));
    for (int i = 0; i < labels.size(); i += stride) {
      frame.drawXLabel(svg, i + 0.5, labels.get(i));
    }
  }

  private static void drawMissing(Svg svg, double x, double y) {
    svg.text(x, y + 4, "?", "text-anchor", "middle", "font-weight", "bold");
  }
}
