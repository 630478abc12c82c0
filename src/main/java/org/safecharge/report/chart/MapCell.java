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

  /** Draws its box around a centre, in pixels. One over the limit is striped, to show in grey. */
  void drawBox(Svg svg, ColourScale scale, double x, double y, double width, double height) {
    String fill =
        switch (kind) {
          case READING, UNDER_RANGE -> scale.colour(value);
          case OVER_RANGE -> "#f6c9e4";
          case MISSING -> Svg.PAPER;
          case EXCLUDED -> "#d5d9de";
        };
    String edge = hasValue() ? Svg.PAPER : Svg.MUTED;
    double left = x - width / 2;
    double top = y - height / 2;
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
        fill,
        "stroke",
        edge,
        "stroke-width",
        0.5);
    if (isOver(scale)) {
      Symbols.stripes(svg, left, top, width, height, Svg.PAPER, true);
    }
  }

  /** Its value, or a sign for it where a box of this size has no room. */
  String textFor(ColourScale scale, double width, double height) {
    String text = text();
    return Svg.textWidth(text) * 0.85 > width || height < Svg.FONT_PX ? symbol(scale) : text;
  }

  void drawText(
      Svg svg, ColourScale scale, double x, double y, double width, double height, boolean halo) {
    String text = textFor(scale, width, height);
    if (text.isEmpty()) {
      return;
    }
    double fontPx = Math.min(10.5, Math.min(width, height));
    double baseline = y + 0.35 * fontPx;
    if ((halo || isOver(scale)) && text.length() > 1) {
      // A halo is not enough against stripes, hatching or the rim of a keep-out disc.
      double plate = Svg.textWidth(text) * fontPx / Svg.FONT_PX + 4;
      svg.add(
          "rect",
          "x",
          x - plate / 2,
          "y",
          y - 6,
          "width",
          plate,
          "height",
          12,
          "rx",
          2,
          "fill",
          Svg.PAPER);
      svg.text(x, baseline, text, "text-anchor", "middle", "font-size", fontPx);
    } else if (halo || isOver(scale)) {
      svg.label(x, baseline, text, false, fontPx);
    } else {
      svg.text(
          x,
          baseline,
          text,
          "text-anchor",
          "middle",
          "font-size",
          fontPx,
          "fill",
          hasValue() ? scale.ink(value) : Svg.INK);
    }
  }

  /** As a table of readings has it, so that a bound or a hole is not taken for a value. */
  Object tableCell() {
    return switch (kind) {
      case READING -> value;
      case UNDER_RANGE -> "<" + value;
      case OVER_RANGE -> value > 0 ? ">" + value : "over";
      case MISSING -> "";
      case EXCLUDED -> "excluded";
    };
  }

  private boolean isOver(ColourScale scale) {
    return hasValue() && scale.isLimit() && value > scale.limit();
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
      legend.add(
          meaning,
          (svg, x, y) -> {
            drawBox(svg, scale, x, y, 14, 14);
            if (!hasValue()) {
              svg.text(x, y + 4, symbol(scale), "text-anchor", "middle", "font-size", 10.5);
            }
          });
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
