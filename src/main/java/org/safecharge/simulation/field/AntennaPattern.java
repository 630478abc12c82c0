package org.safecharge.simulation.field;

import java.util.SplittableRandom;

/** A smooth antenna pattern: a bell-shaped main lobe, two side lobes, a back lobe and a floor. */
record AntennaPattern(
    double halfPowerWidthDeg, double leftGain, double rightGain, double backGain) {
  private static final AntennaPattern OMNIDIRECTIONAL = new AntennaPattern(360, 1, 1, 1);
  private static final double FLOOR_GAIN = fromDb(-27);
  private static final double BACK_WIDTH_DEG = 50;

  static AntennaPattern near(double sectorDeg, SplittableRandom random) {
    if (sectorDeg >= 360) {
      return OMNIDIRECTIONAL;
    }
    return new AntennaPattern(
        Math.min(359, sectorDeg * random.nextDouble(0.95, 1.05)),
        fromDb(random.nextDouble(-18, -13.5)),
        fromDb(random.nextDouble(-18, -13.5)),
        fromDb(random.nextDouble(-20, -16)));
  }

  /** The share of the on-axis power, at -180 to 180 degrees off the axis. */
  double gain(double offAxisDeg) {
    if (halfPowerWidthDeg >= 360) {
      return 1;
    }
    double angleDeg = Math.abs(offAxisDeg);
    double sideCentreDeg = Math.min(1.6 * halfPowerWidthDeg, 135);
    double sideWidthDeg = Math.min(0.5 * halfPowerWidthDeg, 30);
    double stray =
        FLOOR_GAIN
            + (offAxisDeg > 0 ? leftGain : rightGain) * bell(angleDeg - sideCentreDeg, sideWidthDeg)
            + backGain * bell(angleDeg - 180, BACK_WIDTH_DEG);
    double main = bell(angleDeg, halfPowerWidthDeg);
    return main + (1 - main) * stray;
  }

  /** 1 at the centre, and a half at half the width to either side. */
  private static double bell(double offCentreDeg, double widthDeg) {
    double halfWidths = 2 * offCentreDeg / widthDeg;
    return Math.exp(-Math.log(2) * halfWidths * halfWidths);
  }

  private static double fromDb(double decibels) {
    return Math.pow(10, decibels / 10);
  }
}
