package org.safecharge.calibration.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.safecharge.calibration.Sample;
import org.safecharge.model.Censoring;

/** One charger's samples, made ready to fit. */
public record ChargerSamples(
    List<Sample> samples, List<DbSample> observations, List<Direction> directions) {
  private static final int[] DIRECTION_WIDTHS_DEG = {1, 5, 10, 20};

  /** More directions than a deliberate design has: the angles are scattered, or a fine scan. */
  private static final int MAX_DIRECTIONS = 72;

  private static final int MIN_SAMPLES_PER_LINE = 4;

  public static ChargerSamples of(List<Sample> samples, double ambient) {
    double weakest =
        samples.stream()
            .filter(sample -> sample.censoring() != Censoring.UNKNOWN && sample.value() > 0)
            .mapToDouble(Sample::value)
            .min()
            .orElse(0);
    List<DbSample> observations = new ArrayList<>();
    for (Sample sample : samples) {
      CensoredDb level =
          CensoredDb.aboveAmbient(sample.value(), sample.censoring(), ambient, weakest);
      if (level != null) {
        observations.add(new DbSample(sample, level));
      }
    }
    return new ChargerSamples(samples, observations, directions(observations));
  }

  /** Beta shows only within a direction, so scattered angles are grouped until it does. */
  private static List<Direction> directions(List<DbSample> observations) {
    List<Direction> chosen = List.of();
    for (int widthDeg : DIRECTION_WIDTHS_DEG) {
      List<Direction> directions = Direction.group(observations, widthDeg);
      if (directions.size() > MAX_DIRECTIONS) {
        continue;
      }
      var lines =
          directions.stream()
              .filter(Direction::spansDistances)
              .mapToLong(Direction::exactCount)
              .summaryStatistics();
      if (lines.getMax() >= MIN_SAMPLES_PER_LINE) {
        return directions;
      }
      if (chosen.isEmpty() || lines.getCount() > 0) {
        chosen = directions;
      }
    }
    return chosen;
  }

  List<Direction> measured() {
    return directions.stream().filter(Direction::measured).toList();
  }

  public int count(Censoring censoring) {
    return (int) observations.stream().filter(one -> one.level().censoring() == censoring).count();
  }

  int bounds() {
    return observations.size() - count(Censoring.EXACT);
  }

  double nearestM() {
    return distancesM().min().orElse(0);
  }

  double farthestM() {
    return distancesM().max().orElse(0);
  }

  private DoubleStream distancesM() {
    return observations.isEmpty()
        ? samples.stream().mapToDouble(Sample::distanceM)
        : observations.stream().mapToDouble(DbSample::distanceM);
  }
}
