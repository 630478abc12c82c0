package org.safecharge.calibration.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.safecharge.calibration.BetaSource;
import org.safecharge.calibration.Outlier;

/** Finds the samples that the scatter of the others cannot explain. */
final class Outliers {
  /** The chance that a clean set of samples gets a flag. */
  private static final double FALSE_ALARM_PROBABILITY = 0.01;

  /** A smaller residual is never flagged, however small the others are. */
  private static final double MIN_RESIDUAL_DB = 0.5;

  private static final int MIN_FREEDOM_FOR_MEDIAN = 15;
  private static final double SIGMA_PER_MEDIAN_ERROR = 1.4826;

  private Outliers() {}

  /**
   * {@code scaledDb} is the residual's size, enlarged by as much as the sample drew the fit to
   * itself.
   */
  private record Residual(DbSample observation, double db, double scaledDb) {}

  /** The worst first. */
  static List<Outlier> of(FalloffFit fit, BetaSource source) {
    int freedom = fit.scatter().freedom();
    if (freedom < 2) {
      return List.of();
    }
    List<Residual> residuals = residuals(fit, source == BetaSource.FITTED);
    double limit =
        new Scatter(1, freedom - 1).quantileDb(1 - FALSE_ALARM_PROBABILITY / 2 / residuals.size());
    double squares = freedom * Math.pow(fit.scatter().sigmaDb(), 2);
    // Several outliers hide one another in a sum of squares, but not in a median.
    double robustSigmaDb =
        freedom < MIN_FREEDOM_FOR_MEDIAN ? Double.POSITIVE_INFINITY : robustSigmaDb(residuals);
    List<Outlier> outliers = new ArrayList<>();
    for (Residual residual : residuals) {
      double othersSigmaDb =
          Math.sqrt(Math.max(0, squares - Math.pow(residual.scaledDb(), 2)) / (freedom - 1));
      if (residual.scaledDb()
          > Math.max(MIN_RESIDUAL_DB, limit * Math.min(othersSigmaDb, robustSigmaDb))) {
        outliers.add(new Outlier(residual.observation().sample(), residual.db()));
      }
    }
    outliers.sort(Comparator.comparingDouble(outlier -> -Math.abs(outlier.residualDb())));
    return outliers;
  }

  private static double robustSigmaDb(List<Residual> residuals) {
    double[] sizes =
        residuals.stream()
            .filter(one -> one.observation().level().exact())
            .mapToDouble(Residual::scaledDb)
            .toArray();
    return SIGMA_PER_MEDIAN_ERROR * Median.of(sizes);
  }

  private static List<Residual> residuals(FalloffFit fit, boolean betaFree) {
    double betaM = fit.betaM();
    List<Direction> directions = fit.directions();
    double[] meanSlopes = new double[directions.size()];
    double slopeSquares = 0;
    for (int i = 0; i < meanSlopes.length; i++) {
      double mean =
          directions.get(i).exact().mapToDouble(one -> slope(one, betaM)).average().orElseThrow();
      meanSlopes[i] = mean;
      slopeSquares +=
          directions.get(i).exact().mapToDouble(one -> Math.pow(slope(one, betaM) - mean, 2)).sum();
    }
    List<Residual> residuals = new ArrayList<>();
    for (int i = 0; i < meanSlopes.length; i++) {
      CensoredMean mean = fit.alphas().get(i);
      for (DbSample observation : directions.get(i).observations()) {
        CensoredDb alpha = observation.alpha(betaM);
        double db = alpha.db() - mean.db();
        double leverage = 1 / mean.weight();
        if (betaFree) {
          leverage += Math.pow(slope(observation, betaM) - meanSlopes[i], 2) / slopeSquares;
        }
        if (alpha.exact() && leverage < 0.999) {
          residuals.add(new Residual(observation, db, Math.abs(db) / Math.sqrt(1 - leverage)));
        } else if (!alpha.exact() && alpha.slackDb(mean.db()) < 0) {
          residuals.add(new Residual(observation, db, Math.abs(db)));
        }
      }
    }
    return residuals;
  }

  /** In proportion to how a change of beta moves this reading. */
  private static double slope(DbSample observation, double betaM) {
    return 1 / (observation.distanceM() + betaM);
  }
}
