package org.safecharge.report.chart;

/** How series differ: by colour, from Okabe and Ito's colour-blind-safe set, and also by shape. */
public enum Style {
  BLUE("#0072b2", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z"),
  ORANGE("#e69f00", "m-3.5-3.5h7v7h-7z"),
  GREEN("#009e73", "m0-5l5 5-5 5-5-5z"),
  VERMILION("#d55e00", "m0-5l4.5 8h-9z"),
  PURPLE("#cc79a7", "m0 5l4.5-8h-9z"),
  SKY("#56b4e9", "m5 0l-8 4.5v-9z"),
  BLACK("#222", "m-5 0l8 4.5v-9z"),
  GREY("#8a94a0", "m-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z");

  private final String colour;
  private final String outline;

  Style(String colour, String outline) {
    this.colour = colour;
    this.outline = outline;
  }

  /** The style for a series, counting from 0. They repeat after eight. */
  public static Style number(int series) {
    return values()[series % values().length];
  }

  String colour() {
    return colour;
  }

  /** A mark with a dark edge, which shows on a map's colours. */
  void outlinedMark(Svg svg, double x, double y) {
    Symbols.outlined(svg, "M" + Svg.pair(x, y) + outline, colour);
  }

  void mark(Svg svg, double x, double y) {
    svg.add(
        "path",
        "d",
        "M" + Svg.pair(x, y) + outline,
        "fill",
        colour,
        "stroke",
        Svg.PAPER,
        "stroke-width",
        0.7);
  }
}
