package org.safecharge.calibration.internal.echo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.BetaSource;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.FitOptions;
import org.safecharge.calibration.internal.ChargerSamples;
import org.safecharge.calibration.internal.DbSample;
import org.safecharge.calibration.internal.Decibels;
import org.safecharge.calibration.internal.Median;
import org.safecharge.model.Censoring;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Point;

/**
 * Gives sampled chargers envelopes that allow for echoes in amplitude, where that is how the
 * samples scatter. Echoes are many dB where the beam is weak and few where it is strong, so an
 * allowance in dB would be far too high at the rim.
 */
public final class EchoFitter {
  /** With less scatter than this there are no echoes to speak of. */
  private static final double MIN_SCATTER_DB = 0.25;

  /** More samples than this hardly improve the beam. The envelope still covers them all. */
  private static final int MAX_FITTED_SAMPLES = 200;

  private static final Point ORIGIN = new Point(0, 0);

  private final Map<String, ChargerSamples> samplesById;
  private final double relativeNoise;

  public EchoFitter(Map<String, ChargerSamples> samplesById, FitOptions options) {
    this.samplesById = samplesById;
    this.relativeNoise = Decibels.toRatio(options.noiseDb() / 2) - 1;
  }

  /** Replaces the envelopes of those fits whose samples are good enough for it. */
  public void revise(Map<String, ChargerFit> fits) {
    List<String> ids =
        fits.keySet().stream()
            .filter(id -> isTrusted(fits.get(id), Objects.requireNonNull(samplesById.get(id))))
            .toList();
    List<ChargerFit> chosen = ids.stream().map(fits::get).toList();
    if (ids.isEmpty()
        || Median.of(chosen.stream().mapToDouble(ChargerFit::rmseDb).toArray()) < MIN_SCATTER_DB) {
      return;
    }
    List<FieldSurvey> surveys =
        RoomFit.fit(
            IntStream.range(0, ids.size())
                .mapToObj(i -> readings(ids.get(i), chosen.get(i)))
                .toList(),
            FieldSurvey.MIN_DEVIATIONS);
    if (surveys.stream().mapToDouble(EchoFitter::evidenceForEchoes).sum() <= 0) {
      return;
    }
    for (int i = 0; i < ids.size(); i++) {
      ChargerFit fit = chosen.get(i);
      fits.put(ids.get(i), fit.withEnvelope(envelope(ids.get(i), fit, surveys.get(i))));
    }
  }

  private static boolean isTrusted(@Nullable ChargerFit fit, ChargerSamples sampled) {
    Envelope envelope = fit == null ? null : fit.envelope();
    return fit != null
        && envelope != null
        && (envelope.trusted() || hasFaded(fit))
        && sampled.count(Censoring.AT_LEAST) == 0;
  }

  /** One deep fade can hide beta from a fit in dB, though it hardly troubles one in amplitude. */
  private static boolean hasFaded(ChargerFit fit) {
    return fit.betaSource() == BetaSource.SHARED
        && fit.farthestM() >= 2 * fit.nearestM()
        && isSampledAllRound(fit);
  }

  private List<DbSample> observations(String id) {
    return Objects.requireNonNull(samplesById.get(id)).observations();
  }

  private RoomFit.Readings readings(String id, ChargerFit fit) {
    List<DbSample> all = new ArrayList<>(observations(id));
    if (all.size() > MAX_FITTED_SAMPLES) {
      // Taking every nth could keep to one angle of a table that cycles through them.
      Collections.shuffle(all, new Random(0));
    }
    List<FieldSurvey.Spot> spots = new ArrayList<>();
    for (DbSample one : all.subList(0, Math.min(all.size(), MAX_FITTED_SAMPLES))) {
      double amplitude = Decibels.toRatio(one.level().db() / 2);
      spots.add(
          new FieldSurvey.Spot(
              ORIGIN.moved(one.distanceM(), one.angleDeg()),
              amplitude,
              Math.max(relativeNoise, 1e-6) * amplitude));
    }
    Optional<Beam> beam = Optional.ofNullable(fit.beam());
    return new RoomFit.Readings(
        RoomFit.guess(
            ORIGIN,
            beam.map(Beam::headingErrorDeg).orElse(0.0),
            Objects.requireNonNullElse(fit.beta(), Calibrator.BETA_FLOOR_M),
            beam.map(Beam::sectorDeg).orElse(360.0)),
        spots);
  }

  /**
   * The log-likelihood of scatter that is even in amplitude, less that of scatter that is in
   * proportion to the field, as a noisy receiver's is.
   */
  private static double evidenceForEchoes(FieldSurvey survey) {
    double even = 0;
    double proportional = 0;
    double logMeans = 0;
    for (FieldSurvey.Spot spot : survey.spots()) {
      double mean = survey.beam().withFloor(survey.beam().direct(spot.point()));
      even += Math.pow(spot.amplitude() - mean, 2);
      proportional += Math.pow(spot.amplitude() / mean - 1, 2);
      logMeans += Math.log(mean);
    }
    return survey.spots().size() * Math.log(proportional / even) / 2 + logMeans;
  }

  private Envelope envelope(String id, ChargerFit fit, FieldSurvey survey) {
    Envelope envelope = new EchoEnvelope(survey, 0).envelope(fit.nearestM());
    if (!isSampledAllRound(fit)) {
      // A bell is no more than a guess where there are no samples.
      Envelope inDb = Objects.requireNonNull(fit.envelope());
      envelope =
          new Envelope(true, inDb.turnDeg(), envelope.curves(), inDb.lobes(), envelope.echo());
    }
    for (DbSample one : observations(id)) {
      if (one.level().exact()) {
        envelope =
            EchoEnvelope.reaching(
                envelope, one.distanceM(), one.angleDeg(), Decibels.toRatio(one.level().db()));
      }
    }
    return envelope;
  }

  private static boolean isSampledAllRound(ChargerFit fit) {
    Beam beam = fit.beam();
    return beam != null
        && beam.pattern().size() >= 7
        && beam.pattern().stream().anyMatch(gain -> gain.angleDeg() >= 90)
        && beam.pattern().stream().anyMatch(gain -> gain.angleDeg() <= -90);
  }
}
