package org.safecharge.model;

import java.util.List;
import java.util.stream.Stream;

/**
 * One charger's field at full level as it was measured in a room: a smooth beam, the size of the
 * ripple that echoes add to it, and the readings that pin the ripple down.
 *
 * @param echoSd the standard deviation of the ripple's amplitude, away from any reading
 * @param deviations how many standard deviations the bound lies above the estimate
 */
public record FieldSurvey(SmoothBeam beam, double echoSd, double deviations, List<Spot> spots) {
  /** The least that a bound lies above the estimate: a confidence of 99.87% at each place. */
  public static final double MIN_DEVIATIONS = 3;

  /** The work of using a survey grows with the cube of its readings. */
  public static final int MAX_SPOTS = 1000;

  /**
   * A reading of this charger alone, without the ambient field.
   *
   * @param amplitude the square root of the power
   * @param error the standard deviation of that amplitude, from the meter and from its place
   */
  public record Spot(Point point, double amplitude, double error) {
    public Spot {
      Require.notNegative("amplitude", amplitude);
      Require.positive("error", error);
    }
  }

  public FieldSurvey {
    Require.positive("echo", echoSd);
    Require.that(
        deviations >= MIN_DEVIATIONS && Double.isFinite(deviations),
        "deviations",
        "3 or more",
        deviations);
    spots = List.copyOf(spots);
  }

  /** The same field with every power multiplied. */
  public FieldSurvey times(double powerFactor) {
    double factor = Math.sqrt(powerFactor);
    return new FieldSurvey(
        beam.times(factor),
        factor * echoSd,
        deviations,
        spots.stream()
            .map(spot -> new Spot(spot.point, factor * spot.amplitude, factor * spot.error))
            .toList());
  }

  public FieldSurvey with(Spot spot) {
    return new FieldSurvey(
        beam, echoSd, deviations, Stream.concat(spots.stream(), Stream.of(spot)).toList());
  }
}
