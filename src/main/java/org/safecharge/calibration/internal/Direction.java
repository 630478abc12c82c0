package org.safecharge.calibration.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.safecharge.model.Censoring;

/** The observations that lie at nearly one angle from a charger, and so share one gain. */
final class Direction {
  private static final double MIN_DISTANCE_RATIO = 1.25;
  private static final double MIN_DISTANCE_SPAN_M = 0.05;

  private final double angleDeg;
  private final List<DbSample> observations;

  private final Readings exact;
  private final Readings atMost;
  private final Readings atLeast;

  /**
   * The readings of one censoring again, as arrays, because a fit passes over them a hundred times.
   */
  private static final class Readings {
    private final double[] distancesM;
    private final double[] db;

    Readings(List<DbSample> all, Censoring censoring) {
      List<DbSample> own =
          all.stream().filter(one -> one.level().censoring() == censoring).toList();
      distancesM = own.stream().mapToDouble(DbSample::distanceM).toArray();
      db = own.stream().mapToDouble(one -> one.level().db()).toArray();
    }

    double[] alphasDb(double betaM) {
      double[] alphasDb = new double[db.length];
      for (int i = 0; i < db.length; i++) {
        alphasDb[i] = db[i] + DbSample.spreadingDb(distancesM[i], betaM);
      }
      return alphasDb;
    }
  }

  private Direction(double angleDeg, List<DbSample> observations) {
    this.angleDeg = angleDeg;
    this.observations = observations;
    this.exact = new Readings(observations, Censoring.EXACT);
    this.atMost = new Readings(observations, Censoring.AT_MOST);
    this.atLeast = new Readings(observations, Censoring.AT_LEAST);
  }

  /** Groups by angle rounded to {@code widthDeg}, which divides 360, in order of rising angle. */
  static List<Direction> group(List<DbSample> observations, int widthDeg) {
    Map<Integer, List<DbSample>> bins = new TreeMap<>();
    for (DbSample observation : observations) {
      int centreDeg = widthDeg * (int) Math.round(observation.angleDeg() / widthDeg);
      bins.computeIfAbsent(centreDeg == -180 ? 180 : centreDeg, key -> new ArrayList<>())
          .add(observation);
    }
    List<Direction> directions = new ArrayList<>();
    bins.forEach(
        (centreDeg, members) -> {
          double offsets =
              members.stream()
                  .mapToDouble(one -> Math.IEEEremainder(one.angleDeg() - centreDeg, 360))
                  .sum();
          directions.add(new Direction(centreDeg + offsets / members.size(), members));
        });
    return directions;
  }

  double angleDeg() {
    return angleDeg;
  }

  List<DbSample> observations() {
    return observations;
  }

  int exactCount() {
    return exact.db.length;
  }

  Stream<DbSample> exact() {
    return observations.stream().filter(observation -> observation.level().exact());
  }

  /** Whether any reading here is a value rather than a bound. */
  boolean measured() {
    return exactCount() > 0;
  }

  /** Whether the values lie far enough apart to say anything of beta. */
  boolean spansDistances() {
    var distances = Arrays.stream(exact.distancesM).summaryStatistics();
    return distances.getMax() >= MIN_DISTANCE_RATIO * distances.getMin()
        && distances.getMax() >= distances.getMin() + MIN_DISTANCE_SPAN_M;
  }

  CensoredMean meanAlpha(double betaM, double sigmaDb) {
    return CensoredMean.of(
        exact.alphasDb(betaM), atMost.alphasDb(betaM), atLeast.alphasDb(betaM), sigmaDb);
  }

  List<CensoredDb> alphas(double betaM) {
    List<CensoredDb> alphas = new ArrayList<>(observations.size());
    for (DbSample observation : observations) {
      alphas.add(observation.alpha(betaM));
    }
    return alphas;
  }
}
