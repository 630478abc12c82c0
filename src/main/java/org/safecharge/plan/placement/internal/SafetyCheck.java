package org.safecharge.plan.placement.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.safecharge.model.ChargerModel;

/**
 * Tests whether one more charger keeps a safe layout safe, in microseconds: it quarters the new
 * charger's range until every square is under the limit, and says no when in doubt. Searches need
 * millions of such answers; their result still goes through the real certificate.
 */
final class SafetyCheck {
  /** The smallest square, as a fraction of the length over which power changes. */
  static final double FINE_RESOLUTION = 1e-4;

  private static final int MAX_DEPTH = 40;
  private static final int MAX_SQUARES = 6000;
  private static final double HALF_DIAGONAL = 1.4143;
  private static final double SLACK = 1e-9;

  private final PlacementContext ground;
  private final Radiator radiator;
  private final double ceilingMw;

  /** For each depth and quarter, the chargers that may reach that square, the candidate first. */
  private final int[][] reaching = new int[4 * MAX_DEPTH + 4][0];

  private final int[] sizes = new int[reaching.length];
  private final double[] bounds = new double[reaching.length];
  private Pose[] poses = new Pose[0];
  private double minHalfSideM;
  private int squares;
  private int blockedSlot;
  private long work;

  SafetyCheck(PlacementContext ground) {
    this.ground = ground;
    radiator = ground.radiator;
    ceilingMw = ground.allowedMw * (1 - SLACK);
  }

  /** Evaluations of one charger at one place so far. */
  long work() {
    return work;
  }

  boolean admits(List<Pose> layout, Pose candidate) {
    return blockers(layout, candidate, FINE_RESOLUTION).isEmpty();
  }

  /** Empty if the candidate fits; otherwise the chargers that it clashes with at one place. */
  List<Pose> blockers(List<Pose> layout, Pose candidate, double resolution) {
    reserve(layout.size() + 1);
    poses[0] = candidate;
    int count = 1;
    work += layout.size() / 2;
    for (Pose other : layout) {
      if (ground.areTooClose(candidate, other)) {
        return List.of(other);
      }
      if (candidate.distanceTo(other.x(), other.y()) <= 2 * radiator.rangeM + 1e-6) {
        reaching[0][count] = count;
        poses[count++] = other;
      }
    }
    sizes[0] = count;
    minHalfSideM = resolution * Math.min(radiator.rangeM, 4 * radiator.falloffM());
    squares = 0;
    if (count == 1
        || (measure(0, 1, candidate.x(), candidate.y(), 0)
            && isClear(0, candidate.x(), candidate.y(), radiator.rangeM + 1e-6))) {
      return List.of();
    }
    List<Pose> blockers = new ArrayList<>();
    for (int i = 1; i < sizes[blockedSlot]; i++) {
      blockers.add(poses[reaching[blockedSlot][i]]);
    }
    return blockers;
  }

  private boolean isClear(int slot, double x, double y, double halfSideM) {
    int first = (slot / 4 + 1) * 4;
    if (halfSideM < minHalfSideM || first >= reaching.length || ++squares > MAX_SQUARES) {
      blockedSlot = slot;
      return false;
    }
    double half = halfSideM / 2;
    for (int quarter = 0; quarter < 4; quarter++) {
      if (!measure(
          slot, first + quarter, x + side(quarter) * half, y + side(quarter >> 1) * half, half)) {
        return false;
      }
    }
    while (true) {
      int worst = 0;
      for (int quarter = 1; quarter < 4; quarter++) {
        worst = bounds[first + quarter] > bounds[first + worst] ? quarter : worst;
      }
      if (bounds[first + worst] <= ceilingMw) {
        return true;
      }
      bounds[first + worst] = 0;
      if (!isClear(first + worst, x + side(worst) * half, y + side(worst >> 1) * half, half)) {
        return false;
      }
    }
  }

  private static int side(int bits) {
    return 2 * (bits & 1) - 1;
  }

  /** Bounds a square into its slot; false if its centre is already over the limit. */
  private boolean measure(int parent, int slot, double x, double y, double halfSideM) {
    double radiusM = HALF_DIAGONAL * halfSideM + 2 * ChargerModel.TOUCH_M;
    int[] from = reaching[parent];
    int[] into = reaching[slot];
    int count = 0;
    double bound = 0;
    for (int i = 0; i < sizes[parent] && (i == 0 || count > 0); i++) {
      Pose pose = poses[from[i]];
      double maxMw = radiator.ceilingMw(pose, x, y, pose.distanceTo(x, y), radiusM);
      if (maxMw > 0) {
        bound += maxMw;
        into[count++] = from[i];
      }
    }
    work += 2 + (count > 0 ? sizes[parent] : 0);
    sizes[slot] = count;
    // A square that the candidate misses, or reaches alone, is already known to be safe.
    bounds[slot] = count > 1 ? bound : 0;
    if (bounds[slot] <= ceilingMw) {
      return true;
    }
    double centreMw = 0;
    for (int i = 0; i < count; i++) {
      centreMw += radiator.powerMw(poses[into[i]], x, y);
    }
    work += count;
    blockedSlot = slot;
    return centreMw <= ceilingMw;
  }

  private void reserve(int chargers) {
    if (poses.length < chargers) {
      poses = new Pose[2 * chargers];
      Arrays.setAll(reaching, slot -> new int[2 * chargers]);
    }
  }
}
