package org.safecharge.files.bench;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Refit;
import org.safecharge.files.calibration.CalibrationFile;
import org.safecharge.files.calibration.SavedCalibration;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Value;
import org.safecharge.model.Bench;

/**
 * The calibration that a bench file names.
 *
 * @param file an absolute path
 * @param text the file as it was, for the record of a run
 * @param refit the bench under it, and what a user should know of that
 * @param stated the bench without it
 */
public record NamedCalibration(
    Path file, String text, SavedCalibration content, Refit refit, Bench stated) {

  /** What anyone who relies on this calibration should be told. */
  public List<String> warnings() {
    Stream<String> origin =
        content.simulated()
            ? Stream.of("the calibration comes from simulated samples")
            : Stream.empty();
    return Stream.concat(origin, refit.warnings().stream()).toList();
  }

  /**
   * @param benchFile null if the bench came from no file
   * @param real whether real chargers will be switched
   */
  static NamedCalibration read(
      Value key, @Nullable Path benchFile, Bench stated, @Nullable Double heightM, boolean real) {
    Path file = locate(key, benchFile);
    String text = key.as(name -> Document.text(file));
    SavedCalibration content = CalibrationFile.parse(text, file.toString());
    if (real && content.simulated()) {
      throw key.error(
          "the calibration "
              + file
              + " comes from simulated samples, so it cannot vouch for real chargers;"
              + " calibrate this bench, or remove the key");
    }
    if (!content.holdsAtHeight(heightM)) {
      throw key.error(
          "the room was surveyed with the chargers at a height of "
              + content.heightM()
              + " m, but the bench now states "
              + heightM
              + " m. The floor's echo has moved with them, so survey the room again");
    }
    Refit refit = key.as(name -> content.applyTo(stated));
    return new NamedCalibration(file.toAbsolutePath().normalize(), text, content, refit, stated);
  }

  private static Path locate(Value key, @Nullable Path benchFile) {
    Path named;
    try {
      named = Path.of(key.text().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw key.mustBe("the path of a file");
    }
    if (benchFile != null) {
      return benchFile.resolveSibling(named);
    }
    if (!named.isAbsolute()) {
      throw key.mustBe("an absolute path in a bench that comes from no file");
    }
    return named;
  }
}
