package org.safecharge.simulation.field;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/**
 * Real TX91501 transmitters in a room that reflects. The bench file says where they stand, and has
 * no say in their power or beam.
 */
final class EchoField implements TrueField {
  /** 3 W EIRP at 1 m, in µW/cm². */
  private static final double FREE_SPACE_EMR = 100 * 3 / (4 * Math.PI);

  private static final double POWER_SPREAD = 0.10;
  private static final double HEADING_SPREAD_DEG = 3;
  private static final double BEAM_WIDTH_DEG = 60;

  private static final double MIN_KEEP_OUT_M = 0.3;
  private static final double MAX_BETA_M = 0.15;
  private static final double MAX_EMR_RATIO = 1.5;

  /** How far a stray scatterer stays from the bench's area and from every keep-out disc. */
  private static final double STRAY_CLEARANCE_M = 0.3;

  private final Bench bench;
  private final Enclosure enclosure;
  private final List<Scatterer> scatterers;
  private final List<Transmitter> transmitters;
  private final double[] alphas;
  private final RippleSearch search;

  private EchoField(
      Bench bench,
      Enclosure enclosure,
      List<Scatterer> scatterers,
      List<Transmitter> transmitters,
      double[] alphas) {
    this.bench = bench;
    this.enclosure = enclosure;
    this.scatterers = List.copyOf(scatterers);
    this.transmitters = List.copyOf(transmitters);
    this.alphas = alphas;
    search = new RippleSearch(this, bench.chargers(), enclosure.floorPlan());
  }

  /** Whether every charger's model could be that of a real TX91501. */
  static boolean suits(Bench bench) {
    for (Charger charger : bench.chargers()) {
      ChargerModel model = charger.model();
      double spanM = 1 + model.betaM();
      double ratio = bench.emrPerPower() * model.alpha() / (spanM * spanM) / FREE_SPACE_EMR;
      if (model.keepOutM() < MIN_KEEP_OUT_M
          || model.betaM() > MAX_BETA_M
          || Math.max(ratio, 1 / ratio) > MAX_EMR_RATIO) {
        return false;
      }
    }
    return !bench.chargers().isEmpty();
  }

  static EchoField around(Bench bench, SplittableRandom random) {
    Enclosure enclosure = Enclosure.around(bench, random);
    List<Scatterer> strays = new ArrayList<>();
    for (int count = random.nextInt(1, 3); count > 0; count--) {
      strays.add(Scatterer.stray(strayPlace(bench, enclosure.floorPlan(), random), random));
    }
    List<Transmitter> transmitters = new ArrayList<>();
    for (Charger charger : bench.chargers()) {
      transmitters.add(
          new Transmitter(
              charger.position(),
              charger.headingDeg() + random.nextDouble(-HEADING_SPREAD_DEG, HEADING_SPREAD_DEG),
              AntennaPattern.near(BEAM_WIDTH_DEG, random),
              enclosure,
              List.copyOf(strays)));
    }
    double[] alphas =
        random
            .doubles(transmitters.size(), 1 - POWER_SPREAD, 1 + POWER_SPREAD)
            .map(share -> share * FREE_SPACE_EMR / bench.emrPerPower())
            .toArray();
    return new EchoField(bench, enclosure, strays, transmitters, alphas);
  }

  /** The walls stand further out than the clearance, so there is always such a place. */
  private static Point strayPlace(Bench bench, Area room, SplittableRandom random) {
    Area walked = Area.around(bench).grownBy(STRAY_CLEARANCE_M);
    while (true) {
      Point place =
          new Point(
              random.nextDouble(room.minX(), room.maxX()),
              random.nextDouble(room.minY(), room.maxY()));
      if (!walked.contains(place)
          && bench.chargers().stream()
              .allMatch(
                  charger ->
                      charger.position().distanceTo(place)
                          >= charger.model().keepOutM() + STRAY_CLEARANCE_M)) {
        return place;
      }
    }
  }

  EchoField withScatterer(Scatterer added) {
    if (!enclosure.floorPlan().contains(added.position())) {
      throw new IllegalArgumentException(added.position() + " is outside the room's walls");
    }
    List<Scatterer> all = new ArrayList<>(scatterers);
    all.add(added);
    List<Transmitter> among = transmitters.stream().map(each -> each.among(all)).toList();
    return new EchoField(bench, enclosure, all, among, alphas);
  }

  @Override
  public EchoField withChanged(int charger, double factor, double turnDeg) {
    List<Transmitter> all = new ArrayList<>(transmitters);
    all.set(charger, all.get(charger).turned(turnDeg));
    double[] scaled = alphas.clone();
    scaled[charger] *= factor;
    return new EchoField(bench, enclosure, scatterers, all, scaled);
  }

  @Override
  public double chargerPowerMw(int charger, Point point, double riseM) {
    return alphas[charger] * transmitters.get(charger).power(enclosure.nearestInside(point), riseM);
  }

  /** What the charger would give in free space. */
  double directPowerMw(int charger, Point point) {
    return alphas[charger] * transmitters.get(charger).directPower(point);
  }

  Area floorPlan() {
    return enclosure.floorPlan();
  }

  @Override
  public double alpha(int charger) {
    return alphas[charger];
  }

  @Override
  public double betaM(int charger) {
    return 0;
  }

  @Override
  public double headingDeg(int charger) {
    return transmitters.get(charger).headingDeg();
  }

  @Override
  public List<Point> peakPoints(Levels levels) {
    return search.peakPoints(levels);
  }
}
