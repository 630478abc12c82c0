package org.safecharge.calibration.internal;

import java.util.List;
import org.safecharge.model.Lobe;

/** An upper bound on a beam's power in any direction, sampled or not, as a share of its axis. */
final class BeamCeiling {
  /** A side lobe sampled on its flank peaks higher than it was read. */
  private static final double SIDE_LOBE_ALLOWANCE_DB = 3;

  /**
   * Side lobes are assumed at least this high: the samples may all have missed them, and a small
   * antenna in a room has none lower.
   */
  private static final double MIN_SIDE_LOBE_DB = -15;

  /** Across a wider gap, a slope says nothing of what lies inside. */
  private static final double MAX_SMOOTH_GAP_DEG = 30;

  /** A smaller rise away from the axis is a ripple on the main lobe, not a side lobe. */
  private static final double RIPPLE_DB = 1;

  private final RayCircle ring;
  private final double axisDb;
  private final double errorDb;
  private final double sideLobeDb;

  /** {@code errorDb} is how far below the truth a single reading may be. */
  BeamCeiling(MainLobe lobe, double errorDb) {
    this.ring = lobe.ring();
    this.axisDb = lobe.alphaDb();
    this.errorDb = errorDb;
    this.sideLobeDb =
        Math.max(axisDb + MIN_SIDE_LOBE_DB, highestSideLobeDb(lobe) + SIDE_LOBE_ALLOWANCE_DB);
  }

  private static double highestSideLobeDb(MainLobe lobe) {
    RayCircle ring = lobe.ring();
    double highest = ring.rays().stream().mapToDouble(Ray::db).min().orElseThrow();
    for (Ray ray : lobe.sideRays()) {
      highest = Math.max(highest, ray.db());
    }
    for (int i = 0; i < ring.size(); i++) {
      double db = ring.ray(i).db();
      int inward = Math.IEEEremainder(ring.angleDeg(i) - lobe.turnDeg(), 360) > 0 ? i - 1 : i + 1;
      if (!lobe.inSector(ring.ray(i)) && db > ring.ray(inward).db() + RIPPLE_DB) {
        highest = Math.max(highest, db);
      }
    }
    return highest;
  }

  List<Lobe> lobesAround(double turnDeg) {
    return Staircase.covering(
        offDeg ->
            Decibels.toRatio(
                Math.max(upperBoundDb(turnDeg + offDeg), upperBoundDb(turnDeg - offDeg)) - axisDb));
  }

  private double upperBoundDb(double angleDeg) {
    int before = ring.before(angleDeg);
    int after = before + 1;
    if (ring.ray(before).overRange() || ring.ray(after).overRange()) {
      return axisDb;
    }
    boolean falling = ring.ray(before).db() >= ring.ray(after).db();
    double db = falling ? flankDb(before, 1, angleDeg) : flankDb(after, -1, angleDeg);
    double weight = Math.min(ring.ray(before).weight(), ring.ray(after).weight());
    return Math.max(sideLobeDb, db) + errorDb / Math.sqrt(weight);
  }

  /**
   * Between a ray and its weaker neighbour. Where a beam curves down, it stays under the lines that
   * continue the gaps on either side; where it curves up, it stays under the chord.
   */
  private double flankDb(int strong, int step, double angleDeg) {
    int weak = strong + step;
    if (ring.gapDeg(strong, weak) > MAX_SMOOTH_GAP_DEG) {
      return ring.ray(strong).db();
    }
    double chordDb = ring.lineDb(strong, weak, angleDeg);
    double db =
        ring.ray(strong - step).alpha().exact()
            ? ring.lineDb(strong - step, strong, angleDeg)
            : ring.ray(strong).db();
    double fromOutsideDb = ring.lineDb(weak, weak + step, angleDeg);
    boolean curvesDown =
        ring.lineDb(weak, weak + step, ring.angleDeg(strong)) > ring.ray(strong).db();
    if (curvesDown && ring.ray(weak).alpha().exact()) {
      db = Math.min(db, fromOutsideDb);
    }
    return Math.max(chordDb, db);
  }
}
