package org.safecharge.calibration.internal.echo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.calibration.internal.Median;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Point;
import org.safecharge.model.SmoothBeam;
import org.safecharge.model.internal.Kriging;

/**
 * Fits the beams of all the chargers in one room, and the ripple that its echoes put on them. The
 * chargers are of one type and share the room, so each borrows from the others what its own few
 * readings leave open.
 */
final class RoomFit {
  private static final double[] WEAK_PRIOR_SDS = {1, 0.3, 12, 0.6, 1.5, 1.5};

  /** What the readings of the other chargers are worth, in readings of this one's own ripple. */
  private static final double BORROWED_READINGS = 12;

  /** About how many readings' worth of ripple a charger's beam absorbs. */
  private static final double FITTED_READINGS = 3;

  /** A few readings can all miss the ripple. It is at least this share of the strongest one. */
  private static final double MIN_ECHO_SHARE = 0.02;

  private static final double FIRST_ECHO_SHARE = 0.06;

  /**
   * One charger's readings, each with the meter's own error only.
   *
   * @param guess its strength and floor do not matter
   */
  record Readings(SmoothBeam guess, List<FieldSurvey.Spot> spots) {
    double strongest() {
      return spots.stream().mapToDouble(FieldSurvey.Spot::amplitude).max().orElseThrow();
    }
  }

  /** A sum of squared residuals, and how many readings it is worth. */
  private record Squares(double sum, double count) {}

  private RoomFit() {}

  /** A first guess at a beam, for {@link Readings}. */
  static SmoothBeam guess(Point origin, double headingDeg, double betaM, double widthDeg) {
    // A file that says 360 may only have left the key out, and a fit widens more easily than it
    // narrows.
    return new SmoothBeam(origin, headingDeg, 1, betaM, Math.min(widthDeg, 150), 0.02, 1);
  }

  /** One survey for each charger, every one of which must have a reading over 0. */
  static List<FieldSurvey> fit(List<Readings> chargers, double deviations) {
    List<SmoothBeam> guesses = chargers.stream().map(RoomFit::scaledGuess).toList();
    List<SmoothBeam> beams = new ArrayList<>();
    double[] echoSds = new double[chargers.size()];
    for (int i = 0; i < echoSds.length; i++) {
      echoSds[i] = FIRST_ECHO_SHARE * chargers.get(i).strongest();
      beams.add(BeamFit.fit(chargers.get(i).spots, echoSds[i], guesses.get(i), WEAK_PRIOR_SDS));
    }
    echoSds = echoSds(chargers, beams, echoSds);

    double[] commonShift = commonShift(guesses, beams);
    for (int i = 0; i < echoSds.length; i++) {
      double[] centre = BeamFit.parametersOf(guesses.get(i));
      Arrays.setAll(centre, k -> centre[k] + commonShift[k]);
      SmoothBeam typical = BeamFit.beamOf(guesses.get(i).origin(), centre);
      double[] priorSds = {1, 0.04 + 0.3 * typical.betaM(), 8, 0.15, 0.7, 0.5};
      beams.set(i, BeamFit.fit(chargers.get(i).spots, echoSds[i], typical, priorSds));
    }
    echoSds = echoSds(chargers, beams, echoSds);

    List<FieldSurvey> surveys = new ArrayList<>();
    for (int i = 0; i < echoSds.length; i++) {
      SmoothBeam beam = beams.get(i);
      double echoSd = echoSds[i];
      List<FieldSurvey.Spot> spots =
          chargers.get(i).spots.stream()
              .map(
                  spot ->
                      new FieldSurvey.Spot(
                          spot.point(),
                          spot.amplitude(),
                          Math.hypot(spot.error(), Kriging.placeError(beam, echoSd, spot.point()))))
              .toList();
      surveys.add(new FieldSurvey(beam, echoSd, deviations, spots));
    }
    return surveys;
  }

  private static SmoothBeam scaledGuess(Readings readings) {
    double products = 0;
    double squares = 0;
    for (FieldSurvey.Spot spot : readings.spots) {
      double direct = readings.guess.direct(spot.point());
      products += direct * spot.amplitude();
      squares += direct * direct;
    }
    double[] parameters = BeamFit.parametersOf(readings.guess);
    parameters[BeamFit.LOG_STRENGTH] += Math.log(products / squares);
    parameters[BeamFit.LOG_FLOOR] = Math.log(FIRST_ECHO_SHARE * readings.strongest());
    return BeamFit.beamOf(readings.guess.origin(), parameters);
  }

  /** By how much the typical charger differs from its guess. Each has a heading of its own. */
  private static double[] commonShift(List<SmoothBeam> guesses, List<SmoothBeam> beams) {
    double[] shift = new double[BeamFit.PARAMETERS];
    Arrays.setAll(
        shift,
        k ->
            Median.of(
                IntStream.range(0, beams.size())
                    .mapToDouble(
                        i ->
                            BeamFit.parametersOf(beams.get(i))[k]
                                - BeamFit.parametersOf(guesses.get(i))[k])
                    .toArray()));
    shift[BeamFit.HEADING_DEG] = 0;
    return shift;
  }

  private static double[] echoSds(
      List<Readings> chargers, List<SmoothBeam> beams, double[] earlier) {
    List<Squares> own = new ArrayList<>();
    double sum = 0;
    double count = 0;
    for (int i = 0; i < earlier.length; i++) {
      Squares squares = squares(chargers.get(i), beams.get(i), earlier[i]);
      own.add(squares);
      // Relative to the beam's strength, so that weak and strong chargers can be pooled.
      sum += squares.sum / Math.pow(beams.get(i).strength(), 2);
      count += squares.count;
    }
    double[] sds = new double[earlier.length];
    for (int i = 0; i < sds.length; i++) {
      double strongest = chargers.get(i).strongest();
      // Until there are readings to spare, the ripple is taken to be that of a lively room.
      double pooled =
          (sum * Math.pow(beams.get(i).strength(), 2) + 2 * Math.pow(0.1 * strongest, 2))
              / (count + 2);
      double freedom = own.get(i).count + BORROWED_READINGS;
      double sd = Math.sqrt((own.get(i).sum + BORROWED_READINGS * pooled) / freedom);
      // One standard error is added, since too small a ripple costs more than too large a one.
      sds[i] = Math.max(MIN_ECHO_SHARE * strongest, sd * (1 + 1 / Math.sqrt(2 * freedom)));
    }
    return sds;
  }

  /** Where the direct wave is weak the amplitude cannot swing freely, so those count for less. */
  private static Squares squares(Readings readings, SmoothBeam beam, double echoSd) {
    double sum = 0;
    double count = 0;
    for (FieldSurvey.Spot spot : readings.spots) {
      double direct = beam.direct(spot.point());
      double weight = direct * direct / (direct * direct + 9 * echoSd * echoSd);
      sum += weight * Math.pow(spot.amplitude() - beam.withFloor(direct), 2);
      count += weight;
    }
    return new Squares(sum, Math.max(count / 4, count - FITTED_READINGS));
  }
}
