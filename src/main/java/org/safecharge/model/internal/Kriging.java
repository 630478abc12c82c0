package org.safecharge.model.internal;

import java.util.Arrays;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Point;
import org.safecharge.model.SmoothBeam;

/**
 * Estimates a surveyed field between its readings, with the uncertainty of that estimate.
 *
 * <p>It is a Gaussian process on the amplitude, in two parts. The ripple is correlated over a
 * fraction of a wavelength only, so few readings bear on any one place. Errors of the smooth beam
 * (its strength, its fall-off and its gain in each direction) are in proportion to the direct wave,
 * and every reading bears on them. Immutable.
 */
public final class Kriging {
  /** At 915 MHz. */
  private static final double WAVENUMBER_PER_M = 2 * Math.PI / 0.3277;

  /** Gives the correlation the curvature of echoes that arrive evenly from all round. */
  private static final double RIPPLE_REACH_M = 0.33;

  /** The error, along each axis, with which a person places the meter at a given spot. */
  private static final double PLACE_ERROR_M = 0.01;

  private static final double STRENGTH_SD = 0.25;
  private static final double GAIN_SD_ON_AXIS = 0.02;
  private static final double GAIN_SD_BEHIND = 0.4;
  private static final int DIRECTIONS = 18;
  private static final double DIRECTION_STEP_DEG = 360.0 / DIRECTIONS;

  // The terms of the smooth part: strength, beta, then one gain for each direction.
  private static final int STRENGTH = 0;
  private static final int BETA = 1;
  private static final int FIRST_GAIN = 2;
  private static final int TERMS = FIRST_GAIN + DIRECTIONS;

  /** A mean and a standard deviation. */
  public record Normal(double mean, double sd) {}

  private final SmoothBeam beam;
  private final double rippleVariance;
  private final double betaSdM;
  private final double[] gainSds = new double[DIRECTIONS];
  private final Place[] spots;
  private final double[][] inverse;
  private final double[][] inverseTimesTerms;
  private final double[][] termCovariance;
  private final double[] termWeights;
  private final double[] spotWeights;

  /** A point, with the phase of the direct wave there. */
  private record Place(double x, double y, double distanceM, double cos, double sin) {}

