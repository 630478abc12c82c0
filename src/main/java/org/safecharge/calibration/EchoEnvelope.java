package org.safecharge.calibration;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Lobe;
import org.safecharge.model.SmoothBeam;
import org.safecharge.model.internal.Kriging;

/** Draws sector models over a beam that was fitted in amplitude. */
final class EchoEnvelope {
  /**
   * Sector models add their allowances in full, where echoes add as a root sum of squares, so this
   * is less than a survey's bound takes.
   */
  private static final double DEVIATIONS = 2;

  /** The far end of the curve. Any room's far wall is nearer, and echoes rule well before it. */
  private static final double FAR_DISTANCES = 5;

  private final FieldSurvey survey;
  private final SmoothBeam beam;
  private final Kriging estimate;
  private final double statedHeadingDeg;

  EchoEnvelope(FieldSurvey survey, double statedHeadingDeg) {
    this.survey = survey;
    this.beam = survey.beam();
    this.estimate = new Kriging(survey);
    this.statedHeadingDeg = statedHeadingDeg;
  }

  Kriging estimate() {
    return estimate;
  }

  double turnDeg() {
    return beam.headingDeg() - statedHeadingDeg;
  }

  /**
   * The direct wave with its uncertainty, and an echo term on top.
   *
   * @param nearestM the distance at which the steps hug the beam best
   */
  Envelope envelope(double nearestM) {
    double echo = DEVIATIONS * survey.echoSd();
    double nearM = Math.max(nearestM, 0.1);
    double top =
        IntStream.rangeClosed(-180, 180).mapToDouble(deg -> direct(nearM, deg)).max().orElseThrow();
    double farM = FAR_DISTANCES * nearM;
    double far = direct(farM, 0) * top / direct(nearM, 0);
    // Inside the nearest reading only beta speaks, so the curve must not be flatter than it may be.
    double lowBetaM = Math.max(Calibrator.BETA_FLOOR_M, beam.betaM() - 3 * estimate.betaSdM());
    double betaM =
        top > far ? Math.max(lowBetaM, (far * farM - top * nearM) / (top - far)) : beam.betaM();
    List<Falloff> curves =
        DoubleStream.of(betaM, lowBetaM)
            .distinct()
            .mapToObj(beta -> new Falloff(Math.pow(top * (nearM + beta), 2), beta))
            .toList();
    List<Lobe> lobes =
        Staircase.covering(
            deg -> Math.pow(Math.max(direct(nearM, deg), direct(nearM, -deg)) / top, 2),
            Staircase.FINE_STEPS);
    return new Envelope(true, turnDeg(), curves, lobes, echo);
  }

  /** What, with the echo term added, reaches the bound of the two together. */
  private double direct(double distanceM, double offAxisDeg) {
    Kriging.Normal direct = estimate.direct(distanceM, offAxisDeg);
    return Math.max(0, direct.mean())
        + DEVIATIONS * (Math.hypot(direct.sd(), survey.echoSd()) - survey.echoSd());
  }

  /** The same envelope with its echo term raised, if need be, to reach a reading. */
  static Envelope reaching(Envelope envelope, double distanceM, double angleDeg, double value) {
    double shortfall = Math.sqrt(value) - Math.sqrt(envelope.at(distanceM, angleDeg));
    return shortfall <= 0 ? envelope : envelope.withEcho(envelope.echo() + shortfall * (1 + 1e-9));
  }
}
