package org.safecharge.plan.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.exposure.internal.FieldAtLevels.Excess;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;

/** Lowers levels until they are safe, and only around the places where they are not. */
public final class Repair {
  /**
   * The share of the limit that adjustable levels are proven to keep to. The rest is for rounding.
   */
  public static final double PROVEN_SHARE = 1 - 2e-6;

  private Repair() {}

  /** A safe certificate for levels no higher than these. */
  public static Certificate certified(PlanRequest request, Levels levels) {
    Bench bench = request.bench();
    double allowed = bench.limit().allowedEmr();
    EmrField field = EmrField.of(bench);
    double[] utilityByCharger = request.gains().totalsByCharger(bench);
    // The certificate divides the plane in its own way, and may need more room to succeed.
    for (double margin = 1 - PROVEN_SHARE; margin < 1 && allowed > 0; margin *= 8) {
      double[] lowered =
          request.problem() == Problem.ONOFF
              ? switchOff(field, allowed * (1 - margin), levels.toArray(), utilityByCharger)
              : scaleDown(field, allowed * (1 - margin), levels.toArray());
      Certificate certificate = Exposure.certify(bench, Levels.of(lowered));
      if (certificate.safe()) {
        return certificate;
      }
    }
    return Exposure.certify(bench, Levels.off(levels.size()));
  }

  static double[] scaleDown(EmrField field, double thresholdEmr, double[] levels) {
    double[] dimmed = levels.clone();
    for (Excess excess : new ViolationFinder(field, thresholdEmr).inspect(levels)) {
      for (int charger : excess.chargers()) {
        dimmed[charger] =
            Math.min(dimmed[charger], levels[charger] * thresholdEmr / excess.ceiling());
      }
    }
    return dimmed;
  }

  /**
   * At each excess, switches off the charger that gives the least utility for the EMR it adds
   * there.
   */
  static double[] switchOff(
      EmrField field, double thresholdEmr, double[] levels, double[] utilityByCharger) {
    double[] kept = levels.clone();
    ViolationFinder violationFinder = new ViolationFinder(field, thresholdEmr);
    for (List<Excess> found = violationFinder.inspect(kept);
        !found.isEmpty();
        found = violationFinder.inspect(kept)) {
      for (Excess excess : found) {
        if (Arrays.stream(excess.chargers()).allMatch(charger -> kept[charger] > 0)) {
          SparseRow powers = field.tangentAt(excess.best().x(), excess.best().y(), kept, 1);
          int worst =
              Arrays.stream(excess.chargers())
                  .boxed()
                  .max(
                      Comparator.comparingDouble(
                          c -> powers.at(c) / (utilityByCharger[c] + Double.MIN_NORMAL)))
                  .orElseThrow();
          kept[worst] = 0;
        }
      }
    }
    return kept;
  }
}
