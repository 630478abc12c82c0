package org.safecharge.report.chart;

import java.util.Locale;
import org.safecharge.model.Point;

/**
 * What a map shows at one place of a sweep.
 *
 * @param value of no meaning where there is no reading
 */
public record MapCell(Point point, Kind kind, double value) {
  /**
   * Only a reading takes its colour from the scale, so that nothing else can look like a low one.
   */
  public enum Kind {
    READING,
    /** The true value is this or less. */
    UNDER_RANGE,
    OVER_RANGE,
    MISSING,
    EXCLUDED
  }

  /** Draws it as a box around a centre, in pixels, with its value if there is room. */
  void draw(Svg svg, ColourScale scale, double x, double y, double width, double height) {
    String fill =
        switch (kind) {
          case READING, UNDER_RANGE -> scale.colour(value);
          case OVER_RANGE -> "#f6c9e4";
          case MISSING -> Svg.PAPER;
          case EXCLUDED -> "#d5d9de";
        };
    String edge = hasValue() ? Svg.PAPER : Svg.MUTED;
    svg.add(
        "rect",
        "x",
        x - width / 2,
        "y",
        y - height / 2,
        "width",
        width,
        "height",
        height,
        "fill",
        fill,
        "stroke",
        edge,
        "stroke-width",
        0.5);

    String text = text();
    if (Svg.textWidth(text) * 0.85 > width || height < Svg.FONT_PX) {
      text = symbol(scale);
    }
    if (!text.isEmpty()) {
      svg.text(
          x,
          y,
          text,
          "dy",
          ".35em",
          "text-anchor",
          "middle",
          "font-size",
          Math.min(10.5, Math.min(width, height)),
          "fill",
          hasValue() ? scale.ink(value) : Svg.INK);
    }
  }

  /** Writes its value with a halo, for where something else has been drawn over its box. */
  void label(Svg svg, double x, double y) {
    if (kind != Kind.EXCLUDED) {
      svg.label(x, y + 4, text(), false);
    }
  }

  void explain(Legend legend, ColourScale scale) {
    String meaning =
        switch (kind) {
          case READING, UNDER_RANGE -> value > scale.limit() ? "over the limit" : "";
          case OVER_RANGE -> "meter out of range";
          case MISSING -> "no reading";
          case EXCLUDED -> "left out on purpose";
        };
    if (!meaning.isEmpty()) {
      legend.add(meaning, (svg, x, y) -> draw(svg, scale, x, y, 14, 14));
    }
  }

  private boolean hasValue() {
    return kind == Kind.READING || kind == Kind.UNDER_RANGE;
  }

  private String text() {
    String digits =
        String.format(
            Locale.ROOT, value >= 9.95 ? "%.0f" : value >= 0.995 ? "%.1f" : "%.2f", value);
    return switch (kind) {
      case READING -> digits;
      case UNDER_RANGE -> "<" + digits;
      case OVER_RANGE -> value > 0 ? ">" + digits : "▲";
      case MISSING -> "?";
      case EXCLUDED -> "×";
    };
  }

  private String symbol(ColourScale scale) {
    return switch (kind) {
      case READING, UNDER_RANGE -> value > scale.limit() ? "!" : "";
      case OVER_RANGE -> "▲";
      case MISSING, EXCLUDED -> text();
    };
  }
}
