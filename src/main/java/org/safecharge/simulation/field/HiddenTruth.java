package org.safecharge.simulation.field;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/**
 * The field that a simulated room really has. It never follows the bench file's model, so that no
 * test of the planner is circular. A bench of real TX91501 transmitters gets a room with echoes,
 * and any other a smooth field. Immutable, and the same for a bench and seed.
 */
public final class HiddenTruth {
  private final Bench bench;
  private final double ambientEmr;
  private final TrueField field;

  public HiddenTruth(Bench bench, long seed) {
    SplittableRandom random = RandomStreams.TRUTH.seeded(seed);
    this.bench = bench;
    ambientEmr = bench.limit().emr() * random.nextDouble(0.002, 0.005);
    field =
        EchoField.suits(bench) ? EchoField.around(bench, random) : SmoothField.near(bench, random);
  }

  private HiddenTruth(HiddenTruth other, TrueField changed) {
    bench = other.bench;
    ambientEmr = other.ambientEmr;
    field = changed;
  }

  /** The same room with one charger this many times as strong, and turned anticlockwise. */
  public HiddenTruth withChanged(int index, double factor, double turnDeg) {
    return new HiddenTruth(this, field.withChanged(index, factor, turnDeg));
  }

  public HiddenTruth withScatterer(Scatterer added) {
    if (field instanceof EchoField echoes) {
      return new HiddenTruth(this, echoes.withScatterer(added));
    }
    throw new IllegalStateException(
        "bench " + bench.name() + " has a room without echoes, which cannot hold a scatterer");
  }

  public boolean hasEchoes() {
    return field instanceof EchoField;
  }

  /** Of the direct wave alone. */
  public double alpha(int charger) {
    return field.alpha(charger);
  }

  /** Of the direct wave alone, so 0 in a room with echoes. */
  public double betaM(int charger) {
    return field.betaM(charger);
  }

  public double headingDeg(int charger) {
    return field.headingDeg(charger);
  }

  public double ambientEmr() {
    return ambientEmr;
  }

  /** What a perfect meter reads, the ambient field included. */
  public double emr(Levels levels, Point point) {
    return ambientEmr + bench.emrPerPower() * powerMw(levels, point);
  }

  /** The same at {@code riseM} above the chargers. */
  public double emr(Levels levels, Point point, double riseM) {
    if (riseM == 0) {
      return emr(levels, point);
    }
    double powerMw =
        IntStream.range(0, levels.size())
            .filter(i -> levels.get(i) > 0)
            .mapToDouble(i -> levels.get(i) * field.chargerPowerMw(i, point, riseM))
            .sum();
    return ambientEmr + bench.emrPerPower() * powerMw;
  }

  /** What a perfect node receives. It harvests nothing from the ambient field. */
  public double powerMw(Levels levels, Point point) {
    levels.requireSize(bench.chargers().size());
    return field.powerMw(levels, point);
  }

  /** One charger's EMR at full level, without the ambient field. */
  public double chargerEmr(int charger, Point point) {
    return bench.emrPerPower() * field.chargerPowerMw(charger, point);
  }

  /**
   * The highest EMR that a dense search finds, the ambient field included. It is not a proof. In a
   * room with echoes the search leaves out every charger's keep-out disc.
   */
  public double peak(Levels levels) {
    return emr(levels, peakPoint(levels));
  }

  public Point peakPoint(Levels levels) {
    return peakPoints(levels).get(0);
  }

  /** The highest point, and then any other local peaks that the search found near its height. */
  public List<Point> peakPoints(Levels levels) {
    levels.requireSize(bench.chargers().size());
    return levels.anyOn() ? field.peakPoints(levels) : List.of(new Point(0, 0));
  }
}
