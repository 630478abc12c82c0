package org.safecharge.calibration.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.safecharge.model.Censoring;

/**
 * The alpha found in one direction.
 *
 * @param weight how many readings it is worth
 * @param index its place among the fit's measured directions, or -1 where there are only bounds
 */
record Ray(double angleDeg, CensoredDb alpha, double weight, int index) {
  /** One for each of the sampled directions, by rising angle. */
  static List<Ray> all(ChargerSamples sampled, FalloffFit fit) {
    List<Ray> rays = new ArrayList<>();
    int index = 0;
    for (Direction direction : sampled.directions()) {
      if (direction.measured()) {
        CensoredMean mean = fit.alphas().get(index);
        rays.add(
            new Ray(
                direction.angleDeg(),
                new CensoredDb(mean.db(), Censoring.EXACT),
                mean.weight(),
                index++));
      } else {
        rays.add(new Ray(direction.angleDeg(), tightest(direction.alphas(fit.betaM())), 1, -1));
      }
    }
    return rays;
  }

  /** Where bounds point both ways, the high reading is the one that matters. */
  private static CensoredDb tightest(List<CensoredDb> bounds) {
    Comparator<CensoredDb> byDb = Comparator.comparingDouble(CensoredDb::db);
    return bounds.stream()
        .filter(bound -> bound.censoring() == Censoring.AT_LEAST)
        .max(byDb)
        .orElseGet(() -> Collections.min(bounds, byDb));
  }

  double db() {
    return alpha.db();
  }

  boolean overRange() {
    return alpha.censoring() == Censoring.AT_LEAST;
  }

  double offDeg(double headingDeg) {
    return Math.abs(Math.IEEEremainder(angleDeg - headingDeg, 360));
  }
}
