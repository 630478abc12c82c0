package org.safecharge.plan.internal.scp;

import java.util.ArrayList;
import java.util.List;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Lobe;
import org.safecharge.model.Point;

/** An active charger, with its reach cut into rings by its chords and into wedges by its lobes. */
record Emitter(
    Charger charger, double emrPerMw, List<Chords.Segment> segments, List<Wedge> wedges) {
  /**
   * Boundaries are moved out by this, so that areas which only touch overlap. Less than TOUCH_M.
   */
  static final double GROWN_M = 0.7 * ChargerModel.TOUCH_M;

  /** Directions with one share of the beam: at most a half turn, and so convex, or all of them. */
  record Wedge(double share, List<Point> outwardNormals) {
    ConvexPolygon within(ConvexPolygon outline, Point apex) {
      ConvexPolygon inside = outline;
      for (Point normal : outwardNormals) {
        inside = inside.cut(apex, normal.x(), normal.y(), GROWN_M);
      }
      return inside;
    }
  }

  static Emitter of(Charger charger, double emrPerMw, double epsilon) {
    double headingDeg = Math.IEEEremainder(charger.headingDeg(), 360);
    List<Wedge> wedges = new ArrayList<>();
    List<Lobe> lobes = charger.model().lobes();
    double innerDeg = 0;
    for (Lobe lobe : lobes) {
      addWedges(wedges, lobe.share(), headingDeg, innerDeg, lobe.sectorDeg() / 2);
      innerDeg = lobe.sectorDeg() / 2;
    }
    if (innerDeg < 180) {
      addWedges(wedges, 0, headingDeg, innerDeg, 180);
    }
    return new Emitter(charger, emrPerMw, Chords.of(charger.model(), epsilon), wedges);
  }

  Point position() {
    return charger.position();
  }

  double reachM() {
    return charger.model().rangeM() + GROWN_M;
  }

  double onAxisEmr(double distanceM) {
    return emrPerMw * charger.model().onAxisMw(distanceM);
  }

  boolean mayMeet(Emitter other) {
    return position().distanceTo(other.position()) <= reachM() + other.reachM();
  }

  /** An EMR that it exceeds nowhere in the outline. */
  double ceiling(ConvexPolygon outline) {
    double nearestM = outline.nearestM(position());
    if (nearestM <= reachM()) {
      for (Wedge wedge : wedges) {
        if (mayOverlap(wedge, outline)) {
          return wedge.share() * onAxisEmr(nearestM);
        }
      }
    }
    return 0;
  }

  private boolean mayOverlap(Wedge wedge, ConvexPolygon outline) {
    for (Point normal : wedge.outwardNormals()) {
      if (outline.lowest(position(), normal.x(), normal.y()) > GROWN_M) {
        return false;
      }
    }
    return true;
  }

  /** The directions from {@code innerDeg} to {@code outerDeg} off the heading, on both sides. */
  private static void addWedges(
      List<Wedge> wedges, double share, double headingDeg, double innerDeg, double outerDeg) {
    if (innerDeg == 0 && outerDeg == 180) {
      wedges.add(new Wedge(share, List.of()));
    } else if (innerDeg == 0 && outerDeg <= 90) {
      wedges.add(wedge(share, headingDeg - outerDeg, headingDeg + outerDeg));
    } else {
      wedges.add(wedge(share, headingDeg + innerDeg, headingDeg + outerDeg));
      wedges.add(wedge(share, headingDeg - outerDeg, headingDeg - innerDeg));
    }
  }

  /** The third side keeps a narrow wedge, once grown, from reaching far behind its apex. */
  private static Wedge wedge(double share, double fromDeg, double toDeg) {
    Point origin = new Point(0, 0);
    return new Wedge(
        share,
        List.of(
            origin.moved(1, fromDeg - 90),
            origin.moved(1, toDeg + 90),
            origin.moved(1, (fromDeg + toDeg) / 2 + 180)));
  }
}
