package org.safecharge.plan.internal.scp;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Point;

/**
 * A convex polygon, counter-clockwise and perhaps empty, that holds an expanded area. Immutable.
 */
final class ConvexPolygon {
  private final double[] xs;
  private final double[] ys;
  private final int size;
  private @Nullable Point centroid;

  private ConvexPolygon(double[] xs, double[] ys, int size) {
    this.xs = xs;
    this.ys = ys;
    this.size = size;
  }

  static ConvexPolygon square(Point centre, double halfSideM) {
    double left = centre.x() - halfSideM;
    double right = centre.x() + halfSideM;
    double low = centre.y() - halfSideM;
    double high = centre.y() + halfSideM;
    return new ConvexPolygon(
        new double[] {left, right, right, left}, new double[] {low, low, high, high}, 4);
  }

  /** The longer side of its bounding box. */
  double spanM() {
    return Math.max(extent(xs), extent(ys));
  }

  List<ConvexPolygon> halves() {
    double acrossX = extent(xs) >= extent(ys) ? 1 : 0;
    double acrossY = 1 - acrossX;
    return List.of(cut(centroid(), acrossX, acrossY, 0), cut(centroid(), -acrossX, -acrossY, 0));
  }

  private double extent(double[] coordinates) {
    double low = coordinates[0];
    double high = low;
    for (int i = 1; i < size; i++) {
      low = Math.min(low, coordinates[i]);
      high = Math.max(high, coordinates[i]);
    }
    return high - low;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** The part where the offset from {@code origin}, dotted with the normal, is at most this. */
  ConvexPolygon cut(Point origin, double normalX, double normalY, double maxOffset) {
    if (size == 0 || -lowest(origin, -normalX, -normalY) <= maxOffset) {
      return this;
    }
    double[] keptX = new double[2 * size];
    double[] keptY = new double[2 * size];
    int kept = 0;
    for (int from = size - 1, to = 0; to < size; from = to++) {
      double before = height(from, origin, normalX, normalY) - maxOffset;
      double after = height(to, origin, normalX, normalY) - maxOffset;
      if ((before > 0) != (after > 0)) {
        double part = before / (before - after);
        keptX[kept] = xs[from] + part * (xs[to] - xs[from]);
        keptY[kept++] = ys[from] + part * (ys[to] - ys[from]);
      }
      if (after <= 0) {
        keptX[kept] = xs[to];
        keptY[kept++] = ys[to];
      }
    }
    return new ConvexPolygon(keptX, keptY, kept);
  }

  /** Cuts along the disc's tangents until no corner is far outside it. */
  ConvexPolygon around(Point centre, double radiusM) {
    ConvexPolygon outline = this;
    for (int cuts = 0; cuts < 12 && !outline.isEmpty(); cuts++) {
      Point corner = outline.farthestFrom(centre);
      double distanceM = centre.distanceTo(corner);
      if (distanceM <= 1.05 * radiusM) {
        break;
      }
      outline = outline.cutTowards(centre, corner, radiusM);
    }
    return outline;
  }

  /** Cuts along the disc's tangent that faces a point outside it. */
  ConvexPolygon cutTowards(Point centre, Point outside, double radiusM) {
    double distanceM = centre.distanceTo(outside);
    return cut(
        centre,
        (outside.x() - centre.x()) / distanceM,
        (outside.y() - centre.y()) / distanceM,
        radiusM);
  }

  /** The least of the offsets from {@code origin}, dotted with a direction. */
  double lowest(Point origin, double directionX, double directionY) {
    double lowest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      double height = height(i, origin, directionX, directionY);
      lowest = height < lowest ? height : lowest;
    }
    return lowest;
  }

  Point farthestFrom(Point point) {
    int farthest = 0;
    double maxSquared = -1;
    for (int i = 0; i < size; i++) {
      double squared = height(i, point, xs[i] - point.x(), ys[i] - point.y());
      if (squared > maxSquared) {
        maxSquared = squared;
        farthest = i;
      }
    }
    return new Point(xs[farthest], ys[farthest]);
  }

  /** Never more than the distance to the polygon: the gap along the line to its centroid. */
  double nearestM(Point point) {
    Point middle = centroid();
    double distanceM = point.distanceTo(middle);
    return distanceM == 0
        ? 0
        : Math.max(0, lowest(point, middle.x() - point.x(), middle.y() - point.y()) / distanceM);
  }

  /** The centre of gravity, or the mean corner where there is no area to speak of. */
  Point centroid() {
    if (centroid == null) {
      centroid = findCentroid();
    }
    return centroid;
  }

  private Point findCentroid() {
    double area = 0;
    double momentX = 0;
    double momentY = 0;
    double meanX = 0;
    double meanY = 0;
    for (int i = 1; i < size; i++) {
      double x = xs[i] - xs[0];
      double y = ys[i] - ys[0];
      double lastX = xs[i - 1] - xs[0];
      double lastY = ys[i - 1] - ys[0];
      double triangle = Math.abs(lastX * y - lastY * x);
      area += triangle;
      momentX += triangle * (x + lastX) / 3;
      momentY += triangle * (y + lastY) / 3;
      meanX += x / size;
      meanY += y / size;
    }
    return area > 0
        ? new Point(xs[0] + momentX / area, ys[0] + momentY / area)
        : new Point(xs[0] + meanX, ys[0] + meanY);
  }

  private double height(int corner, Point origin, double directionX, double directionY) {
    return (xs[corner] - origin.x()) * directionX + (ys[corner] - origin.y()) * directionY;
  }
}
