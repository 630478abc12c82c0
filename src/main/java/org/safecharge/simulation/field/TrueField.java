package org.safecharge.simulation.field;

import java.util.List;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/** What a simulated room's chargers really radiate. Immutable. */
sealed interface TrueField permits SmoothField, EchoField {
  /** What a perfect node receives from one charger at full level. */
  default double chargerPowerMw(int charger, Point point) {
    return chargerPowerMw(charger, point, 0);
  }

  /** The same at {@code riseM} above the chargers. */
  double chargerPowerMw(int charger, Point point, double riseM);

  /** With {@link #betaM}, how the direct wave falls off along the axis. */
  double alpha(int charger);

  double betaM(int charger);

  double headingDeg(int charger);

  /** The same field with one charger this many times as strong, and turned anticlockwise. */
  TrueField withChanged(int charger, double factor, double turnDeg);

  /** Where the field peaks, highest first. Some charger must be on. */
  List<Point> peakPoints(Levels levels);

  /** Each charger has its own oscillator, so their powers add. */
  default double powerMw(Levels levels, Point point) {
    double sum = 0;
    for (int i = 0; i < levels.size(); i++) {
      if (levels.get(i) > 0) {
        sum += levels.get(i) * chargerPowerMw(i, point);
      }
    }
    return sum;
  }
}
