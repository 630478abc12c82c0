package org.safecharge.plan.internal.scp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.internal.Spot;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;

/**
 * Goes through the faces (Section V-C) by choosing a ring and a wedge of one charger after another,
 * and solves each on its expanded area (V-D). Faces that cannot beat the best point are passed
 * over.
 */
final class FaceSearch {
  private static final double MIN_SPAN_M = 1e-6;

  private record Open(Emitter emitter, boolean required) {}

  private final double tolerance;
  private final double cutoffEmr;
  private final Runnable onStep;
  private final List<FermatWeber.Term> chosen = new ArrayList<>();
  private List<Emitter> active = List.of();
  private double bestEmr;
  private @Nullable Point best;

  /**
   * Only points over {@code floorEmr} count, and the first over {@code cutoffEmr} ends the search.
   */
  FaceSearch(double tolerance, double floorEmr, double cutoffEmr, Runnable onStep) {
    this.tolerance = tolerance;
    this.bestEmr = floorEmr;
    this.cutoffEmr = cutoffEmr;
    this.onStep = onStep;
  }

  Optional<Spot> best() {
    return Optional.ofNullable(best).map(point -> new Spot(point.x(), point.y(), bestEmr));
  }

  /** Searches the faces that all of {@code required} reach, with the {@code others} on too. */
  void search(List<Emitter> required, List<Emitter> others) {
    active = Stream.concat(required.stream(), others.stream()).toList();
    List<Open> open = new ArrayList<>();
    required.forEach(emitter -> open.add(new Open(emitter, true)));
    others.forEach(emitter -> open.add(new Open(emitter, false)));
    Emitter first = required.get(0);
    descend(ConvexPolygon.square(first.position(), first.reachM()), open);
  }

  void updateBest(Spot spot) {
    if (spot.emr() > bestEmr) {
      bestEmr = spot.emr();
      best = spot.point();
    }
  }

  private void descend(ConvexPolygon outline, List<Open> open) {
    if (outline.isEmpty() || bestEmr > cutoffEmr) {
      return;
    }
    onStep.run();
    double ceiling = chosenCeiling(outline);
    List<Open> reaching = new ArrayList<>(open.size());
    int next = -1;
    double strongest = 0;
    for (Open candidate : open) {
      double own = candidate.emitter().ceiling(outline);
      if (own > 0) {
        ceiling += own;
        // The first choice must be a required charger's, or the area is not confined to its reach.
        if (own > strongest && (candidate.required() || !chosen.isEmpty())) {
          strongest = own;
          next = reaching.size();
        }
        reaching.add(candidate);
      } else if (candidate.required()) {
        return;
      }
    }
    if (ceiling * (1 - tolerance) <= bestEmr) {
      return;
    }
    if (next < 0) {
      FermatWeber.maximise(outline, chosen, tolerance, () -> bestEmr, this::offer);
    } else if (outline.spanM() > Math.max(MIN_SPAN_M, detailM(outline, reaching))) {
      outline.halves().forEach(half -> descend(half, reaching));
    } else {
      branch(outline, reaching.remove(next), reaching);
    }
  }

  /** The length over which power falls to a quarter. Over more, ceilings are too loose to prune. */
  private static double detailM(ConvexPolygon outline, List<Open> open) {
    double minLengthM = Double.POSITIVE_INFINITY;
    for (Open candidate : open) {
      ChargerModel model = candidate.emitter().charger().model();
      minLengthM =
          Math.min(
              minLengthM,
              model.betaM()
                  + Math.max(model.keepOutM(), outline.nearestM(candidate.emitter().position())));
    }
    return minLengthM;
  }

  private double chosenCeiling(ConvexPolygon outline) {
    double ceiling = 0;
    for (FermatWeber.Term term : chosen) {
      double nearestM = outline.nearestM(term.emitter().position());
      if (nearestM > term.reachM()) {
        return Double.NEGATIVE_INFINITY;
      }
      ceiling +=
          term.share() * term.emitter().onAxisEmr(Math.max(nearestM, term.segment().innerM()));
    }
    return ceiling;
  }

  private void branch(ConvexPolygon outline, Open next, List<Open> rest) {
    Emitter emitter = next.emitter();
    Point centre = emitter.position();
    for (Emitter.Wedge wedge : emitter.wedges()) {
      ConvexPolygon part = wedge.within(outline, centre);
      if (part.isEmpty()) {
        continue;
      }
      if (wedge.share() > 0) {
        branchOnRings(part, emitter, wedge.share(), rest);
      }
      boolean unreached =
          wedge.share() == 0 || centre.distanceTo(part.farthestFrom(centre)) > emitter.reachM();
      if (unreached && !next.required()) {
        descend(part, rest);
      }
    }
  }

  private void branchOnRings(ConvexPolygon part, Emitter emitter, double share, List<Open> rest) {
    Point centre = emitter.position();
    double nearestM = part.nearestM(centre);
    double farthestM = centre.distanceTo(part.farthestFrom(centre));
    for (Chords.Segment segment : emitter.segments()) {
      FermatWeber.Term term = new FermatWeber.Term(emitter, share, segment);
      if (nearestM <= term.reachM()) {
        chosen.add(term);
        descend(part.around(centre, term.reachM()), rest);
        chosen.remove(chosen.size() - 1);
      }
      if (segment.outerM() >= farthestM) {
        return;
      }
    }
  }

  private void offer(Point point) {
    double emr = 0;
    for (Emitter emitter : active) {
      emr += emitter.emrPerMw() * emitter.charger().powerMw(point);
    }
    updateBest(new Spot(point.x(), point.y(), emr));
  }
}
