package org.safecharge.calibration.internal;

import org.jspecify.annotations.Nullable;
import org.safecharge.model.Censoring;

/** A value in dB, or a bound on one. */
public record CensoredDb(double db, Censoring censoring) {
  /**
   * A reading that adds less than this share to the ambient field is lost in that field's noise.
   */
  private static final double MIN_SHARE_OF_AMBIENT = 0.1;

  /**
   * What a reading adds to the ambient field.
   *
   * @param weakest stands in for a reading of zero, which has no value in dB
   * @return null if the reading says nothing
   */
  static @Nullable CensoredDb aboveAmbient(
      double value, Censoring censoring, double ambient, double weakest) {
    if (censoring == Censoring.UNKNOWN) {
      return null;
    }
    double resolved = MIN_SHARE_OF_AMBIENT * ambient;
    if (value - ambient > resolved) {
      return new CensoredDb(Decibels.of(value - ambient), censoring);
    }
    double bound = resolved > 0 ? resolved : weakest;
    return censoring == Censoring.AT_LEAST || bound <= 0
        ? null
        : new CensoredDb(Decibels.of(bound), Censoring.AT_MOST);
  }

  public boolean exact() {
    return censoring == Censoring.EXACT;
  }

  CensoredDb plus(double gainDb) {
    return new CensoredDb(db + gainDb, censoring);
  }

  /** How far a true value of {@code meanDb} would lie on the allowed side of this bound. */
  double slackDb(double meanDb) {
    return censoring == Censoring.AT_MOST ? db - meanDb : meanDb - db;
  }
}
