package org.safecharge.calibration.internal;

import java.util.List;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Falloff;
import org.safecharge.model.Censoring;
import org.safecharge.model.Lobe;

/**
 * Builds an {@link Envelope}, by adding to a best fit everything by which the real field may exceed
 * it.
 */
final class EnvelopeFitter {
  /** One-sided, at each distance and direction. */
  private static final double CONFIDENCE = 0.999;

  /** How much of the room's own scatter is covered; the samples themselves always are. */
  private static final double ROOM_SIGMAS = 2;

  /** What a 60° beam loses 17° off its axis: allowed when the samples do not locate the axis. */
  private static final double UNSEEN_AXIS_DB = 1;

  private final ChargerSamples sampled;
  private final FalloffFit fit;
  private final MainLobe lobe;
  private final double noiseDb;

  EnvelopeFitter(ChargerSamples sampled, FalloffFit fit, MainLobe lobe, double noiseDb) {
    this.sampled = sampled;
    this.fit = fit;
    this.lobe = lobe;
    this.noiseDb = noiseDb;
  }

  Envelope trusted(Scatter scatter) {
    double errorDb = scatter.quantileDb(CONFIDENCE);
    double allowanceDb = allowanceDb(Math.max(scatter.sigmaDb(), fit.scatter().sigmaDb()));
    List<Falloff> curves =
        fit.region(errorDb, lobe.axisWeights()).stream()
            .map(
                slice ->
                    new Falloff(Decibels.toRatio(slice.highAlphaDb() + allowanceDb), slice.betaM()))
            .toList();
    List<Lobe> lobes = new BeamCeiling(lobe, errorDb).lobesAround(lobe.turnDeg());
    return raisedOverSamples(new Envelope(true, lobe.turnDeg(), curves, lobes));
  }

  /** Centred on the stated heading, so that it can be joined with the earlier model. */
  Envelope untrusted() {
    double sigmaDb = Math.max(Scatter.TYPICAL_DB, fit.scatter().sigmaDb());
    Falloff curve =
        new Falloff(Decibels.toRatio(lobe.alphaDb() + allowanceDb(sigmaDb)), fit.betaM());
    List<Lobe> lobes = new BeamCeiling(lobe, sigmaDb).lobesAround(0);
    return raisedOverSamples(new Envelope(false, 0, List.of(curve), lobes));
  }

  private double allowanceDb(double sigmaDb) {
    double roomDb = Math.sqrt(Math.max(0, sigmaDb * sigmaDb - noiseDb * noiseDb));
    return ROOM_SIGMAS * roomDb + (lobe.axisResolved() ? 0 : UNSEEN_AXIS_DB);
  }

  private Envelope raisedOverSamples(Envelope envelope) {
    double raiseDb = 0;
    for (DbSample observation : sampled.observations()) {
      if (observation.level().censoring() != Censoring.AT_MOST) {
        double coveredDb =
            Decibels.of(envelope.at(observation.distanceM(), observation.angleDeg()));
        raiseDb = Math.max(raiseDb, observation.level().db() - coveredDb);
      }
    }
    double factor = Decibels.toRatio(raiseDb);
    List<Falloff> curves = envelope.curves().stream().map(curve -> curve.times(factor)).toList();
    return new Envelope(envelope.trusted(), envelope.turnDeg(), curves, envelope.lobes());
  }
}
