package org.safecharge.plan.internal.scape;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Lobe;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.StoppedException;

/**
 * The constraints of the faces that one charger's rings and edges help to cut out.
 *
 * <p>Four faces meet at a crossing, and the one inside both boundaries has the highest loads. So
 * only its constraint is written out, and the others are only counted.
 */
final class Faces {
  private static final double MAX_CROSSINGS = 1e7;
  private static final double MAX_LOADS = 4e8;

  /**
   * In the estimate of work, a narrow beam counts as at least this share of a circle, since ruling
   * crossings out takes time too.
   */
  private static final double MIN_COVER = 0.15;

  private final Rings own;
  private final List<Rings> nearby;
  private final LongConsumer tally;
  private final Set<SparseRow> binding = new LinkedHashSet<>();
  private final int[] columns;
  private final double[] loads;

  /**
   * @param nearby the charger and its neighbours, by rising id
   * @param tally receives a fingerprint of each face's constraint, some more than once
   */
  Faces(Rings own, List<Rings> nearby, LongConsumer tally) {
    this.own = own;
    this.nearby = nearby;
    this.tally = tally;
    columns = new int[nearby.size()];
    loads = new double[nearby.size()];
  }

  /** Refuses, before any work is done, a discretisation that would not fit in time or memory. */
  static void requireTractable(List<Charger> chargers, double epsilon) {
    double[] curves = chargers.stream().mapToDouble(c -> curves(c.model(), epsilon)).toArray();
    double crossings = 0;
    double loads = 0;
    for (int i = 0; i < curves.length; i++) {
      Charger charger = chargers.get(i);
      double own = 100 * curves[i];
      int neighbours = 0;
      for (int j = 0; j < curves.length; j++) {
        Charger other = chargers.get(j);
        if (i != j
            && charger.position().distanceTo(other.position())
                <= charger.model().rangeM() + other.model().rangeM()) {
          own += curves[i] * curves[j] / 2;
          neighbours++;
        }
      }
      crossings += own;
      loads += own * neighbours;
      if (crossings > MAX_CROSSINGS || loads > MAX_LOADS) {
        throw new BadInputException(
            "the chargers' rings would cut this bench into too many faces; raise epsilon, or use"
                + " the algorithm 'default', which needs no rings");
      }
    }
  }

  private static double curves(ChargerModel model, double epsilon) {
    List<Lobe> lobes = model.lobes();
    double widthDeg = lobes.get(lobes.size() - 1).sectorDeg();
    long edges = 2 * lobes.stream().filter(lobe -> lobe.sectorDeg() < 360).count();
    return Rings.count(model, epsilon) * Math.max(MIN_COVER, widthDeg / 360) + edges;
  }

  /**
   * The constraints that full levels would violate. Of two neighbours, the lower id visits their
   * crossings.
   */
  Set<SparseRow> binding(Progress progress) {
    Crossings.own(own, (x, y) -> visit(x, y, own));
    for (Rings other : nearby) {
      if (other.id > own.id) {
        StoppedException.check(progress);
        Crossings.between(own, other, (x, y) -> visit(x, y, other));
      }
    }
    return binding;
  }

  private void visit(double x, double y, Rings other) {
    double ownLoad = own.load(x, y, Rings.BOUNDARY_TOLERANCE_M);
    double otherLoad = ownLoad == 0 ? 0 : other.load(x, y, Rings.BOUNDARY_TOLERANCE_M);
    if (otherLoad == 0) {
      return;
    }
    int size = 0;
    double total = 0;
    long fingerprint = 0;
    for (Rings rings : nearby) {
      double load = rings.load(x, y, Rings.BOUNDARY_TOLERANCE_M);
      if (load > 0) {
        columns[size] = rings.id;
        loads[size++] = load;
        total += load;
        fingerprint += fingerprint(rings, load);
      }
    }
    if (total > 1) {
      binding.add(new SparseRow(Arrays.copyOf(columns, size), Arrays.copyOf(loads, size)));
    }
    long ownStep =
        fingerprint(own, own.load(x, y, -Rings.BOUNDARY_TOLERANCE_M)) - fingerprint(own, ownLoad);
    tally.accept(fingerprint);
    tally.accept(fingerprint + ownStep);
    if (other.id != own.id) {
      fingerprint +=
          fingerprint(other, other.load(x, y, -Rings.BOUNDARY_TOLERANCE_M))
              - fingerprint(other, otherLoad);
      tally.accept(fingerprint);
      tally.accept(fingerprint + ownStep);
    }
  }

  /** A row's fingerprint is the sum of its entries', and so 0 for the face that nothing reaches. */
  private static long fingerprint(Rings rings, double load) {
    long mixed =
        (Double.doubleToLongBits(load) + rings.id * 0xD1B54A32D192ED03L) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L;
    return load == 0 ? 0 : mixed ^ (mixed >>> 29);
  }
}
