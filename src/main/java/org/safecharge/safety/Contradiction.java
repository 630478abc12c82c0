package org.safecharge.safety;

import org.safecharge.model.Numbers;
import org.safecharge.model.Point;

/**
 * A reading that was higher than the certificate allowed at its place, and what followed.
 *
 * @param emr the reading, with the ambient field
 * @param allowedEmr what the certificate allowed there, with the ambient field
 * @param peakEmr the peak of the same levels under the raised model, with the ambient field
 * @param overLimit that peak is over the limit, so the bench was tripped
 */
public record Contradiction(
    String meterId, Point point, double emr, double allowedEmr, double peakEmr, boolean overLimit) {

  public String sentence() {
    return String.format(
        "Meter %s read %s µW/cm² at %s m, where the certificate allowed %s. The model was raised to cover that, and the same levels now reach %s%s.",
        meterId,
        Numbers.brief(emr),
        point,
        Numbers.brief(allowedEmr),
        Numbers.brief(peakEmr),
        overLimit ? ", which is over the limit" : "");
  }
}
