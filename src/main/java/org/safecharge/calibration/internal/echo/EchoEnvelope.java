package org.safecharge.calibration.internal.echo;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Falloff;
import org.safecharge.calibration.internal.Staircase;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Lobe;
import org.safecharge.model.SmoothBeam;
import org.safecharge.model.internal.Kriging;

/** Builds a sector-model envelope that covers a beam that was fitted in amplitude. */
final class EchoEnvelope {
  /**
   * The allowance for echoes, in standard deviations, where the beam is weak. Sector models add
   * their allowances in full, where the echoes of several chargers add as a root sum of squares.
   */
  private static final double WEAK_DEVIATIONS = 1;

  /** The allowance where the beam is strongest, since a charger's own echo sets the peak there. */
  private static final double STRONG_DEVIATIONS = 2.3;

  /**
   * The far end of the curve. Any room's far wall is nearer, and echoes dominate well before it.
   */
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
    double echo = WEAK_DEVIATIONS * survey.echoSd();
    double nearM = Math.max(nearestM, 0.1);
    double extra = (STRONG_DEVIATIONS - WEAK_DEVIATIONS) * survey.echoSd();
    double gain = 1 + extra / Math.max(estimate.direct(nearM, 0).mean(), survey.echoSd());
    DoubleUnaryOperator near = deg -> direct(nearM, deg, gain);
    double top =
        IntStream.rangeClosed(-180, 180).mapToDouble(near::applyAsDouble).max().orElseThrow();
    double farM = FAR_DISTANCES * nearM;
    double far = direct(farM, 0, gain) * top / near.applyAsDouble(0);
    // Nearer than any reading only beta shapes the curve, so use its lowest plausible value.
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
            deg -> Math.pow(Math.max(near.applyAsDouble(deg), near.applyAsDouble(-deg)) / top, 2),
            Staircase.FINE_STEPS);
    return new Envelope(true, turnDeg(), curves, lobes, echo);
  }

  /**
   * The direct amplitude that, with the echo term added, equals the bound on beam and echoes
   * together.
   */
  private double direct(double distanceM, double offAxisDeg, double gain) {
    Kriging.Normal direct = estimate.direct(distanceM, offAxisDeg);
    return gain * Math.max(0, direct.mean())
        + WEAK_DEVIATIONS * (Math.hypot(direct.sd(), survey.echoSd()) - survey.echoSd());
  }

  /** The same envelope with its echo term raised, if need be, to reach a reading. */
  static Envelope reaching(Envelope envelope, double distanceM, double angleDeg, double value) {
    double shortfall = Math.sqrt(value) - Math.sqrt(envelope.at(distanceM, angleDeg));
    return shortfall <= 0 ? envelope : envelope.withEcho(envelope.echo() + shortfall * (1 + 1e-9));
  }
}
