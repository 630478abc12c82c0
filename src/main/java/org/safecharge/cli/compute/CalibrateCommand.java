package org.safecharge.cli.compute;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.FitOptions;
import org.safecharge.calibration.Quantity;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.calibration.CalibrationFile;
import org.safecharge.files.calibration.SampleFile;
import org.safecharge.files.calibration.SampleRows;
import org.safecharge.files.calibration.SampleSet;
import org.safecharge.files.calibration.SavedCalibration;
import org.safecharge.files.document.BackedUpFile;
import org.safecharge.files.document.Quantities;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.ChargerModel;
import org.safecharge.report.CalibrationPlots;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "calibrate",
    description = "Fit each charger's model, and an envelope for safety, to a table of samples.")
public final class CalibrateCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "SAMPLES.csv",
      description =
          "CSV or .xlsx, with distance_m and power_mw, power_dbm or emr_uw_cm2; optionally charger, angle_deg and level.")
  private Path file;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Save the calibration, as YAML or JSON, with its plots beside it.")
  private @Nullable Path out;

  @Option(
      names = "--plots",
      paramLabel = "FILE.html",
      description = "Write the plots here, with an SVG and a CSV file for each beside it.")
  private @Nullable Path plots;

  @Option(
      names = "--bench",
      paramLabel = "BENCH",
      description = "The sampled bench: gives earlier betas, the ambient field and the headings.")
  private @Nullable Path benchFile;

  @Option(
      names = "--corrected-headings",
      description =
          "The angles are from the headings as the bench's calibration corrects them, not as its file states them.")
  private boolean correctedHeadings;

  @Option(
      names = "--quantity",
      paramLabel = "emr|power",
      description = "What to fit when the file has both (default: emr).")
  private @Nullable Quantity chosen;

  @Option(
      names = "--ambient",
      paramLabel = "A",
      description = "The reading with every charger off: µW/cm² or mW, or a value with a unit.")
  private @Nullable String ambient;

  @Option(
      names = "--ceiling",
      paramLabel = "C",
      description = "Where the instrument saturates, written as for --ambient.")
  private @Nullable String ceiling;

  @Option(
      names = "--noise",
      paramLabel = "DB",
      description =
          "The instrument's own noise in dB (default: ${DEFAULT-VALUE}). The envelope covers any further scatter.")
  private double noiseDb = FitOptions.DEFAULT.noiseDb();

  @Option(
      names = "--keep-out",
      paramLabel = "R",
      description = "Give each envelope's peak at this distance (default: 0).")
  private @Nullable String keepOut;

  @Option(
      names = "--charger-height",
      paramLabel = "H",
      description = "The chargers' height, which turns a column of heights into slant distances.")
  private @Nullable String chargerHeight;

  @Option(names = "--simulated", description = "Label the result as simulated.")
  private boolean simulated;

  @Mixin private TableFlags table;
  @Mixin private Output output;

  private record Input(Quantity quantity, double ambient, SampleSet set) {}

  @Override
  public Integer call() {
    try {
      return calibrate();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(
          file + ": too many samples for this Java heap; raise it, as with JAVA_OPTS=-Xmx1g", e);
    }
  }

  private int calibrate() {
    if (!(noiseDb >= 0 && noiseDb <= 10)) {
      throw new BadInputException("--noise must be from 0 to 10 dB");
    }
    if (correctedHeadings && benchFile == null) {
      throw new BadInputException("--corrected-headings needs --bench");
    }
    Double keepOutM =
        keepOut == null ? null : TableFlags.amount("--keep-out", keepOut, Quantities::metres);
    Path page = plotsFile();
    requireSeparateFiles(page);
    List<String> warnings = new ArrayList<>();
    Optional<BenchSetup> bench =
        Optional.ofNullable(benchFile).map(path -> readBench(path, warnings));
    Input input = read(bench.map(setup -> setup.bench().limit().ambientEmr()).orElse(0.0));
    SampleSet set = input.set();
    warnings.addAll(set.warnings());

    Calibration calibration =
        Calibrator.fit(
            set.samples(), new FitOptions(input.ambient(), earlierModels(bench), noiseDb));
    SavedCalibration saved =
        new SavedCalibration(
            calibration,
            input.quantity(),
            set.emrPerPower(),
            simulated || set.simulated(),
            String.valueOf(file.getFileName()));
    if (bench.isPresent()) {
      Bench stated = bench.get().stated();
      saved = saved.takenOn(stated, correctedHeadings ? bench.get().bench() : stated);
      warnings.addAll(warningsOnBench(saved, stated));
    }
    CalibrationResult result = new CalibrationResult(saved, set, keepOutM, warnings);
    if (out != null) {
      result.wrote("file", out, CalibrationFile.write(out, saved));
    }
    if (page != null) {
      String html =
          plots == null
              ? CalibrationPlots.render(
                  calibration, saved.quantity(), set.samples(), saved.source(), saved.simulated())
              : CalibrationPlots.renderWithFigureFiles(
                  page,
                  calibration,
                  saved.quantity(),
                  set.samples(),
                  saved.source(),
                  saved.simulated());
      result.wrote("plots", page, BackedUpFile.replace(page, html));
    }
    output.result(result.fields(), result::print);
    return Exit.okIf(calibration.chargers().values().stream().allMatch(fit -> fit.alpha() > 0));
  }

  /** A method of its own, so that the rows can be freed before the fit needs the memory. */
  private Input read(double benchAmbientEmr) {
    SampleRows rows =
        SampleFile.read(
            file,
            table.options(),
            chargerHeight == null
                ? null
                : TableFlags.amount("--charger-height", chargerHeight, Quantities::metres));
    Quantity quantity = chosen == null ? rows.quantity() : chosen;
    boolean emr = quantity == Quantity.EMR;
    ToDoubleFunction<String> parser = emr ? Quantities::emr : Quantities::powerMw;
    double ambientEmr = rows.ambient(Quantity.EMR).orElse(benchAmbientEmr);
    double known = emr ? ambientEmr : rows.ambient(Quantity.POWER).orElse(0.0);
    double background = ambient == null ? known : TableFlags.amount("--ambient", ambient, parser);
    Double top = ceiling == null ? null : TableFlags.amount("--ceiling", ceiling, parser);
    return new Input(
        quantity,
        background,
        rows.select(quantity, background, top, emr ? background : ambientEmr));
  }

  /** The calibration that the bench names may be the very one that is missing or out of date. */
  private BenchSetup readBench(Path path, List<String> warnings) {
    BenchSetup stated = BenchFile.readStated(path);
    try {
      return BenchFile.read(path);
    } catch (BadInputException e) {
      if (correctedHeadings) {
        throw e;
      }
      warnings.add("the bench's earlier calibration is not used: " + e.getMessage());
      return stated;
    }
  }

  private static Map<String, ChargerModel> earlierModels(Optional<BenchSetup> bench) {
    Map<String, ChargerModel> models = new HashMap<>();
    bench.ifPresent(
        setup ->
            setup
                .bestFit()
                .chargers()
                .forEach(charger -> models.put(charger.id(), charger.model())));
    if (models.values().stream().map(ChargerModel::betaM).distinct().count() == 1) {
      models.putIfAbsent(Calibration.ALL, models.values().iterator().next());
    }
    return models;
  }

  /** Those that the fits do not carry themselves. */
  private List<String> warningsOnBench(SavedCalibration saved, Bench stated) {
    Set<String> warnings;
    try {
      warnings = new LinkedHashSet<>(saved.applyTo(stated).warnings());
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
    saved
        .calibration()
        .chargers()
        .forEach(
            (id, fit) -> fit.warnings().forEach(warning -> warnings.remove(id + ": " + warning)));
    warnings.removeIf(warning -> warning.startsWith("emrPerPower: "));
    return List.copyOf(warnings);
  }

  private @Nullable Path plotsFile() {
    return plots != null || out == null
        ? plots
        : out.resolveSibling(
            String.valueOf(out.getFileName()).replaceFirst("\\.[^.]*$", "") + ".html");
  }

  private void requireSeparateFiles(@Nullable Path page) {
    Set<Path> seen = new HashSet<>();
    for (Path path : Stream.of(file, benchFile, out, page).filter(Objects::nonNull).toList()) {
      Path real;
      try {
        real = path.toRealPath();
      } catch (IOException notThereYet) {
        real = path.toAbsolutePath().normalize();
      }
      if (!seen.add(real)) {
        throw new BadInputException(
            path + ": the samples, the bench, --out and the plots must be different files");
      }
    }
  }
}
