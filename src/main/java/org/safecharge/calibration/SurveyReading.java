package org.safecharge.calibration;

import org.safecharge.model.Censoring;
import org.safecharge.model.Point;

/**
 * One reading of one charger, alone at full level, at a place in the room.
 *
 * @param emr in µW/cm², without the ambient field
 * @param relativeError the standard deviation of the meter's noise in it, as a fraction
 */
public record SurveyReading(
    String chargerId, Point point, double emr, double relativeError, Censoring censoring) {
  public SurveyReading {
    if (!(emr >= 0 && relativeError >= 0 && Double.isFinite(emr + relativeError))) {
      throw new IllegalArgumentException(
          "a reading and its error must be 0 or more, but are " + emr + " and " + relativeError);
    }
  }
}
