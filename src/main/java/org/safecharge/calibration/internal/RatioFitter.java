package org.safecharge.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.PairedSample;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Censoring;
import org.safecharge.model.Numbers;

/** Fits emrPerPower to paired readings. */
public final class RatioFitter {
  /** A node's output is not linear in the field, and past this one factor describes it poorly. */
  private static final double POOR_FIT_DB = 1;

  private RatioFitter() {}

  public static EmrPerPowerFit fit(List<PairedSample> pairs, double ambientEmr) {
    List<CensoredDb> ratios = new ArrayList<>();
    for (PairedSample pair : pairs) {
      CensoredDb ratio = ratio(pair, ambientEmr);
      if (ratio != null) {
        ratios.add(ratio);
      }
    }
    if (ratios.stream().noneMatch(CensoredDb::exact)) {
      throw new BadInputException(
          "emrPerPower needs a pair of readings that are both in range and above the ambient field");
    }
    Scatter scatter = new Scatter(Scatter.TYPICAL_DB, 0);
    for (int iteration = 0; iteration < Scatter.ITERATIONS; iteration++) {
      double meanDb = CensoredMean.of(ratios, scatter.sigmaDb()).db();
      scatter = Scatter.of(ratios.stream().map(ratio -> ratio.plus(-meanDb)).toList(), 1);
    }
    CensoredMean mean = CensoredMean.of(ratios, scatter.sigmaDb());
    double rmseDb =
        Math.sqrt(
            ratios.stream()
                .filter(CensoredDb::exact)
                .mapToDouble(one -> Math.pow(one.db() - mean.db(), 2))
                .average()
                .orElseThrow());
    List<String> warnings = new ArrayList<>();
    if (ratios.size() < pairs.size()) {
      warnings.add(
          (pairs.size() - ratios.size())
              + " of "
              + pairs.size()
              + " pairs left out: they give neither a ratio nor a bound on one");
    }
    if (rmseDb > POOR_FIT_DB) {
      warnings.add(
          "the pairs miss one ratio by "
              + Numbers.brief(rmseDb)
              + " dB, so EMR inferred from a node is as uncertain");
    }
    Interval interval = null;
    if (scatter.freedom() == 0) {
      warnings.add("only one pair is in range, so the error is unknown");
    } else {
      double halfWidthDb =
          scatter.quantileDb(FalloffFit.INTERVAL_PROBABILITY) / Math.sqrt(mean.weight());
      interval =
          new Interval(
              Decibels.toRatio(mean.db() - halfWidthDb), Decibels.toRatio(mean.db() + halfWidthDb));
    }
    return new EmrPerPowerFit(
        Decibels.toRatio(mean.db()), interval, rmseDb, ratios.size(), warnings);
  }

  private static @Nullable CensoredDb ratio(PairedSample pair, double ambientEmr) {
    if (!Double.isFinite(pair.emr() + pair.powerMw())) {
      return null;
    }
    CensoredDb emr = CensoredDb.aboveAmbient(pair.emr(), pair.emrCensoring(), ambientEmr, 0);
    CensoredDb power = CensoredDb.aboveAmbient(pair.powerMw(), pair.powerCensoring(), 0, 0);
    if (emr == null || power == null) {
      return null;
    }
    if (power.exact()) {
      return emr.plus(-power.db());
    }
    if (power.censoring() == emr.censoring()) {
      return null;
    }
    Censoring side =
        power.censoring() == Censoring.AT_MOST ? Censoring.AT_LEAST : Censoring.AT_MOST;
    return new CensoredDb(emr.db() - power.db(), side);
  }
}
