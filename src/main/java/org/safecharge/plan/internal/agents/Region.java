package org.safecharge.plan.internal.agents;

import org.safecharge.model.Point;

/**
 * A part of the plane whose agents elect a head.
 *
 * @param policy which way of cutting the plane it belongs to, where several are used at once
 */
public record Region(int policy, long column, long row) {
  /** The square of this side, counted from the origin, that holds a point. */
  public static Region square(Point point, double sideM) {
    return new Region(
        0, (long) Math.floor(point.x() / sideM), (long) Math.floor(point.y() / sideM));
  }
}
