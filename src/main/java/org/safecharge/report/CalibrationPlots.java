package org.safecharge.report;

import com.samskivert.mustache.MustacheException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Sample;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;

/** One self-contained page with each charger's fit, beam and residuals. */
public final class CalibrationPlots {
  private static final int MAX_CHARGERS_DRAWN = 48;

  private CalibrationPlots() {}

  /**
   * Writes all of the page or none of it.
   *
   * @param samples those that the calibration was fitted to
   * @param source where they came from, in words
   * @throws BadInputException if the file cannot be written
   */
  public static void write(
      Path file,
      Calibration calibration,
      Quantity quantity,
      List<Sample> samples,
      String source,
      boolean simulated) {
    String page = render(calibration, quantity, samples, source, simulated);
    Path tempFile = file.resolveSibling("." + UUID.randomUUID() + ".draft");
    try {
      try {
        Files.writeString(tempFile, page);
        Files.move(tempFile, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(tempFile);
      }
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot write the plots: " + e.getMessage(), e);
    }
  }

  /** The page that {@link #write} writes. */
  public static String render(
      Calibration calibration,
      Quantity quantity,
      List<Sample> samples,
      String source,
      boolean simulated) {
    return render(calibration, quantity, samples, source, simulated, null);
  }

  /**
   * The same, after saving each figure as an SVG and a CSV file beside where the page will be.
   *
   * @throws BadInputException if a figure cannot be written
   */
  public static String renderWithFigureFiles(
      Path page,
      Calibration calibration,
      Quantity quantity,
      List<Sample> samples,
      String source,
      boolean simulated) {
    try {
      RunFolder folder = new RunFolder(page.toAbsolutePath().resolveSibling(""), simulated);
      FigureFiles figures =
          FigureFiles.beside(
              String.valueOf(page.getFileName()),
              folder,
              "Fitted by SafeCharge to " + source + ".");
      return render(calibration, quantity, samples, source, simulated, figures);
    } catch (IOException | MustacheException e) {
      throw new BadInputException(page + ": cannot write the figures: " + e.getMessage(), e);
    }
  }

  /** The page, with each figure saved beside it if there is somewhere to save it. */
  static String render(
      Calibration calibration,
      Quantity quantity,
      List<Sample> samples,
      String source,
      boolean simulated,
      @Nullable FigureFiles figures) {
    String unit = quantity == Quantity.EMR ? Wording.EMR_UNIT : "mW";
    Map<String, List<Sample>> byCharger =
        samples.stream().collect(Collectors.groupingBy(Sample::chargerId));
    List<Map<String, Object>> sections = new ArrayList<>();
    calibration.chargers().entrySet().stream()
        .limit(MAX_CHARGERS_DRAWN)
        .forEach(
            fit -> {
              List<Sample> own = byCharger.getOrDefault(fit.getKey(), List.of());
              sections.add(
                  Map.of(
                      "id",
                      fit.getKey(),
                      "figureGroup",
                      "Charger " + fit.getKey(),
                      "warnings",
                      fit.getValue().warnings(),
                      "charts",
                      new FitCharts(fit.getValue(), own, calibration.ambient(), unit).figures()));
            });
    Map<String, Object> page =
        new HashMap<>(
            Map.of(
                "source",
                source,
                "simulated",
                simulated,
                "unit",
                unit,
                "ambient",
                Numbers.brief(calibration.ambient()),
                "best",
                bestFits(calibration),
                "envelopes",
                envelopes(calibration),
                "chargers",
                sections,
                "cut",
                sections.size() < calibration.chargers().size() ? "" + sections.size() : ""));
    if (figures != null) {
      page.put("figureFile", figures);
      page.put("savesFigures", true);
    }
    return ReportPage.fill("calibration.html", page);
  }

  private static Table bestFits(Calibration calibration) {
    FitTable fits = new FitTable("Heading error", "Sector", "Leakage");
    for (Map.Entry<String, ChargerFit> fit : calibration.chargers().entrySet()) {
      Optional<Beam> beam = Optional.ofNullable(fit.getValue().beam());
      fits.add(
          fit.getKey(),
          fit.getValue(),
          beam.map(Beam::headingErrorDeg).map(CalibrationPlots::degrees).orElse(Wording.NONE),
          beam.map(Beam::sectorDeg).map(CalibrationPlots::degrees).orElse(Wording.NONE),
          beam.map(Beam::leakage).map(Numbers::percent).orElse(Wording.NONE));
    }
    return fits.table();
  }

  private static Table envelopes(Calibration calibration) {
    Table table =
        Table.of(
            "",
            "Charger",
            "Sampled from",
            "Above the best fit there",
            "Share behind",
            "Replaces the earlier model");
    calibration
        .chargers()
        .forEach(
            (id, fit) -> {
              Envelope envelope = fit.envelope();
              String span =
                  Numbers.brief(fit.nearestM()) + " to " + Numbers.brief(fit.farthestM()) + " m";
              if (envelope == null || fit.alpha() == 0) {
                table.add(id, span, Wording.NONE, Wording.NONE, "no");
                return;
              }
              DoubleUnaryOperator aboveDb =
                  distanceM ->
                      FitCharts.decibels(
                          envelope.at(distanceM, envelope.turnDeg())
                              / FitCharts.onAxis(fit, distanceM));
              table.add(
                  id,
                  span,
                  String.format(
                      Locale.ROOT,
                      "%.2f to %.2f dB",
                      aboveDb.applyAsDouble(fit.nearestM()),
                      aboveDb.applyAsDouble(fit.farthestM())),
                  Numbers.percent(
                      envelope.at(1, envelope.turnDeg() + 180)
                          / envelope.at(1, envelope.turnDeg())),
                  envelope.trusted()
                      ? "yes, unless it is under a quarter of it"
                      : "no, the higher of the two holds");
            });
    return table;
  }

  private static String degrees(double angleDeg) {
    return String.format(Locale.ROOT, "%.1f°", angleDeg);
  }
}
