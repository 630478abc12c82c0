package org.safecharge.experiment.history;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.safecharge.model.Censoring;
import org.safecharge.model.Reading;

/**
 * One value made of several readings of one source.
 *
 * @param value their mean, or the bound when {@code censoring} says so
 * @param standardError of that mean; 0 for a single reading
 */
public record Observation(double value, Censoring censoring, int readings, double standardError) {
  public static Observation exactly(double value) {
    return new Observation(value, Censoring.EXACT, 1, 0);
  }

  /** Sums up readings, of which there must be at least one. One over range makes the whole so. */
  public static Observation of(List<Reading> readings) {
    int count = readings.size();
    DoubleSummaryStatistics values =
        readings.stream().mapToDouble(Reading::value).summaryStatistics();
    for (Censoring unbounded : List.of(Censoring.AT_LEAST, Censoring.UNKNOWN)) {
      if (readings.stream().anyMatch(reading -> reading.censoring() == unbounded)) {
        return new Observation(values.getMax(), unbounded, count, 0);
      }
    }
    double mean = values.getAverage();
    double squares =
        readings.stream().mapToDouble(reading -> Math.pow(reading.value() - mean, 2)).sum();
    boolean allExact =
        readings.stream().allMatch(reading -> reading.censoring() == Censoring.EXACT);
    return new Observation(
        mean,
        allExact ? Censoring.EXACT : Censoring.AT_MOST,
        count,
        count > 1 ? Math.sqrt(squares / (count - 1) / count) : 0);
  }

  /** Whether the true value is known to be no higher than {@link #value}, noise aside. */
  public boolean boundedAbove() {
    return censoring == Censoring.EXACT || censoring == Censoring.AT_MOST;
  }

  public Observation times(double factor) {
    return new Observation(factor * value, censoring, readings, factor * standardError);
  }

  public Observation less(double background) {
    return new Observation(Math.max(0, value - background), censoring, readings, standardError);
  }
}
