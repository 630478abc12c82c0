package org.safecharge.plan.internal.scape;

import java.util.List;
import org.safecharge.model.Point;

/** Where the rings and lobe edges of chargers cross or touch. */
final class Crossings {
  @FunctionalInterface
  interface Visitor {
    void at(double x, double y);
  }

  private Crossings() {}

  /** The charger's own position and corners, and a point on each ring that has none. */
  static void own(Rings rings, Visitor visitor) {
    visitor.at(rings.centre.x(), rings.centre.y());
    for (Point edge : rings.edges.isEmpty() ? List.of(new Point(1, 0)) : rings.edges) {
      for (double radiusM : rings.radiiM) {
        along(rings, edge, radiusM, visitor);
      }
    }
  }

  static void between(Rings first, Rings second, Visitor visitor) {
    ringsWithRings(first, second, visitor);
    edgesWithRings(first, second, visitor);
    edgesWithRings(second, first, visitor);
    double dx = second.centre.x() - first.centre.x();
    double dy = second.centre.y() - first.centre.y();
    for (Point one : first.edges) {
      for (Point other : second.edges) {
        double sine = one.x() * other.y() - one.y() * other.x();
        double otherM = (dx * one.y() - dy * one.x()) / sine;
        if (otherM >= 0 && otherM <= second.rangeM()) {
          along(first, one, (dx * other.y() - dy * other.x()) / sine, visitor);
        }
      }
    }
  }

  private static void ringsWithRings(Rings first, Rings second, Visitor visitor) {
    double apartM = first.centre.distanceTo(second.centre);
    if (apartM == 0) {
      return;
    }
    double ux = (second.centre.x() - first.centre.x()) / apartM;
    double uy = (second.centre.y() - first.centre.y()) / apartM;
    for (double r : first.radiiM) {
      for (double s : second.radiiM) {
        if (apartM <= r + s + Rings.BOUNDARY_TOLERANCE_M && apartM >= Math.abs(r - s)) {
          double ahead = Math.min(r, (apartM * apartM + (r - s) * (r + s)) / (2 * apartM));
          double aside = Math.sqrt(Math.max(0, (r - ahead) * (r + ahead)));
          double x = first.centre.x() + ahead * ux;
          double y = first.centre.y() + ahead * uy;
          visitor.at(x - aside * uy, y + aside * ux);
          visitor.at(x + aside * uy, y - aside * ux);
        }
      }
    }
  }

  private static void edgesWithRings(Rings edged, Rings ringed, Visitor visitor) {
    double dx = ringed.centre.x() - edged.centre.x();
    double dy = ringed.centre.y() - edged.centre.y();
    for (Point edge : edged.edges) {
      double nearestM = dx * edge.x() + dy * edge.y();
      double missM = Math.abs(dy * edge.x() - dx * edge.y());
      for (double radiusM : ringed.radiiM) {
        if (missM <= radiusM + Rings.BOUNDARY_TOLERANCE_M) {
          double halfChordM = Math.sqrt(Math.max(0, (radiusM - missM) * (radiusM + missM)));
          along(edged, edge, nearestM - halfChordM, visitor);
          along(edged, edge, nearestM + halfChordM, visitor);
        }
      }
    }
  }

  private static void along(Rings rings, Point edge, double distanceM, Visitor visitor) {
    if (distanceM >= 0 && distanceM <= rings.rangeM()) {
      visitor.at(rings.centre.x() + distanceM * edge.x(), rings.centre.y() + distanceM * edge.y());
    }
  }
}
