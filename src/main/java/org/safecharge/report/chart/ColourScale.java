package org.safecharge.report.chart;

import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.safecharge.model.Numbers;

/**
 * Colours for values from 0 to a limit, and one apart for all over it. They follow the viridis map
 * of Smith and van der Walt, which grows steadily lighter and so reads without colour vision.
 *
 * @param title with its unit
 * @param isLimit false when {@code limit} is only where the scale ends, and nothing counts as over
 *     it
 */
public record ColourScale(String title, double limit, boolean isLimit) {
  static final double HEIGHT = 52;
  static final String OVER = "#d7191c";

  private static final int[] STOPS = {
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
  };
  private static final int SHADES = 96;
  private static final int[] PALETTE =
      IntStream.concat(
              IntStream.range(0, SHADES).map(ColourScale::blend),
              IntStream.of(Integer.decode(OVER), 0xffffff))
          .toArray();

  public ColourScale {
    if (!(limit > 0)) {
      throw new IllegalArgumentException("no colour scale can end at " + limit);
    }
  }

  public ColourScale(String title, double limit) {
    this(title, limit, true);
  }

  /** As {@code #rrggbb}. */
  public String colour(double value) {
    return String.format("#%06x", PALETTE[shade(value)]);
  }

  /** The scale alone. A map draws its own. */
  public String toDrawing() {
    Svg svg = new Svg();
    draw(svg, 0);
    return svg.finish(title, Frame.DRAWING_WIDTH, HEIGHT);
  }

  /** A colour for text that stands on this value's colour. */
  String ink(double value) {
    return value > 0.55 * limit && value <= limit ? "#000" : Svg.PAPER;
  }

  /**
   * Values by column and row. Those over the limit are striped, since some readers cannot
   * distinguish red.
   */
  Png paint(int width, int height, ToDoubleBiFunction<Integer, Integer> values) {
    return new Png(
        width,
        height,
        PALETTE,
        (column, row) -> {
          int shade = shade(values.applyAsDouble(column, row));
          return shade == SHADES && (column + row) % 5 == 0 ? SHADES + 1 : shade;
        });
  }

  void draw(Svg svg, double top) {
    double left = 50;
    double width = 310;
    double barTop = top + 18;
    svg.text(left, top + 12, title);
    svg.image(
        left,
        barTop,
        width,
        12,
        paint(SHADES, 1, (column, row) -> limit * (column + 0.5) / SHADES));

    for (double tick : new Axis(title, 0, limit, false).ticks()) {
      double x = left + width * tick / limit;
      svg.line(x, barTop + 12, x, barTop + 16, Svg.MUTED, 1);
      svg.text(x, barTop + 28, Axis.label(tick), "text-anchor", "middle", "fill", Svg.MUTED);
    }
    if (!isLimit) {
      return;
    }
    svg.image(
        left + width, barTop, 50, 12, paint(33, 8, (column, row) -> Double.POSITIVE_INFINITY));
    svg.line(left + width, barTop - 3, left + width, barTop + 15, Svg.INK, 2);
    svg.text(
        left + width,
        top + 12,
        "limit " + Numbers.brief(limit),
        "text-anchor",
        "middle",
        "font-weight",
        "bold");
    svg.text(left + width + 50, barTop + 28, "over", "text-anchor", "end", "fill", Svg.MUTED);
  }

  private int shade(double value) {
    return value <= limit || !isLimit
        ? Math.max(0, Math.min(SHADES - 1, (int) (SHADES * value / limit)))
        : SHADES;
  }

  private static int blend(int shade) {
    double place = shade * (STOPS.length - 1.0) / (SHADES - 1);
    int stop = Math.min(STOPS.length - 2, (int) place);
    int rgb = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int from = (STOPS[stop] >> shift) & 0xff;
      int to = (STOPS[stop + 1] >> shift) & 0xff;
      rgb |= (int) Math.round(from + (place - stop) * (to - from)) << shift;
    }
    return rgb;
  }
}
