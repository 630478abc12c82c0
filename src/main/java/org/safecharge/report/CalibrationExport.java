package org.safecharge.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Sample;
import org.safecharge.experiment.history.Refitting;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.files.calibration.CalibrationFile;
import org.safecharge.files.calibration.SavedCalibration;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.BadInputException;

/** Writes the calibration that a run's {@code save} step asked for, with its plots. */
public final class CalibrationExport {
  public static final String FILE = "calibration.yaml";
  private static final String PLOTS = "calibration.html";

  private static final int MAX_NAMES = 1000;

  private final RunSummary run;
  private final RunHistory history;

  public CalibrationExport(RunSummary run, RunHistory history) {
    this.run = run;
    this.history = history;
  }

  /** Where the copy that the experiment named is, if it has been written. */
  public Optional<Path> copy() {
    return names().filter(Files::exists).filter(this::isOfThisRun).findFirst();
  }

  public boolean wantsCopy() {
    return history.saving().map(RunEvent.SaveRequested::file).isPresent();
  }

  /** Returns sentences for the report. A copy that cannot be written does not cost the report. */
  List<String> write(RunFolder folder, FigureFiles figures) throws IOException {
    if (history.saving().isEmpty()) {
      return List.of();
    }
    // Rebuilding a report must not bring back a calibration that someone has since removed.
    boolean first = !folder.has(FILE);
    SavedCalibration saved = saved();
    List<Sample> samples = new Refitting(history).samples();
    folder.text(
        PLOTS,
        CalibrationPlots.render(
            saved.calibration(), saved.quantity(), samples, source(), saved.simulated(), figures));
    List<String> sentences = new ArrayList<>();
    try {
      CalibrationFile.write(folder.reserve(FILE), saved);
      sentences.add(
          "The fit is saved in this folder as " + FILE + ", with its plots in " + PLOTS + ".");
      if (first && wantsCopy() && copy().isEmpty()) {
        Path file =
            names()
                .filter(name -> !Files.exists(name) && !Files.exists(plotsOf(name)))
                .findFirst()
                .orElseThrow(
                    () -> new BadInputException(MAX_NAMES + " files of that name exist already"));
        CalibrationFile.write(file, saved);
        CalibrationPlots.write(
            plotsOf(file),
            saved.calibration(),
            saved.quantity(),
            samples,
            source(),
            saved.simulated());
      }
    } catch (BadInputException e) {
      sentences.add("Saving failed: " + e.getMessage());
    }
    if (wantsCopy()) {
      sentences.add(
          copy()
              .map(file -> "A copy is at " + file + ".")
              .orElse(
                  "The copy that the experiment names could not be written, or has been removed."));
    }
    return sentences;
  }

  private SavedCalibration saved() {
    // A run without pairs has not disproved the ratio that an earlier one measured.
    EmrPerPowerFit ratio =
        history
            .emrPerPower()
            .or(
                () ->
                    Optional.ofNullable(history.began().calibration())
                        .map(
                            earlier ->
                                CalibrationFile.parse(earlier.text(), earlier.file())
                                    .emrPerPower()))
            .orElse(null);
    return new SavedCalibration(
            history.refit().orElseThrow().calibration(),
            new Refitting(history).quantity(),
            ratio,
            run.header().simulated(),
            source())
        .takenOn(history.saving().orElseThrow().stated(), history.earlierModel())
        .atHeight(history.began().mounting().heightM());
  }

  private String source() {
    return "run "
        + run.id()
        + " on bench "
        + run.header().benchName()
        + ", started "
        + Wording.time(run.header().startedAt());
  }

  /**
   * The name asked for, and then numbered ones: no file is replaced, so no bench changes its safety
   * model unasked. A simulated calibration never takes a real one's name.
   */
  private Stream<Path> names() {
    return history.saving().map(RunEvent.SaveRequested::file).stream()
        .flatMap(
            file -> {
              int dot = file.lastIndexOf('.');
              String ending = (run.header().simulated() ? ".simulated" : "") + file.substring(dot);
              return IntStream.rangeClosed(1, MAX_NAMES)
                  .mapToObj(
                      number ->
                          Path.of(
                              file.substring(0, dot) + (number == 1 ? "" : "-" + number) + ending));
            });
  }

  private static Path plotsOf(Path file) {
    String name = file.toString();
    return Path.of(name.substring(0, name.lastIndexOf('.')) + ".html");
  }

  private boolean isOfThisRun(Path file) {
    try {
      return CalibrationFile.read(file).source().equals(source());
    } catch (BadInputException e) {
      return false;
    }
  }
}
