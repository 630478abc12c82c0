package org.safecharge.experiment.measure;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Numbers;
import org.safecharge.model.Reading;

/**
 * Keeps node values that cannot be real, such as an RSSI error code, out of a measurement, and
 * counts them for the run's warnings. It is never used on a meter, whose high reading may be the
 * only sign of danger.
 */
final class NodeScreen {
  /** A TX91501's EIRP. No receiver collects more than was sent. */
  private static final double MAX_CHARGER_POWER_MW = 3000;

  /** Echoes and a poor model together stay well within this factor. */
  private static final double MODEL_ALLOWANCE = 10;

  /** The antennas' housings keep them this far apart, whatever beta says. */
  private static final double MIN_DISTANCE_M = 0.05;

  private static final double AGREEMENT_FACTOR = 2;
  private static final double OUTLIER_FACTOR = 10;
  private static final double MIN_AGREEING_SHARE = 2.0 / 3;
  private static final int MIN_AGREEING = 3;

  private enum Fault {
    IMPOSSIBLE("more than the chargers could deliver"),
    TOO_HIGH("far above its other samples"),
    TOO_LOW("far below its other samples");

    private final String text;

    Fault(String text) {
      this.text = text;
    }
  }

  private record Cause(String nodeId, Fault fault) {}

  private final Map<Cause, DoubleSummaryStatistics> leftOut = new LinkedHashMap<>();

  /**
   * The larger of two ceilings, since a bench file may understate its chargers, or give power on a
   * scale of its own.
   */
  static double maxPowerMw(Bench bench) {
    double modelledMw =
        bench.chargers().stream()
            .mapToDouble(charger -> charger.model().withKeepOut(0).onAxisMw(MIN_DISTANCE_M))
            .sum();
    return Math.max(MODEL_ALLOWANCE * modelledMw, MAX_CHARGER_POWER_MW * bench.chargers().size());
  }

  /** A test for each reading as it arrives, on any thread. It counts those that it refuses. */
  Predicate<Reading> possibleOn(Bench bench) {
    double maxPowerMw = maxPowerMw(bench);
    return reading -> {
      if (reading.censoring() == Censoring.UNKNOWN || reading.value() <= maxPowerMw) {
        return true;
      }
      count(reading, Fault.IMPOSSIBLE);
      return false;
    };
  }

  /** One node's samples, less any that lie far from a clear majority that agrees. */
  List<Reading> withoutOutliers(List<Reading> samples) {
    double[] values =
        samples.stream().filter(NodeScreen::isExact).mapToDouble(Reading::value).sorted().toArray();
    if (values.length < MIN_AGREEING) {
      return samples;
    }
    double median = values[values.length / 2];
    long agreeing =
        samples.stream()
            .filter(sample -> isExact(sample) && isWithin(AGREEMENT_FACTOR, sample, median))
            .count();
    if (agreeing < Math.max(MIN_AGREEING, MIN_AGREEING_SHARE * samples.size())) {
      return samples;
    }
    List<Reading> kept = new ArrayList<>();
    for (Reading sample : samples) {
      if (!isExact(sample) || isWithin(OUTLIER_FACTOR, sample, median)) {
        kept.add(sample);
      } else {
        count(sample, sample.value() > median ? Fault.TOO_HIGH : Fault.TOO_LOW);
      }
    }
    return kept;
  }

  /** One sentence for each node and fault so far. */
  synchronized List<String> warnings() {
    return leftOut.entrySet().stream()
        .map(entry -> warning(entry.getKey(), entry.getValue()))
        .sorted()
        .toList();
  }

  private static String warning(Cause cause, DoubleSummaryStatistics valuesMw) {
    boolean single = valuesMw.getCount() == 1;
    return "Node "
        + cause.nodeId()
        + " sent "
        + valuesMw.getCount()
        + (single ? " reading of " : " readings of ")
        + (valuesMw.getMin() < valuesMw.getMax() ? power(valuesMw.getMin()) + " to " : "")
        + power(valuesMw.getMax())
        + ", "
        + cause.fault().text
        + (single ? ". It was" : ". They were")
        + " left out. Check whether the node sends error codes, and its unit.";
  }

  /** With dBm, in which an error code is easier to recognise. */
  private static String power(double mw) {
    return Numbers.brief(mw)
        + " mW"
        + (mw > 0 ? " (" + Math.round(10 * Math.log10(mw)) + " dBm)" : "");
  }

  private synchronized void count(Reading reading, Fault fault) {
    leftOut
        .computeIfAbsent(
            new Cause(reading.sourceId(), fault), cause -> new DoubleSummaryStatistics())
        .accept(reading.value());
  }

  private static boolean isExact(Reading reading) {
    return reading.censoring() == Censoring.EXACT;
  }

  private static boolean isWithin(double factor, Reading sample, double median) {
    return sample.value() <= factor * median && factor * sample.value() >= median;
  }
}
