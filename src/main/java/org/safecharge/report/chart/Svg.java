package org.safecharge.report.chart;

import java.math.BigDecimal;

/**
 * Builds one drawing. Every value is escaped here, and it uses no ids, so many can share a page.
 */
final class Svg {
  static final String INK = "#1d2530";
  static final String MUTED = "#5b6675";
  static final String GRID = "#e3e7ec";
  static final String PAPER = "#fff";
  static final double FONT_PX = 12;

  private final StringBuilder body = new StringBuilder();

  /**
   * @param attributes names and values in turn
   */
  void add(String tag, Object... attributes) {
    start(tag, attributes).append("/>");
  }

  void text(double x, double y, String text, Object... attributes) {
    start("text", "x", x, "y", y);
    attributes(attributes).append('>').append(escape(text)).append("</text>");
  }

  /** Centred text with a halo, so that it stays readable over lines and colours. */
  void label(double x, double y, String text, boolean onDark, double fontPx) {
    // The halo is text of its own, since drawing programs that ignore paint-order would put it on
    // top.
    String halo = onDark ? INK : PAPER;
    text(
        x,
        y,
        text,
        "text-anchor",
        "middle",
        "font-size",
        fontPx,
        "fill",
        halo,
        "stroke",
        halo,
        "stroke-width",
        3,
        "stroke-linejoin",
        "round",
        "aria-hidden",
        true);
    text(x, y, text, "text-anchor", "middle", "font-size", fontPx, "fill", onDark ? PAPER : INK);
  }

  /** Adds all of another drawing, moved down. */
  void include(Svg other, double top) {
    start("g", "transform", "translate(" + pair(0, top) + ")")
        .append('>')
        .append(other.body)
        .append("</g>");
  }

  void line(double x1, double y1, double x2, double y2, String colour, double width) {
    add(
        "path",
        "d",
        "M" + pair(x1, y1) + "L" + pair(x2, y2),
        "stroke",
        colour,
        "stroke-width",
        width);
  }

  void image(double x, double y, double width, double height, Png png) {
    add(
        "image",
        "x",
        x,
        "y",
        y,
        "width",
        width,
        "height",
        height,
        "preserveAspectRatio",
        "none",
        // Older drawing programs know only the SVG 1.1 name.
        "xlink:href",
        png.dataUri());
  }

  /** Whatever {@code draw} adds is cut off at this rectangle. */
  void clipped(double x, double y, double width, double height, Runnable draw) {
    start(
            "svg",
            "x",
            x,
            "y",
            y,
            "width",
            width,
            "height",
            height,
            "viewBox",
            pair(x, y) + " " + pair(width, height))
        .append('>');
    draw.run();
    body.append("</svg>");
  }

  /** The drawing, fit both to be saved as a file and to be put inside HTML. */
  String finish(String title, double width, double height) {
    Svg root = new Svg();
    root.start(
            "svg",
            "xmlns",
            "http://www.w3.org/2000/svg",
            "xmlns:xlink",
            "http://www.w3.org/1999/xlink",
            "role",
            "img",
            "width",
            width,
            "height",
            height,
            "viewBox",
            "0 0 " + pair(width, height),
            "font-family",
            "Helvetica, Arial, sans-serif",
            "font-size",
            FONT_PX,
            "fill",
            INK)
        .append("><title>")
        .append(escape(title))
        .append("</title>");
    root.add("rect", "width", width, "height", height, "fill", PAPER);
    return root.body.append(body).append("</svg>").toString();
  }

  static String pair(double x, double y) {
    return number(x) + " " + number(y);
  }

  /** A generous guess: there may be no font on this machine to measure with. */
  static double textWidth(String text) {
    return text.length() * FONT_PX * 0.58;
  }

  static String shortened(String text, int characters) {
    return text.codePointCount(0, text.length()) <= characters
        ? text
        : text.substring(0, text.offsetByCodePoints(0, characters - 1)) + "…";
  }

  private StringBuilder start(String tag, Object... attributes) {
    body.append('<').append(tag);
    return attributes(attributes);
  }

  private StringBuilder attributes(Object... attributes) {
    for (int i = 0; i < attributes.length; i += 2) {
      String value =
          attributes[i + 1] instanceof Double real
              ? number(real)
              : escape(attributes[i + 1].toString());
      body.append(' ').append(attributes[i]).append("=\"").append(value).append('"');
    }
    return body;
  }

  private static String number(double value) {
    return BigDecimal.valueOf(Math.round(value * 100), 2).stripTrailingZeros().toPlainString();
  }

  private static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    text.codePoints()
        .forEach(
            character -> {
              switch (character) {
                case '&' -> escaped.append("&amp;");
                case '<' -> escaped.append("&lt;");
                case '>' -> escaped.append("&gt;");
                case '"' -> escaped.append("&quot;");
                default ->
                    escaped.appendCodePoint(Character.isISOControl(character) ? ' ' : character);
              }
            });
    return escaped.toString();
  }
}
