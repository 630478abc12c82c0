package org.safecharge.plan.internal.scape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Lobe;
import org.safecharge.model.Point;

/**
 * A charger's EMR as steps (Definition 4.1): in each ring, the value at its inner radius, times the
 * share of the lobe. It is never under the true EMR, and at most 1 + ε times it.
 */
final class Rings {
  /** A point this near a boundary lies on it. Twice TOUCH_M, plus room for rounding. */
  static final double BOUNDARY_TOLERANCE_M = 3 * ChargerModel.TOUCH_M;

  final int id;
  final Point centre;

  /** Outer radii, rising to the range. */
  final double[] radiiM;

  /** Unit vectors along the lobes' edges. */
  final List<Point> edges = new ArrayList<>();

  private final double[] loads;
  private final double[] shares;
  private final Point[] halfWidths;
  private final Point axis;

  /** Loads are EMR as a fraction of the limit: {@code loadPerMw} times power. */
  Rings(int id, Charger charger, double epsilon, double loadPerMw) {
    this.id = id;
    ChargerModel model = charger.model();
    centre = charger.position();
    radiiM = new double[(int) count(model, epsilon)];
    loads = new double[radiiM.length];
    double spanM = model.keepOutM() + model.betaM();
    for (int ring = 0; ring < radiiM.length; ring++) {
      radiiM[ring] = spanM * Math.pow(1 + epsilon, (ring + 1) / 2.0) - model.betaM();
      loads[ring] = loadPerMw * model.onAxisMw(ring == 0 ? 0 : radiiM[ring - 1]);
    }
    radiiM[radiiM.length - 1] = model.rangeM();
    double headingDeg = Math.IEEEremainder(charger.headingDeg(), 360);
    axis = direction(headingDeg);
    List<Lobe> lobes = model.lobes();
    halfWidths =
        lobes.stream()
            .filter(lobe -> lobe.sectorDeg() < 360)
            .map(lobe -> direction(lobe.sectorDeg() / 2))
            .toArray(Point[]::new);
    shares =
        Arrays.copyOf(lobes.stream().mapToDouble(Lobe::share).toArray(), halfWidths.length + 1);
    for (Lobe lobe : lobes.subList(0, halfWidths.length)) {
      edges.add(direction(headingDeg + lobe.sectorDeg() / 2));
      edges.add(direction(headingDeg - lobe.sectorDeg() / 2));
    }
  }

  /** The paper's K. */
  static double count(ChargerModel model, double epsilon) {
    double fall = model.onAxisMw(0) / model.onAxisMw(model.rangeM());
    return Math.max(1, Math.ceil(Math.log(fall) / Math.log1p(epsilon)));
  }

  double rangeM() {
    return radiiM[radiiM.length - 1];
  }

  boolean mayMeet(Rings other) {
    return centre.distanceTo(other.centre) <= rangeM() + other.rangeM() + 2 * BOUNDARY_TOLERANCE_M;
  }

  /** The load at a point, with every ring and lobe grown by {@code slackM}, or shrunk. */
  double load(double x, double y, double slackM) {
    double dx = x - centre.x();
    double dy = y - centre.y();
    double distanceM = Math.sqrt(dx * dx + dy * dy);
    if (distanceM > rangeM() + slackM) {
      return 0;
    }
    double along = dx * axis.x() + dy * axis.y();
    double across = Math.abs(dy * axis.x() - dx * axis.y());
    int lobe = 0;
    for (Point half : halfWidths) {
      double pastM = across * half.x() - along * half.y();
      boolean behind = along * half.x() + across * half.y() < 0;
      if ((behind ? Math.copySign(distanceM, pastM) : pastM) <= slackM) {
        break;
      }
      lobe++;
    }
    if (shares[lobe] == 0) {
      return 0;
    }
    int found = Arrays.binarySearch(radiiM, distanceM - slackM);
    return shares[lobe] * loads[Math.min(found < 0 ? -found - 1 : found, loads.length - 1)];
  }

  private static Point direction(double degrees) {
    return new Point(0, 0).moved(1, degrees);
  }
}
