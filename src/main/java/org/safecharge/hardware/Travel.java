package org.safecharge.hardware;

import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;

/**
 * How a positioner stands on the bench. Its axes are parallel to the bench's.
 *
 * @param origin where machine zero is
 * @param heights null for a machine whose Z axis is not used
 * @param clearanceM its least distance from other equipment, on the floor plan
 */
public record Travel(
    Position origin, Area reach, @Nullable Heights heights, double speedMPerS, double clearanceM) {
  private static final double TOLERANCE_M = 0.001;

  /** The reach of a Z axis, in metres above the floor. */
  public record Heights(double minM, double maxM) {
    public boolean contains(double heightM) {
      return heightM >= minM && heightM <= maxM;
    }
  }

  /** Whether two positions are the same to within a coarse motor step, on the axes in use. */
  public boolean isSame(Position one, Position other) {
    double distanceM =
        heights == null ? one.point().distanceTo(other.point()) : one.distanceTo(other);
    return distanceM <= TOLERANCE_M;
  }
}
