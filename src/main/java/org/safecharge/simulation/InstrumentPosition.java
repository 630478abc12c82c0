package org.safecharge.simulation;

import org.safecharge.model.Point;

/** Where an instrument was meant to go, which is the place it reports, and where it really is. */
public record InstrumentPosition(Point asked, Point actual) {
  static InstrumentPosition exactly(Point point) {
    return new InstrumentPosition(point, point);
  }
}
