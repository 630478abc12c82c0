package org.safecharge.plan.internal.scp;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;

/**
 * Eq. 27 on one expanded area, by centre-of-gravity cutting planes. The sum of the chords is
 * concave there, so its tangent plane at any point bounds it, and the search knows its own error.
 */
final class FermatWeber {
  /** Each cut takes at least 4/9 of the area, so this many leave less than rounding can tell. */
  private static final int MAX_CUTS = 150;

  /** One charger's chord, times its share, which holds out to the segment's outer radius. */
  record Term(Emitter emitter, double share, Chords.Segment segment) {
    double reachM() {
      return segment.outerM() + Emitter.GROWN_M;
    }
  }

  private record Tangent(double emr, double slopeX, double slopeY) {}

  private FermatWeber() {}

  /**
   * Offers points of the area until one is within {@code tolerance} of its top, or the top is seen
   * to be within it of what is known already.
   */
  static void maximise(
      ConvexPolygon start,
      List<Term> terms,
      double tolerance,
      DoubleSupplier knownEmr,
      Consumer<Point> offer) {
    ConvexPolygon outline = start;
    double bestEmr = 0;
    for (int cuts = 0; cuts < MAX_CUTS && !outline.isEmpty(); cuts++) {
      Point point = outline.centroid();
      Term violated = mostViolated(terms, point);
      Tangent tangent = tangent(terms, point);
      if (violated == null) {
        bestEmr = Math.max(bestEmr, tangent.emr());
        offer.accept(point);
      }
      double wanted = Math.max(bestEmr, knownEmr.getAsDouble()) / (1 - tolerance);
      outline = outline.cut(point, -tangent.slopeX(), -tangent.slopeY(), tangent.emr() - wanted);
      if (violated != null) {
        outline = outline.cutTowards(violated.emitter().position(), point, violated.reachM());
      }
    }
  }

  private static @Nullable Term mostViolated(List<Term> terms, Point point) {
    Term violated = null;
    double maxOutsideM = (ChargerModel.TOUCH_M - Emitter.GROWN_M) / 2;
    for (Term term : terms) {
      double outsideM = term.emitter().position().distanceTo(point) - term.reachM();
      if (outsideM > maxOutsideM) {
        maxOutsideM = outsideM;
        violated = term;
      }
    }
    return violated;
  }

  private static Tangent tangent(List<Term> terms, Point point) {
    double emr = 0;
    double slopeX = 0;
    double slopeY = 0;
    for (Term term : terms) {
      Point centre = term.emitter().position();
      Chords.Segment segment = term.segment();
      double weight = term.share() * term.emitter().emrPerMw();
      double distanceM = centre.distanceTo(point);
      double flatM = term.emitter().segments().get(0).innerM();
      emr +=
          weight
              * (segment.innerMw()
                  - segment.slope() * (Math.max(distanceM, flatM) - segment.innerM()));
      if (distanceM > flatM) {
        slopeX -= weight * segment.slope() * (point.x() - centre.x()) / distanceM;
        slopeY -= weight * segment.slope() * (point.y() - centre.y()) / distanceM;
      }
    }
    return new Tangent(emr, slopeX, slopeY);
  }
}
