package org.safecharge.calibration;

/** The curve {@code alpha / (d + beta)²}, with alpha in the samples' unit times m². */
public record Falloff(double alpha, double beta) {
  public Falloff {
    if (!(alpha > 0 && beta > 0 && Double.isFinite(alpha + beta))) {
      throw new IllegalArgumentException(
          "alpha and beta must be greater than 0, but are " + alpha + " and " + beta);
    }
  }

  public double at(double distanceM) {
    return alpha / ((distanceM + beta) * (distanceM + beta));
  }

  public Falloff times(double factor) {
    return new Falloff(alpha * factor, beta);
  }

  /** The curve with another beta that meets this one at the given distance. */
  public Falloff withBeta(double newBeta, double distanceM) {
    return new Falloff(at(distanceM) * (distanceM + newBeta) * (distanceM + newBeta), newBeta);
  }
}
