package org.safecharge.operator;

import java.util.Locale;
import java.util.Optional;
import org.safecharge.model.Charger;
import org.safecharge.model.Point;

/** Says where a point is in terms that a person with a tape measure can use. */
public final class Directions {
  /** A tape measure is read to about this. */
  private static final double TOLERANCE_M = 0.005;

  /** A protractor, or lines taped on the floor, give angles in steps of this. */
  private static final double ANGLE_STEP_DEG = 5;

  private Directions() {}

  /**
   * A round distance and angle where the point has them, as on a calibration's arc, and otherwise
   * two lengths at a right angle. Left and right are the charger's own, looking where it points.
   */
  public static String fromCharger(Charger charger, Point point) {
    double distanceM = charger.position().distanceTo(point);
    if (distanceM < TOLERANCE_M) {
      return "at " + charger.id();
    }
    double bearingDeg =
        Math.toDegrees(
            Math.atan2(point.y() - charger.position().y(), point.x() - charger.position().x()));
    double angleDeg = Math.IEEEremainder(bearingDeg - charger.headingDeg(), 360);
    double aheadM = distanceM * Math.cos(Math.toRadians(angleDeg));
    double leftM = distanceM * Math.sin(Math.toRadians(angleDeg));
    String ahead = (aheadM > 0 ? " in front of " : " behind ") + charger.id();
    String side = " to its " + (leftM > 0 ? "left" : "right");
    if (Math.abs(leftM) < TOLERANCE_M) {
      return length(aheadM) + " straight" + ahead;
    }
    if (Math.abs(aheadM) < TOLERANCE_M
        || (isMultiple(angleDeg, ANGLE_STEP_DEG) && isMultiple(distanceM, 0.01))) {
      return length(distanceM)
          + " from "
          + charger.id()
          + ", "
          + Math.round(Math.abs(angleDeg))
          + "°"
          + side;
    }
    return length(aheadM) + ahead + " and " + length(leftM) + side;
  }

  /** Empty unless the step runs along one axis, as within a row of a grid. */
  public static Optional<String> fromLast(Point last, Point point) {
    double alongX = point.x() - last.x();
    double alongY = point.y() - last.y();
    boolean movesInX = Math.abs(alongX) >= TOLERANCE_M;
    if (movesInX == (Math.abs(alongY) >= TOLERANCE_M)) {
      return Optional.empty();
    }
    double stepM = movesInX ? alongX : alongY;
    return Optional.of(
        length(stepM)
            + " on from the last, towards "
            + (stepM > 0 ? "+" : "−")
            + (movesInX ? "x" : "y"));
  }

  private static boolean isMultiple(double value, double step) {
    return Math.abs(Math.IEEEremainder(value, step)) < 1e-3 * step;
  }

  private static String length(double metres) {
    long centimetres = Math.round(100 * Math.abs(metres));
    return centimetres < 100
        ? centimetres + " cm"
        : String.format(
            Locale.ROOT, centimetres % 10 == 0 ? "%.1f m" : "%.2f m", centimetres / 100.0);
  }
}
