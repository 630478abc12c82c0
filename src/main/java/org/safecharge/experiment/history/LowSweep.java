package org.safecharge.experiment.history;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.exposure.Estimate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/**
 * Doubts a sweep that read far less than it should have. Low numbers pass any limit, and a wrong
 * unit, a dead meter or a dead charger gives them just as a safe room does.
 */
final class LowSweep {
  /** Echoes and a rough model can halve a sum of readings, but not do this. */
  private static final double MIN_SHARE = 0.25;

  /**
   * A fit to readings in a wrong unit predicts such readings well, but then the safety model keeps
   * the bench file's strength. No envelope is this far above an honest fit.
   */
  private static final double MIN_SHARE_OF_BOUND = 0.1;

  /** A point tells of one charger where it lies in its beam, and gives this much of the field. */
  private static final double DOMINANT_SHARE = 0.5;

  /** A survey predicts the other chargers well enough to tell a smaller part. */
  private static final double SURVEYED_DOMINANT_SHARE = 0.35;

  private static final double MAX_OFF_AXIS_DEG = 25;

  /** A TX91501 may stop for a meter that is nearer, and beyond the second an echo can cancel it. */
  private static final double MIN_DISTANCE_M = 0.18;

  private static final double MAX_DISTANCE_M = 1;

  /** Further above or below a charger, its beam is too uncertain to call it dead. */
  private static final double MAX_RISE_M = 0.15;

  private record Read(Point point, double riseM, double emr, double expectedEmr) {}

  private final Trial trial;
  private final Levels levels;
  private final double ambientEmr;
  private final List<Read> reads = new ArrayList<>();

  LowSweep(Trial trial, Levels levels) {
    this.trial = trial;
    this.levels = levels;
    this.ambientEmr = trial.safetyModel().limit().ambientEmr();
    double planeM = planeHeightM(trial);
    for (SweepPoint point : trial.sweep()) {
      Observation emr = point.emr();
      if (emr != null && emr.boundedAbove() && isClearOfChargers(point.point())) {
        double riseM = point.heightM() == null ? 0 : point.heightM() - planeM;
        reads.add(
            new Read(point.point(), riseM, emr.value(), expectedEmr(levels, point.point(), riseM)));
      }
    }
  }

  /** Where the bench states no height, its chargers are taken to be at that of the peak. */
  private static double planeHeightM(Trial trial) {
    return trial
        .events()
        .last(RunEvent.SweepBegan.class)
        .map(RunEvent.SweepBegan::benchHeightM)
        .or(() -> HeightProfile.highest(trial.sweep()).map(SweepPoint::heightM))
        .orElse(0.0);
  }

  /** Why the sweep cannot be believed, in whole sentences. */
  List<String> doubts() {
    if (reads.isEmpty()) {
      return List.of();
    }
    double meanEmr = reads.stream().mapToDouble(Read::emr).average().orElseThrow();
    double expectedEmr = reads.stream().mapToDouble(Read::expectedEmr).average().orElseThrow();
    if (meanEmr < ambientEmr / 2 && levels.anyOn()) {
      return List.of(
          String.format(
              "The sweep read %s µW/cm² on average, under the ambient field of %s. %s",
              Numbers.brief(meanEmr),
              Numbers.brief(ambientEmr),
              likelyCause(meanEmr, expectedEmr)));
    }
    if (meanEmr < MIN_SHARE * (expectedEmr + ambientEmr) || isOnlyAmbient(meanEmr, expectedEmr)) {
      return expectedEmr == 0
          ? List.of()
          : List.of(
              String.format(
                  "The sweep read %s µW/cm² on average, far under the %s that was predicted. %s",
                  Numbers.brief(meanEmr),
                  Numbers.brief(expectedEmr + ambientEmr),
                  likelyCause(meanEmr, expectedEmr)));
    }
    return IntStream.range(0, levels.size())
        .filter(i -> levels.get(i) > 0 && seemsDead(i))
        .mapToObj(
            i ->
                "The sweep read far less than predicted in front of "
                    + trial.bestModel().chargers().get(i).id()
                    + ". The likely cause is a dead charger: check its supply, its relay and its foil.")
        .toList();
  }

