package org.safecharge.simulation;

import org.safecharge.model.Point;

/** Where an instrument was meant to go, which is the place it reports, and where it really is. */
record Placement(Point asked, Point actual) {
  static Placement exactly(Point point) {
    return new Placement(point, point);
  }
}
