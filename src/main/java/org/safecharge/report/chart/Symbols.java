package org.safecharge.report.chart;

/** The shapes on a floor map and in its legend, in pixels. */
final class Symbols {
  private static final double HATCH_SPACING_PX = 6;
  private static final double STRIPE_SPACING_PX = 6;
  private static final double MAX_HATCH_REACH_PX = 2000;
  private static final double DIAGONAL = Math.sqrt(0.5);

  private Symbols() {}

  static void sector(
      Svg svg,
      double x,
      double y,
      double radius,
      double headingDeg,
      double widthDeg,
      double opacity) {
    // Two arcs, because one cannot make a full circle.
    String arc = "A" + Svg.pair(radius, radius) + " 0 0 0 ";
    String rim =
        towards(x, y, radius, headingDeg - widthDeg / 2)
            + arc
            + towards(x, y, radius, headingDeg)
            + arc
            + towards(x, y, radius, headingDeg + widthDeg / 2);
    String colour = Style.BLUE.colour();
    svg.add(
        "path",
        "d",
        "M" + (widthDeg < 360 ? Svg.pair(x, y) + "L" : "") + rim + "z",
        "fill",
        colour,
        "fill-opacity",
        opacity,
        "stroke",
        colour,
        "stroke-opacity",
        0.45,
        "stroke-width",
        0.8);
  }

  /**
   * An opaque, cross-hatched disc. The lines lie on one lattice for the whole drawing, so that they
   * run on where discs overlap.
   */
  static void keepOut(Svg svg, double x, double y, double radius) {
    svg.add("circle", "cx", x, "cy", y, "r", radius, "fill", Svg.PAPER);
    StringBuilder lines = new StringBuilder();
    // A disc far larger than the drawing would otherwise take millions of lines.
    double reach = Math.min(radius, MAX_HATCH_REACH_PX);
    for (int slope : new int[] {1, -1}) {
      double centre = (x + slope * y) * DIAGONAL;
      for (long line = (long) Math.ceil((centre - reach) / HATCH_SPACING_PX);
          line * HATCH_SPACING_PX < centre + reach;
          line++) {
        double offset = line * HATCH_SPACING_PX - centre;
        double half = Math.sqrt(Math.max(0, radius * radius - offset * offset));
        lines
            .append('M')
            .append(
                Svg.pair(x + (offset - half) * DIAGONAL, y + slope * (offset + half) * DIAGONAL))
            .append('l')
            .append(Svg.pair(2 * half * DIAGONAL, -2 * slope * half * DIAGONAL));
      }
    }
    svg.add("path", "d", lines, "stroke", Svg.MUTED, "stroke-width", 0.6);
    circle(svg, x, y, radius, Svg.INK, "stroke-width", 1);
  }

  /** Diagonal lines across a box, which tell it from others where there is no colour. */
  static void stripes(
      Svg svg,
      double left,
      double top,
      double width,
      double height,
      String colour,
      boolean rising) {
    StringBuilder lines = new StringBuilder();
    for (double along = STRIPE_SPACING_PX / 2; along < width + height; along += STRIPE_SPACING_PX) {
      double from = Math.max(0, along - height);
      double to = Math.min(along, width);
      lines
          .append('M')
          .append(Svg.pair(left + from, top + (rising ? along - from : height - along + from)))
          .append('l')
          .append(Svg.pair(to - from, rising ? from - to : to - from));
    }
    svg.add("path", "d", lines, "stroke", colour, "stroke-width", 1);
  }

  static void charger(
      Svg svg, double x, double y, boolean directed, double headingDeg, String fill) {
    String dart =
        "M"
            + towards(x, y, 10, headingDeg)
            + "L"
            + towards(x, y, 7, headingDeg + 130)
            + "L"
            + towards(x, y, 2, headingDeg + 180)
            + "L"
            + towards(x, y, 7, headingDeg - 130)
            + "z";
    outlined(
        svg, directed ? dart : "M" + Svg.pair(x - 5, y) + "a5 5 0 1 0 10 0a5 5 0 1 0-10 0z", fill);
  }

  static void outlined(Svg svg, String path, String fill) {
    svg.add("path", "d", path, "fill", fill, "stroke", Svg.INK, "stroke-linejoin", "round");
  }

  static void ring(Svg svg, double x, double y, double radius) {
    circle(svg, x, y, radius, Svg.PAPER, "stroke-width", 4.5);
    circle(svg, x, y, radius, "#000", "stroke-width", 2);
  }

  private static String towards(double x, double y, double radius, double bearingDeg) {
    return Svg.pair(
        x + radius * Math.cos(Math.toRadians(bearingDeg)),
        y - radius * Math.sin(Math.toRadians(bearingDeg)));
  }

  private static void circle(
      Svg svg, double x, double y, double radius, String colour, String attribute, Object value) {
    svg.add(
        "circle", "cx", x, "cy", y, "r", radius, "fill", "none", "stroke", colour, attribute,
        value);
  }
}
