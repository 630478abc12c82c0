package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.Outlier;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Sample;
import org.safecharge.files.calibration.SampleSet;
import org.safecharge.files.calibration.SavedCalibration;
import org.safecharge.files.table.ColumnUses;
import org.safecharge.model.Numbers;

/** A calibration as the calibrate command prints it. */
final class CalibrationResult {
  private final SavedCalibration saved;
  private final IdentityHashMap<Sample, Integer> lines;
  private final @Nullable Double keepOutM;
  private final List<String> warnings;
  private final List<ColumnUses.Use> columns;
  private final Map<String, String> files = new LinkedHashMap<>();
  private final List<String> fileNotes = new ArrayList<>();

  CalibrationResult(
      SavedCalibration saved, SampleSet set, @Nullable Double keepOutM, List<String> warnings) {
    this.saved = saved;
    this.columns = set.columns();
    this.lines = set.linesOfOutliers(saved.calibration());
    this.keepOutM = keepOutM;
    this.warnings = warnings;
  }

  void wrote(String field, Path file, Optional<Path> kept) {
    files.put(field, file.toString());
    kept.ifPresent(earlier -> files.put(field + "Kept", earlier.toString()));
    fileNotes.add(
        "Wrote "
            + file
            + kept.map(earlier -> "; the earlier one is kept as " + earlier).orElse(""));
  }

  Map<String, @Nullable Object> fields() {
    Map<String, Object> chargers = new LinkedHashMap<>();
    saved.calibration().chargers().forEach((id, fit) -> chargers.put(id, fields(fit)));
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("chargers", chargers);
    json.put("quantity", saved.quantity().name().toLowerCase(Locale.ROOT));
    json.put("ambient", saved.calibration().ambient());
    EmrPerPowerFit ratio = saved.emrPerPower();
    if (ratio != null) {
      json.put("emrPerPower", ratio.emrPerPower());
      json.put("emrPerPowerInterval", ends(ratio.interval()));
    }
    json.put("simulated", saved.simulated());
    json.put("columns", columns);
    json.put("warnings", generalWarnings());
    json.putAll(files);
    return json;
  }

  void print(PrintWriter out) {
    if (saved.simulated()) {
      out.println("SIMULATED samples: this says nothing about a real charger.");
    }
    out.println(ColumnUses.sentence(columns));
    saved.calibration().chargers().forEach((id, fit) -> print(out, id, fit));
    EmrPerPowerFit ratio = saved.emrPerPower();
    if (ratio != null) {
      out.println(
          "emrPerPower: "
              + Numbers.brief(ratio.emrPerPower())
              + " µW/cm² for each mW"
              + range(ratio.interval())
              + ", from "
              + ratio.pairs()
              + " pairs");
    }
    out.println(
        saved.calibration().ambient() > 0
            ? "An ambient field of "
                + Numbers.brief(saved.calibration().ambient())
                + " "
                + unit()
                + " was subtracted."
            : "No ambient field was subtracted; --ambient gives one.");
    generalWarnings().forEach(warning -> out.println("Warning: " + warning + "."));
    fileNotes.forEach(out::println);
    if (!files.containsKey("file")) {
      out.println(
          "Not saved. Add --out calibration/NAME.yaml to get a file that a bench can name.");
    }
  }

