package org.safecharge.calibration.internal;

import java.util.List;
import org.safecharge.model.Censoring;

/**
 * The likeliest mean of normal values, some known only by a bound (a Tobit fit). Without bounds it
 * is the plain mean.
 *
 * @param weight how many exact values would fix the mean as well
 * @param deviance the sum of squares, with each bound's log-likelihood added on the same scale
 */
record CensoredMean(double db, double weight, double deviance) {
  private static final int NEWTON_STEPS = 30;

  /** At least one of the levels must be exact. */
  static CensoredMean of(List<CensoredDb> levels, double sigmaDb) {
    return of(
        db(levels, Censoring.EXACT),
        db(levels, Censoring.AT_MOST),
        db(levels, Censoring.AT_LEAST),
        sigmaDb);
  }

  static CensoredMean of(double[] exactDb, double[] atMostDb, double[] atLeastDb, double sigmaDb) {
    int exact = exactDb.length;
    double sum = 0;
    for (double db : exactDb) {
      sum += db;
    }
    double mean = sum / exact;
    double weight = exact;
    for (int step = 0; step < NEWTON_STEPS && atMostDb.length + atLeastDb.length > 0; step++) {
      double gradient = sum - exact * mean;
      weight = exact;
      for (int side = -1; side <= 1; side += 2) {
        for (double boundDb : side < 0 ? atMostDb : atLeastDb) {
          double z = side * (mean - boundDb) / sigmaDb;
          double hazard = NormalTail.hazard(z);
          gradient += side * sigmaDb * hazard;
          weight += z < -10 ? 1 : hazard * (hazard + z);
        }
      }
      mean += gradient / weight;
      if (Math.abs(gradient / weight) < 1e-4 * sigmaDb) {
        break;
      }
    }
    return new CensoredMean(mean, weight, deviance(exactDb, atMostDb, atLeastDb, mean, sigmaDb));
  }

  private static double deviance(
      double[] exactDb, double[] atMostDb, double[] atLeastDb, double mean, double sigmaDb) {
    double sum = 0;
    for (double db : exactDb) {
      sum += (db - mean) * (db - mean);
    }
    for (double db : atMostDb) {
      sum -= 2 * sigmaDb * sigmaDb * NormalTail.logCdf((db - mean) / sigmaDb);
    }
    for (double db : atLeastDb) {
      sum -= 2 * sigmaDb * sigmaDb * NormalTail.logCdf((mean - db) / sigmaDb);
    }
    return sum;
  }

  private static double[] db(List<CensoredDb> levels, Censoring censoring) {
    return levels.stream()
        .filter(level -> level.censoring() == censoring)
        .mapToDouble(CensoredDb::db)
        .toArray();
  }
}
