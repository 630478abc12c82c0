package org.safecharge.calibration.internal.echo;

import java.util.List;
import org.hipparchus.linear.MatrixUtils;
import org.safecharge.calibration.Calibrator;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Point;
import org.safecharge.model.SmoothBeam;
import org.safecharge.model.internal.Kriging;

/** Fits a smooth beam to one charger's amplitudes, by Gauss-Newton steps under a normal prior. */
final class BeamFit {
  // The parameters, each on a scale where any value makes sense.
  static final int LOG_STRENGTH = 0;
  static final int BETA_M = 1;
  static final int HEADING_DEG = 2;
  static final int LOG_WIDTH = 3;
  static final int LOGIT_BACK = 4;
  static final int LOG_FLOOR = 5;
  static final int PARAMETERS = 6;

  /** The fit is far from linear, so a step may go only this far. */
  private static final double[] MAX_STEPS = {0.4, 0.15, 10, 0.3, 0.7, 0.5};

  private static final int MAX_ITERATIONS = 40;
  private static final double STEP_TOLERANCE = 0.003;

  /** By how much a real beam strays from a bell, as a share of the direct wave. */
  private static final double SHAPE_ERROR = 0.03;

  private BeamFit() {}

  static double[] parametersOf(SmoothBeam beam) {
    return new double[] {
      Math.log(beam.strength()),
      beam.betaM(),
      beam.headingDeg(),
      Math.log(beam.widthDeg()),
      Math.log(beam.backShare() / (1 - beam.backShare())),
      Math.log(beam.floor())
    };
  }

  static SmoothBeam beamOf(Point origin, double[] parameters) {
    return new SmoothBeam(
        origin,
        parameters[HEADING_DEG],
        Math.exp(parameters[LOG_STRENGTH]),
        Math.max(Calibrator.BETA_FLOOR_M, parameters[BETA_M]),
        Math.exp(parameters[LOG_WIDTH]),
        1 / (1 + Math.exp(-parameters[LOGIT_BACK])),
        Math.exp(parameters[LOG_FLOOR]));
  }

  /** The likeliest beam, given a prior that is centred on {@code guess}. */
  static SmoothBeam fit(
      List<FieldSurvey.Spot> spots, double echoSd, SmoothBeam guess, double[] priorSds) {
    double[] centre = parametersOf(guess);
    SmoothBeam beam = guess;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double[] parameters = parametersOf(beam);
      double[][] hessian = new double[PARAMETERS][PARAMETERS];
      double[] gradient = new double[PARAMETERS];
      for (int k = 0; k < PARAMETERS; k++) {
        hessian[k][k] = 1 / (priorSds[k] * priorSds[k]);
        gradient[k] = (centre[k] - parameters[k]) * hessian[k][k];
      }
      for (FieldSurvey.Spot spot : spots) {
        add(spot, beam, echoSd, hessian, gradient);
      }
      double[] step = solve(hessian, gradient);
      if (beam.betaM() <= Calibrator.BETA_FLOOR_M && step[BETA_M] < 0) {
        // Hold beta at its floor, and let the others make up for it.
        hessian[BETA_M][BETA_M] *= 1e12;
        step = solve(hessian, gradient);
      }
      double length = 0;
      for (int k = 0; k < PARAMETERS; k++) {
        length = Math.max(length, Math.abs(step[k]) / MAX_STEPS[k]);
      }
      for (int k = 0; k < PARAMETERS; k++) {
        parameters[k] += step[k] / Math.max(1, length);
      }
      beam = beamOf(guess.origin(), parameters);
      if (length < STEP_TOLERANCE) {
        break;
      }
    }
    return beam;
  }

  private static void add(
      FieldSurvey.Spot spot,
      SmoothBeam beam,
      double echoSd,
      double[][] hessian,
      double[] gradient) {
    double distanceM = beam.origin().distanceTo(spot.point());
    double offAxisDeg = beam.offAxisDeg(spot.point().x(), spot.point().y());
    double share = beam.share(offAxisDeg);
    double direct = beam.direct(distanceM, offAxisDeg);
    double mean = beam.withFloor(direct);
    double halfWidths = 2 * offAxisDeg / beam.widthDeg();
    double back = beam.backShare();
    double bend = Math.log(2) * halfWidths * (share - back) / share;
    double perLogDirect = direct * direct / mean;
    double[] slopes = {
      perLogDirect,
      -perLogDirect / (distanceM + beam.betaM()),
      perLogDirect * bend * 2 / beam.widthDeg(),
      perLogDirect * bend * halfWidths,
      perLogDirect * back * (1 - share) / (2 * share),
      beam.floor() * beam.floor() / mean
    };
    double shapeError = SHAPE_ERROR * direct;
    double weight = 1 / (echoSd * echoSd + spot.error() * spot.error() + shapeError * shapeError);
    for (int k = 0; k < PARAMETERS; k++) {
      gradient[k] += weight * slopes[k] * (spot.amplitude() - mean);
      for (int l = 0; l < PARAMETERS; l++) {
        hessian[k][l] += weight * slopes[k] * slopes[l];
      }
    }
  }

  private static double[] solve(double[][] matrix, double[] vector) {
    return MatrixUtils.createRealMatrix(Kriging.invert(matrix)).operate(vector);
  }
}