  private Map<String, @Nullable Object> fields(ChargerFit fit) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("alpha", fit.alpha() > 0 ? fit.alpha() : null);
    json.put("beta", fit.beta());
    json.put("alphaInterval", ends(fit.alphaInterval()));
    json.put("betaInterval", ends(fit.betaInterval()));
    json.put("betaSource", fit.betaSource().name().toLowerCase(Locale.ROOT));
    json.put("rmseDb", fit.rmseDb());
    json.put("samples", fit.samples());
    json.put("bounds", fit.bounds());
    Beam beam = fit.beam();
    if (beam != null) {
      json.put("headingError", beam.headingErrorDeg());
      json.put("sector", beam.sectorDeg());
      json.put("leakage", beam.leakage());
    }
    Envelope envelope = fit.envelope();
    if (envelope != null) {
      Map<String, @Nullable Object> summary = new LinkedHashMap<>();
      summary.put("trusted", envelope.trusted());
      summary.put("peak", fit.beta() == null ? null : peak(envelope));
      summary.put("echo", envelope.echo());
      json.put("envelope", summary);
    }
    json.put(
        "outliers",
        fit.outliers().stream()
            .map(
                outlier ->
                    new TreeMap<>(
                        Map.of("line", line(outlier), "residualDb", outlier.residualDb())))
            .toList());
    json.put("warnings", warnings(fit));
    return json;
  }

  private void print(PrintWriter out, String id, ChargerFit fit) {
    String unit = unit();
    out.println(
        "Charger "
            + id
            + ", samples: "
            + fit.samples()
            + (fit.bounds() > 0 ? " (" + fit.bounds() + " as bounds)" : ""));
    Double beta = fit.beta();
    if (fit.alpha() > 0) {
      out.println(
          "  alpha     "
              + Numbers.brief(fit.alpha())
              + " "
              + unit
              + " · m²"
              + range(fit.alphaInterval()));
      out.println(
          "  beta      "
              + (beta == null
                  ? "not claimed"
                  : Numbers.brief(beta) + " m" + range(fit.betaInterval())));
      out.printf(Locale.ROOT, "  error     %.2f dB RMS%n", fit.rmseDb());
    }
    Beam beam = fit.beam();
    if (beam != null && beam.sectorDeg() != null) {
      out.println(
          "  beam      "
              + Numbers.brief(beam.sectorDeg())
              + "° wide at half power"
              + (beam.headingErrorDeg() == null
                  ? ""
                  : String.format(Locale.ROOT, ", heading error %+.1f°", beam.headingErrorDeg()))
              + (beam.leakage() == null ? "" : ", leakage " + Numbers.percent(beam.leakage())));
    }
    Envelope envelope = fit.envelope();
    if (envelope != null && beta != null) {
      out.println(
          "  envelope  "
              + Numbers.brief(peak(envelope))
              + " "
              + unit
              + " at "
              + Numbers.brief(peakAtM())
              + " m"
              + (envelope.trusted() ? "" : "; too few samples to replace a bench's own model"));
    }
    if (envelope != null && envelope.echo() > 0) {
      out.println(
          "  echo      "
              + Numbers.brief(envelope.echo())
              + " √("
              + unit
              + "), which the envelope adds to the beam's amplitude");
    }
    warnings(fit).forEach(warning -> out.println("  Warning: " + warning + "."));
    out.println();
  }

  private List<String> warnings(ChargerFit fit) {
    List<String> all = new ArrayList<>(fit.warnings());
    if (!fit.outliers().isEmpty()) {
      all.add(
          fit.outliers().stream()
              .map(
                  outlier ->
                      String.format(
                          Locale.ROOT, "line %d (%+.1f dB)", line(outlier), outlier.residualDb()))
              .collect(Collectors.joining(", ", "check the outliers on ", "")));
    }
    if (keepOutM != null && keepOutM < fit.nearestM()) {
      all.add(
          "the peak at "
              + Numbers.brief(keepOutM)
              + " m lies nearer than any sample, so it rests on the model alone");
    }
    return all;
  }

  private List<String> generalWarnings() {
    EmrPerPowerFit ratio = saved.emrPerPower();
    return ratio == null
        ? warnings
        : Stream.concat(
                warnings.stream(),
                ratio.warnings().stream().map(warning -> "emrPerPower: " + warning))
            .toList();
  }

  private String unit() {
    return saved.quantity() == Quantity.EMR ? "µW/cm²" : "mW";
  }

  private int line(Outlier outlier) {
    return Objects.requireNonNull(lines.get(outlier.sample()));
  }

  private double peakAtM() {
    return keepOutM == null ? 0 : keepOutM;
  }

  private double peak(Envelope envelope) {
    return envelope.at(peakAtM(), envelope.turnDeg());
  }

  private static @Nullable List<Double> ends(@Nullable Interval interval) {
    return interval == null ? null : List.of(interval.low(), interval.high());
  }

  private static String range(@Nullable Interval interval) {
    return interval == null
        ? ""
        : " (95%: " + Numbers.brief(interval.low()) + " to " + Numbers.brief(interval.high()) + ")";
  }
}
