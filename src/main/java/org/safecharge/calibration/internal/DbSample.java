package org.safecharge.calibration.internal;

import org.safecharge.calibration.Sample;

/** A sample in dB, without the ambient field. */
public record DbSample(Sample sample, CensoredDb level) {
  public double distanceM() {
    return sample.distanceM();
  }

  public double angleDeg() {
    Double angleDeg = sample.angleDeg();
    return angleDeg == null ? 0 : Math.IEEEremainder(angleDeg, 360);
  }

  /** The alpha that would give this reading under the given beta. */
  CensoredDb alpha(double betaM) {
    return level.plus(spreadingDb(distanceM(), betaM));
  }

  static double spreadingDb(double distanceM, double betaM) {
    return 2 * Decibels.of(distanceM + betaM);
  }
}
