package org.safecharge.model;

/**
 * A charger's field without its ripple, as an amplitude: the square root of power. Waves add in
 * amplitude, so an echo of a given strength moves it by the same amount everywhere.
 *
 * @param strength the square root of alpha
 * @param widthDeg the full width of the bell-shaped main lobe at half power
 * @param backShare the share of the power on the axis that is left far from it
 * @param floor the mean amplitude where only echoes arrive
 */
public record SmoothBeam(
    Point origin,
    double headingDeg,
    double strength,
    double betaM,
    double widthDeg,
    double backShare,
    double floor) {

  public SmoothBeam {
    Require.finite("heading", headingDeg);
    Require.positive("strength", strength);
    Require.positive("beta", betaM);
    Require.positive("width", widthDeg);
    Require.fraction("back", backShare);
    Require.notNegative("floor", floor);
  }

  /** The share of the power on the axis that a direction gets. */
  public double share(double offAxisDeg) {
    double halfWidths = 2 * offAxisDeg / widthDeg;
    return backShare + (1 - backShare) * Math.exp(-Math.log(2) * halfWidths * halfWidths);
  }

  /** The amplitude of the wave that comes straight from the charger. */
  public double direct(double distanceM, double offAxisDeg) {
    return strength * Math.sqrt(share(offAxisDeg)) / (distanceM + betaM);
  }

  public double direct(Point point) {
    return direct(origin.distanceTo(point), offAxisDeg(point.x(), point.y()));
  }

  /** The mean amplitude where the direct wave has the given one. */
  public double withFloor(double direct) {
    return Math.sqrt(direct * direct + floor * floor);
  }

  /** The angle from the axis to a point, from -180 to 180; 0 at the origin itself. */
  public double offAxisDeg(double x, double y) {
    if (x == origin.x() && y == origin.y()) {
      return 0;
    }
    double offDeg = Math.toDegrees(Math.atan2(y - origin.y(), x - origin.x())) - headingDeg;
    return offDeg - 360 * Math.rint(offDeg / 360);
  }

  /** The same shape with every amplitude multiplied. */
  public SmoothBeam times(double factor) {
    return new SmoothBeam(
        origin, headingDeg, factor * strength, betaM, widthDeg, backShare, factor * floor);
  }
}
