package org.safecharge.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.BetaSource;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.Outlier;
import org.safecharge.model.Censoring;
import org.safecharge.model.Numbers;

/** Collects the warnings about one charger's fit. */
final class FitWarnings {
  private final ChargerSamples sampled;
  private final List<String> warnings = new ArrayList<>();

  FitWarnings(ChargerSamples sampled) {
    this.sampled = sampled;
    long unknown =
        sampled.samples().stream().filter(one -> one.censoring() == Censoring.UNKNOWN).count();
    if (unknown > 0) {
      warnings.add(
          ofAll(unknown)
              + " left out: out of range on an unknown side, so the field there may be higher than the envelope");
    }
    int overRange = sampled.count(Censoring.AT_LEAST);
    if (overRange > 0) {
      warnings.add(ofAll(overRange) + " over range, and counted only as lower bounds");
    }
  }

  void aboutNothingMeasured() {
    warnings.add(
        sampled.count(Censoring.AT_LEAST) > 0
            ? "no sample is in range, so nothing was fitted; sample farther away"
            : "no sample is in range and above the ambient field, so nothing was fitted; the charger may be dead");
  }

  void aboutBeta(BetaSource source, FalloffFit fit, @Nullable Interval interval) {
    String beta = Numbers.brief(fit.betaM()) + " m";
    String unfixed = "the samples " + distances() + " cannot separate alpha from beta, so ";
    switch (source) {
      case FITTED -> {}
      case FLOOR ->
          warnings.add(
              "the samples ask for a beta near or below zero, which would make the field infinite, so it stops at the floor of "
                  + beta);
      case SHARED ->
          warnings.add(unfixed + "beta is shared from the other chargers (" + beta + ")");
      case EARLIER -> warnings.add(unfixed + "beta keeps its earlier value (" + beta + ")");
      case NONE ->
          warnings.add(
              unfixed
                  + "no beta is claimed, and alpha holds only there, with beta taken as "
                  + beta);
    }
    if (fit.scatter().freedom() == 0) {
      warnings.add("no sample is left over to check the fit, so its error is unknown");
    }
    if (interval != null && fit.atCeiling(interval.high())) {
      warnings.add(
          "the samples set no upper limit on alpha and beta, whose intervals end where the search did; sample farther away");
    }
    if (interval != null
        && source == BetaSource.FITTED
        && interval.low() < 1.001 * Calibrator.BETA_FLOOR_M) {
      warnings.add(
          "beta may be as low as its floor, so the field nearer than "
              + Numbers.brief(sampled.nearestM())
              + " m is barely known; sample nearer");
    }
  }

  void aboutBeam(@Nullable Beam beam) {
    if (beam == null) {
      if (sampled.directions().size() > 1) {
        warnings.add("two directions cannot fix the beam's heading, sector or leakage");
      }
    } else if (beam.sectorDeg() == null) {
      warnings.add(
          "the sampled angles do not reach the beam's edges, so no heading or sector is claimed");
    } else if (beam.headingErrorDeg() == null && beam.sectorDeg() < 360) {
      warnings.add(
          "only one edge of the beam was sampled, so the sector assumes the stated heading");
    }
  }

  void aboutOutliers(List<Outlier> outliers) {
    if (outliers.isEmpty()) {
      return;
    }
    long high = outliers.stream().filter(outlier -> outlier.residualDb() > 0).count();
    Outlier worst = outliers.get(0);
    warnings.add(
        String.format(
            Locale.ROOT,
            "%s flagged as outliers (%d high) and kept in the fit; the worst, at %s m, is %.1f dB %s it",
            ofAll(outliers.size()),
            high,
            Numbers.brief(worst.sample().distanceM()),
            Math.abs(worst.residualDb()),
            worst.residualDb() > 0 ? "above" : "below"));
  }

  List<String> toList() {
    return List.copyOf(warnings);
  }

  private String ofAll(long count) {
    return count + " of " + sampled.samples().size() + " samples";
  }

  private String distances() {
    String nearest = Numbers.brief(sampled.nearestM());
    String farthest = Numbers.brief(sampled.farthestM());
    return nearest.equals(farthest)
        ? "at " + nearest + " m"
        : "from " + nearest + " to " + farthest + " m";
  }
}
