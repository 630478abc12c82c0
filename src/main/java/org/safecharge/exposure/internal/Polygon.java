package org.safecharge.exposure.internal;

import java.util.Arrays;

/** A convex polygon. Its methods stay right when rounding has left it a sliver or barely convex. */
final class Polygon {
  private final double[] xy;

  private Polygon(double[] xy) {
    this.xy = xy;
  }

  static Polygon box(double minX, double maxX, double minY, double maxY) {
    return new Polygon(new double[] {minX, minY, maxX, minY, maxX, maxY, minX, maxY});
  }

  /** The points where {@code normalX · x + normalY · y = offset}. */
  record Line(double normalX, double normalY, double offset) {}

  record Xy(double x, double y) {}

  boolean isEmpty() {
    return xy.length == 0;
  }

  /** The part behind the line (side 1) or in front of it (side -1), the line included. */
  Polygon clip(Line line, int side) {
    double[] kept = new double[2 * xy.length];
    int size = 0;
    for (int from = xy.length - 2, to = 0; to < xy.length; from = to, to += 2) {
      double before = side * (line.normalX * xy[from] + line.normalY * xy[from + 1] - line.offset);
      double after = side * (line.normalX * xy[to] + line.normalY * xy[to + 1] - line.offset);
      if ((before < 0 && after > 0) || (before > 0 && after < 0)) {
        double part = before / (before - after);
        kept[size++] = xy[from] + part * (xy[to] - xy[from]);
        kept[size++] = xy[from + 1] + part * (xy[to + 1] - xy[from + 1]);
      }
      if (after <= 0) {
        kept[size++] = xy[to];
        kept[size++] = xy[to + 1];
      }
    }
    return new Polygon(Arrays.copyOf(kept, size));
  }

  /** The line that halves the longer side of the bounding box. */
  Line bisector() {
    double minX = lowest(1, 0);
    double maxX = -lowest(-1, 0);
    double minY = lowest(0, 1);
    double maxY = -lowest(0, -1);
    return maxX - minX >= maxY - minY
        ? new Line(1, 0, (minX + maxX) / 2)
        : new Line(0, 1, (minY + maxY) / 2);
  }

  /** How far the polygon's rearmost point lies in a direction. */
  double lowest(double directionX, double directionY) {
    double lowest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < xy.length; i += 2) {
      double along = directionX * xy[i] + directionY * xy[i + 1];
      lowest = along < lowest ? along : lowest;
    }
    return lowest;
  }

  Xy middle() {
    double x = 0;
    double y = 0;
    for (int i = 0; i < xy.length; i += 2) {
      x += xy[i];
      y += xy[i + 1];
    }
    return new Xy(2 * x / xy.length, 2 * y / xy.length);
  }

  double farthestM(double x, double y) {
    double maxSquared = 0;
    for (int i = 0; i < xy.length; i += 2) {
      double squared = (xy[i] - x) * (xy[i] - x) + (xy[i + 1] - y) * (xy[i + 1] - y);
      maxSquared = squared > maxSquared ? squared : maxSquared;
    }
    return Math.sqrt(maxSquared);
  }

  /** The polygon's nearest point to this one. */
  Xy nearest(double x, double y) {
    double minSquared = Double.POSITIVE_INFINITY;
    double nearX = x;
    double nearY = y;
    // Counting crossings, unlike asking each edge for its side, is not misled by a tiny edge.
    boolean inside = false;
    for (int from = xy.length - 2, to = 0; to < xy.length; from = to, to += 2) {
      double edgeX = xy[to] - xy[from];
      double edgeY = xy[to + 1] - xy[from + 1];
      double dx = x - xy[from];
      double dy = y - xy[from + 1];
      if ((xy[from + 1] > y) != (xy[to + 1] > y) && dx < edgeX * (dy / edgeY)) {
        inside = !inside;
      }
      double along = dx * edgeX + dy * edgeY;
      double length = edgeX * edgeX + edgeY * edgeY;
      double part = along <= 0 ? 0 : along >= length ? 1 : along / length;
      double gapX = dx - part * edgeX;
      double gapY = dy - part * edgeY;
      double squared = gapX * gapX + gapY * gapY;
      if (squared < minSquared) {
        minSquared = squared;
        nearX = xy[from] + part * edgeX;
        nearY = xy[from + 1] + part * edgeY;
      }
    }
    return new Xy(inside ? x : nearX, inside ? y : nearY);
  }
}
