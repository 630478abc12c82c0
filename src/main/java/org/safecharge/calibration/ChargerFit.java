package org.safecharge.calibration;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.FieldSurvey;

/**
 * The model fitted to one charger's samples.
 *
 * @param alpha on the beam's own axis, in the samples' unit times m². With no beta it holds only at
 *     the sampled distance, for a beta at the floor; it is 0 when nothing was measured
 * @param beta in metres; null when none is claimed
 * @param alphaInterval null unless the charger's own samples fix beta with some to spare
 * @param rmseDb over the readings that share their direction with another, since a lone one is
 *     always fitted exactly
 * @param samples how many were given
 * @param bounds how many of them counted as bounds: out of range, or lost in the ambient field
 * @param beam null with fewer than three directions
 * @param outliers the worst first, and at most 100; a warning gives the full count
 * @param envelope null when nothing was measured
 * @param survey in the samples' unit; null unless the fit comes from a room survey
 */
public record ChargerFit(
    double alpha,
    @Nullable Double beta,
    @Nullable Interval alphaInterval,
    @Nullable Interval betaInterval,
    BetaSource betaSource,
    double rmseDb,
    int samples,
    int bounds,
    double nearestM,
    double farthestM,
    @Nullable Beam beam,
    List<Outlier> outliers,
    @Nullable Envelope envelope,
    List<String> warnings,
    @Nullable FieldSurvey survey) {
  public ChargerFit {
    outliers = List.copyOf(outliers);
    warnings = List.copyOf(warnings);
  }

  /** A fit that comes from no survey. */
  public ChargerFit(
      double alpha,
      @Nullable Double beta,
      @Nullable Interval alphaInterval,
      @Nullable Interval betaInterval,
      BetaSource betaSource,
      double rmseDb,
      int samples,
      int bounds,
      double nearestM,
      double farthestM,
      @Nullable Beam beam,
      List<Outlier> outliers,
      @Nullable Envelope envelope,
      List<String> warnings) {
    this(
        alpha,
        beta,
        alphaInterval,
        betaInterval,
        betaSource,
        rmseDb,
        samples,
        bounds,
        nearestM,
        farthestM,
        beam,
        outliers,
        envelope,
        warnings,
        null);
  }

  public ChargerFit withEnvelope(Envelope newEnvelope) {
    return new ChargerFit(
        alpha,
        beta,
        alphaInterval,
        betaInterval,
        betaSource,
        rmseDb,
        samples,
        bounds,
        nearestM,
        farthestM,
        beam,
        outliers,
        newEnvelope,
        warnings,
        survey);
  }
}
