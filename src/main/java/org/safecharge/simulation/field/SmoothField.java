package org.safecharge.simulation.field;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/** A field without echoes, near the bench file's model but of another shape. */
record SmoothField(List<Charger> chargers, List<AntennaPattern> beams) implements TrueField {
  private static final double PEAK_SPREAD = 0.10;
  private static final double BETA_SPREAD = 0.15;
  private static final double HEADING_SPREAD_DEG = 3;

  static SmoothField near(Bench bench, SplittableRandom random) {
    List<Charger> chargers = bench.chargers().stream().map(each -> asBuilt(each, random)).toList();
    return new SmoothField(
        chargers,
        chargers.stream()
            .map(each -> AntennaPattern.near(each.model().sectorDeg(), random))
            .toList());
  }

  private static Charger asBuilt(Charger filed, SplittableRandom random) {
    ChargerModel model = filed.model();
    double peakMw = model.onAxisMw(0) * (1 + random.nextDouble(-PEAK_SPREAD, PEAK_SPREAD));
    double betaM = model.betaM() * (1 + random.nextDouble(-BETA_SPREAD, BETA_SPREAD));
    double spanM = model.keepOutM() + betaM;
    return new Charger(
        filed.id(),
        filed.position(),
        filed.headingDeg() + random.nextDouble(-HEADING_SPREAD_DEG, HEADING_SPREAD_DEG),
        model.withFalloff(peakMw * spanM * spanM, betaM));
  }

  @Override
  public SmoothField withChanged(int charger, double factor, double turnDeg) {
    Charger old = chargers.get(charger);
    // A model's alpha must be positive, even for a dead charger.
    double alpha = Math.max(Double.MIN_NORMAL, factor * old.model().alpha());
    List<Charger> all = new ArrayList<>(chargers);
    all.set(
        charger,
        new Charger(
            old.id(),
            old.position(),
            old.headingDeg() + turnDeg,
            old.model().withFalloff(alpha, old.model().betaM())));
    return new SmoothField(List.copyOf(all), beams);
  }

  @Override
  public double alpha(int charger) {
    return chargers.get(charger).model().alpha();
  }

  @Override
  public double betaM(int charger) {
    return chargers.get(charger).model().betaM();
  }

  @Override
  public double headingDeg(int charger) {
    return chargers.get(charger).headingDeg();
  }

  @Override
  public double chargerPowerMw(int index, Point point, double riseM) {
    Charger charger = chargers.get(index);
    double distanceM = charger.position().distanceTo(point);
    double gain =
        distanceM <= ChargerModel.TOUCH_M ? 1 : beams.get(index).gain(charger.offAxisDeg(point));
    if (riseM == 0) {
      return gain * charger.model().onAxisMw(distanceM);
    }
    // The beam is as high as it is wide.
    return gain
        * beams.get(index).gain(Math.toDegrees(Math.atan2(riseM, distanceM)))
        * charger.model().onAxisMw(Math.hypot(distanceM, riseM));
  }

  @Override
  public List<Point> peakPoints(Levels levels) {
    List<Charger> radiating =
        IntStream.range(0, chargers.size())
            .filter(i -> levels.get(i) > 0)
            .mapToObj(chargers::get)
            .toList();
    return List.of(new PeakSearch(point -> powerMw(levels, point)).highestAround(radiating));
  }
}
