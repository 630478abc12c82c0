package org.safecharge.exposure.internal;

import java.util.BitSet;
import java.util.List;
import org.safecharge.model.Bench;

/**
 * The planners' view of the upper bound on EMR that certificates use. At each place it is convex in
 * the levels, rises with each, and doubles when they all do.
 */
public interface EmrField {
  /** The surveyed bound where any charger has a survey, and else the sector models. */
  static EmrField of(Bench bench) {
    return bench.hasSurvey() ? SurveyedField.of(bench) : Field.of(bench);
  }

  int size();

  /** The peak, narrowed further if that is needed to hold it against the limit. */
  FieldAtLevels.Bracket peak(double[] levels, double limitEmr);

  /** The worst place of each tile, near the given chargers, that may be over the threshold. */
  List<FieldAtLevels.Excess> above(double[] levels, double thresholdEmr, BitSet around);

  /**
   * A power for each charger at full level, times a factor. Their sum under these levels is the
   * power allowed for at the point, and under any other levels it is no more than that.
   */
  SparseRow tangentAt(double x, double y, double[] levels, double factor);
}
