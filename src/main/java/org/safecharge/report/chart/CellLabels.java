package org.safecharge.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Writes the numbers in a map's cells. They go on top of everything else, and step aside from a
 * marker where the cell has room, so that both can be seen.
 */
final class CellLabels {
  private static final double HALF_TEXT_HEIGHT_PX = 5;

  private record Label(
      MapCell cell, ColourScale scale, double x, double y, double width, double height) {}

  private record Disc(double x, double y, double radius) {
    boolean touches(double textX, double textY, double halfWidth) {
      return Math.hypot(
              Math.max(0, Math.abs(x - textX) - halfWidth),
              Math.max(0, Math.abs(y - textY) - HALF_TEXT_HEIGHT_PX))
          < radius;
    }
  }

  private final List<Label> labels = new ArrayList<>();
  private final List<Disc> markers = new ArrayList<>();
  private final List<Disc> backgrounds = new ArrayList<>();

  /** All in pixels, around the cell's centre. */
  void add(MapCell cell, ColourScale scale, double x, double y, double width, double height) {
    labels.add(new Label(cell, scale, x, y, width, height));
  }

  /** Notes a marker, which a number should not cover. */
  void avoid(double x, double y, double radius) {
    markers.add(new Disc(x, y, radius));
  }

  /** Notes an area with lines in it, where a number needs a halo. */
  void outlineWithin(double x, double y, double radius) {
    backgrounds.add(new Disc(x, y, radius));
  }

  /** Notes a ring. One that is centred on a cell goes round its number, and crosses none. */
  void ring(double x, double y, double radius) {
    if (labels.stream().noneMatch(label -> Math.hypot(label.x - x, label.y - y) < 1)) {
      outlineWithin(x, y, radius);
    }
  }

  void draw(Svg svg) {
    for (Label label : labels) {
      double halfWidth =
          Svg.textWidth(label.cell.textFor(label.scale, label.width, label.height)) / 2;
      double room = Math.max(0, label.height / 2 - HALF_TEXT_HEIGHT_PX);
      double y =
          DoubleStream.of(0, -10, 10, -15, 15, -20, 20)
              .filter(shift -> Math.abs(shift) <= room)
              .map(shift -> label.y + shift)
              .filter(shifted -> !touchesAny(markers, label.x, shifted, halfWidth))
              .findFirst()
              .orElse(label.y);
      boolean halo =
          touchesAny(markers, label.x, y, halfWidth)
              || touchesAny(backgrounds, label.x, y, halfWidth);
      label.cell.drawText(svg, label.scale, label.x, y, label.width, label.height, halo);
    }
  }

  private static boolean touchesAny(List<Disc> discs, double x, double y, double halfWidth) {
    return discs.stream().anyMatch(disc -> disc.touches(x, y, halfWidth));
  }
}