  public Kriging(FieldSurvey survey) {
    beam = survey.beam();
    rippleVariance = survey.echoSd() * survey.echoSd();
    betaSdM = 0.04 + 0.3 * beam.betaM();
    Arrays.setAll(gainSds, k -> gainSd(k * DIRECTION_STEP_DEG));
    int count = survey.spots().size();
    spots = new Place[count];
    double[][] terms = new double[count][];
    double[] residuals = new double[count];
    double[][] covariance = new double[count][count];
    for (int i = 0; i < count; i++) {
      FieldSurvey.Spot spot = survey.spots().get(i);
      spots[i] = place(spot.point().x(), spot.point().y());
      double offAxisDeg = beam.offAxisDeg(spots[i].x, spots[i].y);
      double direct = beam.direct(spots[i].distanceM, offAxisDeg);
      terms[i] = terms(direct, spots[i].distanceM, offAxisDeg);
      residuals[i] = spot.amplitude() - beam.withFloor(direct);
      for (int j = 0; j < i; j++) {
        covariance[i][j] = covariance(spots[i], spots[j]);
        covariance[j][i] = covariance[i][j];
      }
      // The small excess keeps readings at one place from making the matrix singular.
      covariance[i][i] = rippleVariance * (1 + 1e-6) + spot.error() * spot.error();
    }
    inverse = invert(covariance);

    inverseTimesTerms = new double[count][TERMS];
    double[][] precision = new double[TERMS][TERMS];
    double[] evidence = new double[TERMS];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        addTo(inverseTimesTerms[i], inverse[i][j], terms[j]);
      }
      addTo(evidence, residuals[i], inverseTimesTerms[i]);
      for (int k = 0; k < TERMS; k++) {
        addTo(precision[k], terms[i][k], inverseTimesTerms[i]);
      }
    }
    for (int k = 0; k < TERMS; k++) {
      precision[k][k] += 1;
    }
    termCovariance = invert(precision);
    termWeights = new double[TERMS];
    Arrays.setAll(termWeights, k -> dot(termCovariance[k], evidence));
    spotWeights = new double[count];
    Arrays.setAll(
        spotWeights, i -> dot(inverse[i], residuals) - dot(inverseTimesTerms[i], termWeights));
  }

  /**
   * The error in a reading from misplacing the meter, given the slopes of the beam and its ripple.
   */
  public static double placeError(SmoothBeam beam, double echoSd, Point point) {
    double here = beam.direct(point);
    double alongX = beam.direct(point.moved(PLACE_ERROR_M, 0)) - here;
    double alongY = beam.direct(point.moved(PLACE_ERROR_M, 90)) - here;
    double ripple = echoSd * WAVENUMBER_PER_M * PLACE_ERROR_M;
    return Math.sqrt(alongX * alongX + alongY * alongY + 2 * ripple * ripple);
  }

  /** The amplitude at a point. */
  public Normal at(double x, double y) {
    Place place = place(x, y);
    double offAxisDeg = beam.offAxisDeg(x, y);
    double direct = beam.direct(place.distanceM, offAxisDeg);
    double[] terms = terms(direct, place.distanceM, offAxisDeg);
    double mean = beam.withFloor(direct) + dot(terms, termWeights);
    double variance = rippleVariance;

    int[] near = new int[16];
    double[] covariances = new double[near.length];
    int count = 0;
    for (int i = 0; i < spots.length; i++) {
      double covariance = covariance(place, spots[i]);
      if (covariance != 0) {
        if (count == near.length) {
          near = Arrays.copyOf(near, 2 * count);
          covariances = Arrays.copyOf(covariances, 2 * count);
        }
        double[] row = inverse[i];
        double shared = 0;
        for (int j = 0; j < count; j++) {
          shared += row[near[j]] * covariances[j];
        }
        variance -= covariance * (row[i] * covariance + 2 * shared);
        mean += covariance * spotWeights[i];
        addTo(terms, -covariance, inverseTimesTerms[i]);
        near[count] = i;
        covariances[count++] = covariance;
      }
    }
    return new Normal(Math.max(0, mean), Math.sqrt(Math.max(0, variance) + varianceOf(terms)));
  }

  /** A mean and a deviation that {@link #at} stays under within a circle. */
  public Normal ceiling(double x, double y, double radiusM) {
    double centreM = distanceM(x, y);
    double nearestM = Math.max(0, centreM - radiusM);
    double spreadDeg = radiusM < centreM ? Math.toDegrees(Math.asin(radiusM / centreM)) : 180;
    double offAxisDeg = Math.abs(beam.offAxisDeg(x, y));
    double direct = beam.direct(nearestM, Math.max(0, offAxisDeg - spreadDeg));
    double betaTerm = betaSdM / (nearestM + beam.betaM());

    double gain = Double.NEGATIVE_INFINITY;
    double gainSd = 0;
    for (int k = 0; k < DIRECTIONS; k++) {
      double directionDeg = Math.min(k, DIRECTIONS - k) * DIRECTION_STEP_DEG;
      if (Math.abs(directionDeg - offAxisDeg) <= spreadDeg + DIRECTION_STEP_DEG) {
        gain = Math.max(gain, gainSds[k] * termWeights[FIRST_GAIN + k]);
        gainSd = Math.max(gainSd, gainSds[k] * termSd(FIRST_GAIN + k));
      }
    }
    double excess =
        STRENGTH_SD * termWeights[STRENGTH] + Math.max(0, -betaTerm * termWeights[BETA]) + gain;
    double mean = beam.withFloor(direct) + direct * Math.max(0, excess);
    for (int i = 0; i < spots.length; i++) {
      double dx = spots[i].x - x;
      double dy = spots[i].y - y;
      double gapM = Math.max(0, Math.sqrt(dx * dx + dy * dy) - radiusM);
      mean += Math.abs(spotWeights[i]) * rippleVariance * taper(gapM);
    }
    // The deviation of a sum is at most the sum of its parts' deviations.
    double smoothSd = STRENGTH_SD * termSd(STRENGTH) + betaTerm * termSd(BETA) + gainSd;
    return new Normal(mean, Math.sqrt(rippleVariance) + direct * smoothSd);
  }

  /** The direct wave alone, with the uncertainty of the beam but not of the ripple. */
  public Normal direct(double distanceM, double offAxisDeg) {
    double direct = beam.direct(distanceM, offAxisDeg);
    double[] terms = terms(direct, distanceM, offAxisDeg);
    return new Normal(direct + dot(terms, termWeights), Math.sqrt(varianceOf(terms)));
  }

  /** The standard deviation of the logarithm of the beam's strength on its axis. */
  public double logStrengthSd() {
    double[] terms = terms(1, 1, 0);
    terms[BETA] = 0;
    return Math.sqrt(varianceOf(terms));
  }

  public double betaSdM() {
    return betaSdM * termSd(BETA);
  }

  /** A bell describes the middle of a real beam well, and its side and back lobes badly. */
  private double gainSd(double directionDeg) {
    double widths = Math.min(directionDeg, 360 - directionDeg) / Math.min(beam.widthDeg(), 90);
    return Math.min(GAIN_SD_BEHIND, GAIN_SD_ON_AXIS + 0.2 * widths * widths);
  }

  /** How much one standard deviation of each smooth term moves the amplitude. */
  private double[] terms(double direct, double distanceM, double offAxisDeg) {
    double[] terms = new double[TERMS];
    terms[STRENGTH] = direct * STRENGTH_SD;
    terms[BETA] = -direct * betaSdM / (distanceM + beam.betaM());
    double steps = offAxisDeg / DIRECTION_STEP_DEG;
    double fraction = steps - Math.floor(steps);
    int before = Math.floorMod((int) Math.floor(steps), DIRECTIONS);
    int after = (before + 1) % DIRECTIONS;
    terms[FIRST_GAIN + before] = direct * gainSds[before] * (1 - fraction);
    terms[FIRST_GAIN + after] = direct * gainSds[after] * fraction;
    return terms;
  }

  private double termSd(int term) {
    return Math.sqrt(termCovariance[term][term]);
  }

  private double varianceOf(double[] terms) {
    double variance = 0;
    for (int k = 0; k < TERMS; k++) {
      if (terms[k] != 0) {
        variance += terms[k] * dot(termCovariance[k], terms);
      }
    }
    return Math.max(0, variance);
  }

  /**
   * An echo shows by its phase against the direct wave, so the ripple changes faster away from the
   * charger than along a circle around it.
   */
  private double covariance(Place one, Place other) {
    double dx = one.x - other.x;
    double dy = one.y - other.y;
    double squaredM2 = dx * dx + dy * dy;
    return squaredM2 >= RIPPLE_REACH_M * RIPPLE_REACH_M
        ? 0
        : rippleVariance
            * taper(Math.sqrt(squaredM2))
            * (one.cos * other.cos + one.sin * other.sin);
  }

  /** Wendland's function, which is a valid correlation and exactly 0 beyond its reach. */
  private static double taper(double gapM) {
    double left = Math.max(0, 1 - gapM / RIPPLE_REACH_M);
    return left * left * left * left * (5 - 4 * left);
  }

  private Place place(double x, double y) {
    double distanceM = distanceM(x, y);
    double phase = WAVENUMBER_PER_M * distanceM;
    return new Place(x, y, distanceM, Math.cos(phase), Math.sin(phase));
  }

  private double distanceM(double x, double y) {
    double dx = x - beam.origin().x();
    double dy = y - beam.origin().y();
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** Inverts a covariance matrix, which rounding may have left not quite symmetric. */
  public static double[][] invert(double[][] matrix) {
    return matrix.length == 0
        ? matrix
        : new CholeskyDecomposition(
                new Array2DRowRealMatrix(matrix, false), Double.POSITIVE_INFINITY, 0)
            .getSolver()
            .getInverse()
            .getData();
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  private static void addTo(double[] sum, double factor, double[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }
}
