package org.safecharge.files.calibration;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.Outlier;
import org.safecharge.calibration.Sample;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Spelling;
import org.safecharge.model.Censoring;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Lobe;
import org.safecharge.model.SmoothBeam;

/**
 * A calibration as the maps and lists of its file. The keys are spelt out, since they are a format.
 */
final class CalibrationTree {
  private CalibrationTree() {}

  static Map<String, Object> of(SavedCalibration saved) {
    EmrPerPowerFit ratio = saved.emrPerPower();
    return map(
        "version", Document.VERSION,
        "simulated", saved.simulated(),
        "source", saved.source(),
        "quantity", saved.quantity(),
        "ambient", saved.calibration().ambient(),
        "emrPerPower", ratio == null ? null : emrPerPower(ratio),
        "height", saved.heightM(),
        "fits",
            each(
                saved.calibration().chargers().entrySet(),
                fit -> fit(fit.getKey(), fit.getValue(), saved.headings().get(fit.getKey()))));
  }

  private static Map<String, Object> emrPerPower(EmrPerPowerFit fit) {
    return map(
        "value", fit.emrPerPower(),
        "interval", ends(fit.interval()),
        "rmseDb", fit.rmseDb(),
        "pairs", fit.pairs(),
        "warnings", fit.warnings());
  }

  private static Map<String, Object> fit(
      String id, ChargerFit fit, SavedCalibration.@Nullable Heading heading) {
    Beam beam = fit.beam();
    Envelope envelope = fit.envelope();
    return map(
        "charger", id,
        "heading", heading == null ? null : heading.statedDeg(),
        "anglesFrom", heading == null ? null : heading.anglesFromDeg(),
        "alpha", fit.alpha(),
        "alphaInterval", ends(fit.alphaInterval()),
        "beta", fit.beta(),
        "betaInterval", ends(fit.betaInterval()),
        "betaSource", fit.betaSource(),
        "rmseDb", fit.rmseDb(),
        "samples", fit.samples(),
        "bounds", fit.bounds(),
        "nearest", fit.nearestM(),
        "farthest", fit.farthestM(),
        "warnings", fit.warnings(),
        "outliers", each(fit.outliers(), CalibrationTree::outlier),
        "beam", beam == null ? null : beam(beam),
        "survey", fit.survey() == null ? null : survey(fit.survey()),
        "envelope", envelope == null ? null : envelope(envelope));
  }

  private static Map<String, Object> outlier(Outlier outlier) {
    Sample sample = outlier.sample();
    return map(
        "distance", sample.distanceM(),
        "angle", sample.angleDeg(),
        "value", sample.value(),
        "bound", bound(sample.censoring()),
        "residualDb", outlier.residualDb());
  }

  private static Map<String, Object> beam(Beam beam) {
    return map(
        "headingError", beam.headingErrorDeg(),
        "sector", beam.sectorDeg(),
        "leakage", beam.leakage(),
        "lobes", lobes(beam.lobes()),
        "pattern",
            each(
                beam.pattern(),
                gain ->
                    map(
                        "angle",
                        gain.angleDeg(),
                        "gainDb",
                        gain.gainDb(),
                        "bound",
                        bound(gain.censoring()))));
  }

  private static Map<String, Object> survey(FieldSurvey survey) {
    SmoothBeam beam = survey.beam();
    return map(
        "x", beam.origin().x(),
        "y", beam.origin().y(),
        "heading", beam.headingDeg(),
        "strength", beam.strength(),
        "beta", beam.betaM(),
        "width", beam.widthDeg(),
        "back", beam.backShare(),
        "floor", beam.floor(),
        "echo", survey.echoSd(),
        "spots",
            each(
                survey.spots(),
                spot ->
                    map(
                        "x",
                        spot.point().x(),
                        "y",
                        spot.point().y(),
                        "amplitude",
                        spot.amplitude(),
                        "error",
                        spot.error())),
        "deviations", survey.deviations());
  }

  private static Map<String, Object> envelope(Envelope envelope) {
    return map(
        "trusted", envelope.trusted(),
        "turn", envelope.turnDeg(),
        "echo", envelope.echo() == 0 ? null : envelope.echo(),
        "curves",
            each(envelope.curves(), curve -> map("alpha", curve.alpha(), "beta", curve.beta())),
        "lobes", lobes(envelope.lobes()));
  }

  private static List<Map<String, Object>> lobes(List<Lobe> lobes) {
    return each(lobes, lobe -> map("sector", lobe.sectorDeg(), "share", lobe.share()));
  }

  private static @Nullable Censoring bound(Censoring censoring) {
    return censoring == Censoring.EXACT ? null : censoring;
  }

  private static @Nullable List<Double> ends(@Nullable Interval interval) {
    return interval == null ? null : List.of(interval.low(), interval.high());
  }

  private static <T> List<Map<String, Object>> each(
      Collection<T> items, Function<T, Map<String, Object>> form) {
    return items.stream().map(form).toList();
  }

  /** Leaves out what is null or an empty list. */
  private static Map<String, Object> map(@Nullable Object... keysAndValues) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      Object value = keysAndValues[i + 1];
      if (value != null && !value.equals(List.of())) {
        map.put(
            String.valueOf(keysAndValues[i]),
            value instanceof Enum<?> word ? Spelling.of(word) : value);
      }
    }
    return map;
  }
}
