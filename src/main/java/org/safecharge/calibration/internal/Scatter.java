package org.safecharge.calibration.internal;

import java.util.List;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.TDistribution;

/** The standard deviation of samples about a fit, and its degrees of freedom. */
record Scatter(double sigmaDb, int freedom) {
  /** Where a fit starts, and what is assumed when the samples cannot tell. */
  static final double TYPICAL_DB = 1;

  /**
   * A fit with bounds and its scatter depend on each other, and converge in this many iterations.
   */
  static final int ITERATIONS = 4;

  private static final double MIN_SIGMA_DB = 1e-5;
  private static final double MAX_SIGMA_DB = 1000;
  private static final double SIGNIFICANCE_LEVEL = 0.001;

  /** The likeliest scatter of residuals, which may be bounds. */
  static Scatter of(List<CensoredDb> residuals, int parameters) {
    List<CensoredDb> bounds = residuals.stream().filter(level -> !level.exact()).toList();
    int freedom = residuals.size() - bounds.size() - parameters;
    if (freedom < 1) {
      return new Scatter(TYPICAL_DB, 0);
    }
    double squares =
        residuals.stream()
            .filter(CensoredDb::exact)
            .mapToDouble(level -> level.db() * level.db())
            .sum();
    double sigmaDb =
        LogScaleSearch.lastInside(
            sigma -> {
              double score = squares / (sigma * sigma) - freedom;
              for (CensoredDb bound : bounds) {
                double z = bound.slackDb(0) / sigma;
                score -= z * NormalTail.hazard(z);
              }
              return -score;
            },
            MIN_SIGMA_DB,
            MAX_SIGMA_DB);
    return new Scatter(sigmaDb, freedom);
  }

  /** Pools the scatters that are statistically consistent with their median. */
  static Scatter pooled(List<Scatter> scatters) {
    double median = Median.of(scatters.stream().mapToDouble(Scatter::sigmaDb).toArray());
    double squares = 0;
    int freedom = 0;
    for (Scatter scatter : scatters) {
      if (scatter.couldBe(median)) {
        squares += scatter.freedom * scatter.sigmaDb * scatter.sigmaDb;
        freedom += scatter.freedom;
      }
    }
    return new Scatter(freedom == 0 ? TYPICAL_DB : Math.sqrt(squares / freedom), freedom);
  }

  boolean couldBe(double trueSigmaDb) {
    if (freedom == 0) {
      return false;
    }
    double ratio = sigmaDb / trueSigmaDb;
    double probability =
        new ChiSquaredDistribution(freedom).cumulativeProbability(freedom * ratio * ratio);
    return probability > SIGNIFICANCE_LEVEL && probability < 1 - SIGNIFICANCE_LEVEL;
  }

  /**
   * What one sample's error stays under with the given probability. Needs at least one degree of
   * freedom.
   */
  double quantileDb(double probability) {
    return sigmaDb * new TDistribution(freedom).inverseCumulativeProbability(probability);
  }
}