  private boolean isOnlyAmbient(double meanEmr, double expectedEmr) {
    return expectedEmr > ambientEmr && meanEmr - ambientEmr < MIN_SHARE * expectedEmr;
  }

  private String likelyCause(double meanEmr, double expectedEmr) {
    DoubleSummaryStatistics emrs = reads.stream().mapToDouble(Read::emr).summaryStatistics();
    boolean flat = reads.size() > 1 && emrs.getMax() <= 1.2 * emrs.getMin();
    if (ambientEmr > 0 && Math.abs(Math.log(meanEmr / ambientEmr)) < Math.log(1.5)) {
      return "That is the ambient field, so the likely cause is a dead charger or supply, or a dead meter.";
    }
    if (flat || meanEmr == 0) {
      return "The readings hardly differ, so the likely cause is a dead meter, or else a dead charger.";
    }
    return "The likely cause is a wrong unit, as they are about "
        + Math.round((expectedEmr + ambientEmr) / meanEmr)
        + " times too low: 1 mW/cm² is 1,000 µW/cm², and 1 W/m² is 100. Else it is a dead meter or a dead charger.";
  }

  private boolean seemsDead(int index) {
    Charger charger = trial.bestModel().chargers().get(index);
    Levels alone = Levels.off(levels.size()).with(index, levels.get(index));
    double dominantShare =
        trial.safetyModel().hasSurvey() ? SURVEYED_DOMINANT_SHARE : DOMINANT_SHARE;
    double ownEmr = 0;
    double leftEmr = 0;
    for (Read read : reads) {
      double partEmr = expectedEmr(alone, read.point, read.riseM);
      if (partEmr >= dominantShare * read.expectedEmr
          && Math.abs(read.riseM) <= MAX_RISE_M
          && Math.abs(charger.offAxisDeg(read.point)) <= MAX_OFF_AXIS_DEG
          && charger.position().distanceTo(read.point) <= MAX_DISTANCE_M) {
        ownEmr += partEmr;
        // The others may be well under their model, too.
        leftEmr += read.emr - ambientEmr - (read.expectedEmr - partEmr) * othersShare();
      }
    }
    return leftEmr < MIN_SHARE * ownEmr && ownEmr > 0;
  }

  private double othersShare() {
    return trial.safetyModel().hasSurvey() ? 0.95 : 0.6;
  }

  /**
   * Off the plane, each charger's part falls by the sixth power of the elevation's cosine: two for
   * the longer path, and four for a beam that is about 60° high.
   */
  private double expectedEmr(Levels state, Point point, double riseM) {
    if (riseM == 0) {
      return expectedEmr(state, point);
    }
    double sum = 0;
    for (int i = 0; i < state.size(); i++) {
      if (state.get(i) > 0) {
        double distanceM = trial.bestModel().chargers().get(i).position().distanceTo(point);
        sum +=
            Math.pow(distanceM / Math.hypot(distanceM, riseM), 6)
                * expectedEmr(Levels.off(state.size()).with(i, state.get(i)), point);
      }
    }
    return sum;
  }

  private double expectedEmr(Levels state, Point point) {
    Estimate safe = Exposure.at(trial.safetyModel(), state, point);
    return trial.safetyModel().hasSurvey()
        ? safe.expected()
        : Math.max(trial.bestModel().emr(state, point), MIN_SHARE_OF_BOUND * safe.bound());
  }

  private boolean isClearOfChargers(Point point) {
    return trial.bestModel().chargers().stream()
        .allMatch(charger -> charger.position().distanceTo(point) >= MIN_DISTANCE_M);
  }
}
