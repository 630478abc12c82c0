package org.safecharge.plan.internal;

import java.util.BitSet;
import java.util.List;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.exposure.internal.FieldAtLevels.Excess;

/**
 * Finds where levels exceed a threshold. From one call to the next it looks again only where a
 * level rose or an excess was found, since the rest has been proven clear.
 */
public final class ViolationFinder {

  private final EmrField field;
  private final double thresholdEmr;
  private final BitSet suspects = new BitSet();
  private double[] previous;

  public ViolationFinder(EmrField field, double thresholdEmr) {
    this.field = field;
    this.thresholdEmr = thresholdEmr;
    this.previous = new double[field.size()];
  }

  /** The worst place of each tile that is not proven clear; none when the whole plane is. */
  public List<Excess> inspect(double[] levels) {
    for (int charger = 0; charger < levels.length; charger++) {
      if (levels[charger] > previous[charger]) {
        suspects.set(charger);
      }
    }
    previous = levels.clone();
    List<Excess> found = field.above(previous, thresholdEmr, suspects);
    suspects.clear();
    for (Excess excess : found) {
      for (int charger : excess.chargers()) {
        suspects.set(charger);
      }
    }
    return found;
  }
}
