package org.safecharge.simulation;

import org.safecharge.model.Point;

/**
 * Where an instrument was meant to go, which is the place it reports, and where it really is.
 *
 * @param riseM how far above the chargers it is
 */
public record InstrumentPosition(Point asked, Point actual, double riseM) {
  static InstrumentPosition exactly(Point point) {
    return new InstrumentPosition(point, point, 0);
  }

  InstrumentPosition raised(double newRiseM) {
    return new InstrumentPosition(asked, actual, newRiseM);
  }
}
