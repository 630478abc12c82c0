package org.safecharge.hardware;

import org.safecharge.model.Point;

/** Where a positioner holds its probe: a place on the floor plan, and a height above the floor. */
public record Position(Point point, double heightM) {
  public double distanceTo(Position other) {
    return Math.hypot(point.distanceTo(other.point), heightM - other.heightM);
  }
}
