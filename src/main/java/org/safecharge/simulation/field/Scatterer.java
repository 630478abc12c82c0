package org.safecharge.simulation.field;

import java.util.SplittableRandom;
import org.safecharge.model.Point;

/**
 * A body that sends part of the wave that meets it in all directions.
 *
 * @param crossSectionM2 its radar cross-section
 * @param phaseTurns the delay that it adds, as a fraction of a period
 */
public record Scatterer(Point position, double crossSectionM2, double phaseTurns) {
  /** The share of a wave's amplitude that a human body reflects, roughly. */
  private static final double MAX_REFLECTION = 0.7;

  /** Anything from a chair to a person. */
  static Scatterer stray(Point position, SplittableRandom random) {
    return new Scatterer(position, random.nextDouble(0.2, 1), random.nextDouble());
  }

  /** A person or a cabinet. */
  public static Scatterer large(Point position, SplittableRandom random) {
    return new Scatterer(position, random.nextDouble(0.5, 1.5), random.nextDouble());
  }

  /** The scattered amplitude at 1 m, as a share of the amplitude that meets the body. */
  double strengthM() {
    return Math.sqrt(crossSectionM2 / (4 * Math.PI));
  }

  /** The distance to a point, kept from zero so that the echo is finite at the body itself. */
  double pathM(Point point, double riseM) {
    double distanceM = position.distanceTo(point);
    double radiusM = strengthM() / MAX_REFLECTION;
    return Math.sqrt(distanceM * distanceM + riseM * riseM + radiusM * radiusM);
  }
}
