package org.safecharge.calibration.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.BetaSource;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Falloff;
import org.safecharge.calibration.FitOptions;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.Outlier;
import org.safecharge.model.Censoring;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Lobe;

/** Completes each charger's fit, borrowing from the others what its own samples cannot fix. */
public final class ChargerFitter {
  private static final int MAX_OUTLIERS_LISTED = 100;
  private static final int MIN_TRUSTED_FREEDOM = 3;
  private static final double NEAR_AXIS_DEG = 10;

  private final Map<String, FalloffFit> ownFits;
  private final FitOptions options;
  private final Scatter pooled;

  /** NaN if no charger has one to share. */
  private final double sharedBetaM;

  /** {@code ownFits} holds the chargers whose samples fix their beta. */
  public ChargerFitter(Map<String, FalloffFit> ownFits, FitOptions options) {
    this.ownFits = ownFits;
    this.options = options;
    List<FalloffFit> checked =
        ownFits.values().stream().filter(fit -> fit.scatter().freedom() > 0).toList();
    this.pooled = Scatter.pooled(checked.stream().map(FalloffFit::scatter).toList());
    this.sharedBetaM =
        Median.of(
            checked.stream()
                .mapToDouble(FalloffFit::betaM)
                .filter(beta -> beta > Calibrator.BETA_FLOOR_M)
                .toArray());
  }

  public ChargerFit fit(String id, ChargerSamples sampled) {
    if (sampled.count(Censoring.EXACT) == 0) {
      return unmeasured(id, sampled);
    }
    FalloffFit own = ownFits.get(id);
    BetaSource source = betaSource(id);
    FalloffFit fit = own != null ? own : FalloffFit.withBeta(sampled, borrowedBetaM(id));
    MainLobe lobe = new MainLobe(sampled, fit);
    Interval alphaInterval = null;
    Interval betaInterval = null;
    if (own != null && fit.scatter().freedom() > 0) {
      List<FalloffFit.Slice> region =
          fit.region(fit.scatter().quantileDb(FalloffFit.INTERVAL_PROBABILITY), lobe.axisWeights());
      alphaInterval = alphaInterval(region);
      betaInterval = new Interval(region.get(0).betaM(), region.get(region.size() - 1).betaM());
    }
    List<Outlier> outliers = Outliers.of(fit, source);
    Beam beam = lobe.beam();
    FitWarnings warnings = new FitWarnings(sampled);
    warnings.aboutBeta(source, fit, betaInterval);
    warnings.aboutBeam(beam);
    warnings.aboutOutliers(outliers);
    return new ChargerFit(
        Decibels.toRatio(lobe.alphaDb()),
        source == BetaSource.NONE ? null : fit.betaM(),
        alphaInterval,
        betaInterval,
        source,
        fit.rmseDb(),
        sampled.samples().size(),
        sampled.bounds(),
        sampled.nearestM(),
        sampled.farthestM(),
        beam,
        outliers.stream().limit(MAX_OUTLIERS_LISTED).toList(),
        envelope(sampled, fit, lobe, own != null),
        warnings.toList());
  }

  private static Interval alphaInterval(List<FalloffFit.Slice> region) {
    return new Interval(
        Decibels.toRatio(
            region.stream().mapToDouble(FalloffFit.Slice::lowAlphaDb).min().orElseThrow()),
        Decibels.toRatio(
            region.stream().mapToDouble(FalloffFit.Slice::highAlphaDb).max().orElseThrow()));
  }

  private Envelope envelope(
      ChargerSamples sampled, FalloffFit fit, MainLobe lobe, boolean ownBeta) {
    List<Ray> rays = lobe.ring().rays();
    boolean axisSampled =
        lobe.axisResolved()
            || rays.stream()
                .anyMatch(
                    ray -> ray.alpha().exact() && ray.offDeg(lobe.turnDeg()) <= NEAR_AXIS_DEG);
    Scatter scatter = fit.scatter();
    EnvelopeFitter fitter = new EnvelopeFitter(sampled, fit, lobe, options.noiseDb());
    if (!ownBeta
        || scatter.freedom() < MIN_TRUSTED_FREEDOM
        || !axisSampled
        || rays.stream().anyMatch(Ray::overRange)) {
      return fitter.untrusted();
    }
    // One meter in one room: the other chargers' samples tell how noisy this one's are.
    boolean alike = pooled.freedom() > scatter.freedom() && scatter.couldBe(pooled.sigmaDb());
    return fitter.trusted(alike ? pooled : scatter);
  }

  private BetaSource betaSource(String id) {
    FalloffFit own = ownFits.get(id);
    if (own != null) {
      return own.betaM() > Calibrator.BETA_FLOOR_M ? BetaSource.FITTED : BetaSource.FLOOR;
    }
    if (!Double.isNaN(sharedBetaM)) {
      return BetaSource.SHARED;
    }
    return options.earlier().containsKey(id) ? BetaSource.EARLIER : BetaSource.NONE;
  }

  private double borrowedBetaM(String id) {
    if (!Double.isNaN(sharedBetaM)) {
      return sharedBetaM;
    }
    ChargerModel earlier = options.earlier().get(id);
    return earlier == null ? Calibrator.BETA_FLOOR_M : earlier.betaM();
  }

  private ChargerFit unmeasured(String id, ChargerSamples sampled) {
    FitWarnings warnings = new FitWarnings(sampled);
    warnings.aboutNothingMeasured();
    return new ChargerFit(
        0,
        null,
        null,
        null,
        BetaSource.NONE,
        0,
        sampled.samples().size(),
        sampled.bounds(),
        sampled.nearestM(),
        sampled.farthestM(),
        null,
        List.of(),
        overRangeEnvelope(id, sampled),
        warnings.toList());
  }

  /** Over-range readings fix nothing, but the envelope must at least reach them. */
  private @Nullable Envelope overRangeEnvelope(String id, ChargerSamples sampled) {
    double betaM = borrowedBetaM(id);
    return sampled.observations().stream()
        .map(observation -> observation.alpha(betaM))
        .filter(alpha -> alpha.censoring() == Censoring.AT_LEAST)
        .max(Comparator.comparingDouble(CensoredDb::db))
        .map(alpha -> new Falloff(Decibels.toRatio(alpha.db()), betaM))
        .map(curve -> new Envelope(false, 0, List.of(curve), List.of(new Lobe(360, 1))))
        .orElse(null);
  }
}
