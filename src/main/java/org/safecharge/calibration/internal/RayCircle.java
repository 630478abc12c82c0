package org.safecharge.calibration.internal;

import java.util.List;

/** Rays around a charger, indexed without end: each lap adds 360° to their angles. */
record RayCircle(List<Ray> rays) {
  int size() {
    return rays.size();
  }

  Ray ray(int index) {
    return rays.get(Math.floorMod(index, size()));
  }

  double angleDeg(int index) {
    return ray(index).angleDeg() + 360.0 * Math.floorDiv(index, size());
  }

  double gapDeg(int from, int to) {
    return Math.abs(angleDeg(to) - angleDeg(from));
  }

  /** The last ray at or before an angle that is within two laps of 0. */
  int before(double angleDeg) {
    int index = -3 * size();
    while (angleDeg(index + 1) <= angleDeg) {
      index++;
    }
    return index;
  }

  /** The straight line in dB through two rays. */
  double lineDb(int from, int to, double angleDeg) {
    double fraction = (angleDeg - angleDeg(from)) / (angleDeg(to) - angleDeg(from));
    return ray(from).db() + fraction * (ray(to).db() - ray(from).db());
  }

  /**
   * Between a ray and the next. A chord cuts under a rounded beam, so it is bent by the lesser of
   * the downward bends at its two ends, which leaves a sharp edge alone.
   */
  double curveDb(int before, double angleDeg) {
    double bend = Math.max(0, Math.min(downwardBend(before), downwardBend(before + 1)));
    return lineDb(before, before + 1, angleDeg)
        + bend * (angleDeg - angleDeg(before)) * (angleDeg(before + 1) - angleDeg);
  }

  private double downwardBend(int index) {
    double aboveChordDb = ray(index).db() - lineDb(index - 1, index + 1, angleDeg(index));
    return aboveChordDb / (gapDeg(index - 1, index) * gapDeg(index, index + 1));
  }
}
