package org.safecharge.calibration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.safecharge.calibration.internal.ChargerFitter;
import org.safecharge.calibration.internal.ChargerSamples;
import org.safecharge.calibration.internal.FalloffFit;
import org.safecharge.calibration.internal.RatioFitter;
import org.safecharge.calibration.internal.Refitter;
import org.safecharge.calibration.internal.echo.EchoFitter;
import org.safecharge.calibration.internal.echo.SurveyFitter;
import org.safecharge.model.Bench;
import org.safecharge.model.ChargerModel;

/** Fits chargers' models to samples by least squares in dB, in linear time and memory. */
public final class Calibrator {
  /** The least beta, since the modelled field at a charger is infinite at 0. */
  public static final double BETA_FLOOR_M = 0.01;

  private Calibrator() {}

  public static Calibration fit(List<Sample> samples, FitOptions options) {
    Map<String, List<Sample>> byCharger = new LinkedHashMap<>();
    for (Sample sample : samples) {
      byCharger.computeIfAbsent(sample.chargerId(), id -> new ArrayList<>()).add(sample);
    }
    Map<String, ChargerSamples> samplesById = new LinkedHashMap<>();
    Map<String, FalloffFit> ownFits = new LinkedHashMap<>();
    byCharger.forEach(
        (id, own) -> {
          ChargerSamples sampled = ChargerSamples.of(own, options.ambient());
          samplesById.put(id, sampled);
          FalloffFit.withFreeBeta(sampled).ifPresent(fit -> ownFits.put(id, fit));
        });
    ChargerFitter fitter = new ChargerFitter(ownFits, options);
    Map<String, ChargerFit> fits = new LinkedHashMap<>();
    samplesById.forEach((id, sampled) -> fits.put(id, fitter.fit(id, sampled)));
    new EchoFitter(samplesById, options).revise(fits);
    return new Calibration(fits, options.ambient());
  }

  /**
   * Fits a room survey, and applies the result. The envelope's chargers carry their surveys.
   *
   * @param deviations how far the bound lies above the estimate; see {@link FieldSurvey}
   */
  public static Refit survey(Bench earlier, List<SurveyReading> readings, double deviations) {
    return apply(earlier, new SurveyFitter(earlier, readings).fit(deviations), Quantity.EMR);
  }

  /**
   * Fits meter readings in µW/cm², which include the bench's ambient field, and applies the result.
   *
   * @throws BadInputException if a sample names a charger that the bench lacks
   */
  public static Refit refit(Bench earlier, List<Sample> emrSamples) {
    Map<String, ChargerModel> models = new HashMap<>();
    earlier.chargers().forEach(charger -> models.put(charger.id(), charger.model()));
    FitOptions options =
        FitOptions.DEFAULT.withAmbient(earlier.limit().ambientEmr()).withEarlier(models);
    return apply(earlier, fit(emrSamples, options), Quantity.EMR);
  }

  /**
   * The bench under a calibration whose angles were taken from its headings. Chargers that the
   * calibration leaves out take its fit {@link Calibration#ALL}, or else keep their model.
   *
   * @throws BadInputException if the calibration names a charger that the bench lacks
   */
  public static Refit apply(Bench earlier, Calibration calibration, Quantity measured) {
    return new Refitter(earlier, measured).apply(calibration);
  }

  /**
   * The mean ratio, in dB, of the meter's readings less the ambient field to the nodes'.
   *
   * @throws BadInputException if no pair has both readings in range
   */
  public static EmrPerPowerFit fitEmrPerPower(List<PairedSample> pairs, double ambientEmr) {
    return RatioFitter.fit(pairs, ambientEmr);
  }
}
