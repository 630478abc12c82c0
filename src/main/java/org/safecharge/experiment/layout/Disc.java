package org.safecharge.experiment.layout;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.model.Point;

/** A round obstacle on the floor plan. Its rim is outside it. */
record Disc(Point centre, double radiusM) {
  /** So that rounding cannot put a point on the rim inside. */
  private static final double TOLERANCE_M = 1e-6;

  private static final int CORNERS = 16;
  private static final double CORNER_MARGIN_M = 0.002;

  boolean contains(Point point) {
    return centre.distanceTo(point) < radiusM - TOLERANCE_M;
  }

  boolean blocks(Point from, Point to) {
    double dx = to.x() - from.x();
    double dy = to.y() - from.y();
    double lengthSquared = dx * dx + dy * dy;
    double along =
        lengthSquared == 0
            ? 0
            : ((centre.x() - from.x()) * dx + (centre.y() - from.y()) * dy) / lengthSquared;
    double share = Math.max(0, Math.min(1, along));
    return contains(new Point(from.x() + share * dx, from.y() + share * dy));
  }

  /** Of a polygon whose sides just clear the disc. */
  Stream<Point> corners() {
    double cornerM = (radiusM + CORNER_MARGIN_M) / Math.cos(Math.PI / CORNERS);
    return IntStream.range(0, CORNERS)
        .mapToObj(i -> centre.moved(cornerM, 360.0 * (i + 0.5) / CORNERS));
  }
}
