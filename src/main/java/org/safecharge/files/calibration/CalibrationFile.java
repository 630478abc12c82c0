package org.safecharge.files.calibration;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Quantity;
import org.safecharge.files.document.BackedUpFile;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Value;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/** Reads and writes a saved calibration: JSON when the name ends in .json, and YAML otherwise. */
public final class CalibrationFile {
  static final int MAX_CHARGERS = 2_000;

  private static final List<String> KEYS =
      List.of(
          "version", "simulated", "source", "quantity", "ambient", "emrPerPower", "height", "fits");

  private CalibrationFile() {}

  /** Anything wrong is a {@link BadInputException} with file, line and cause. */
  public static SavedCalibration read(Path file) {
    return parse(Document.text(file), file.toString());
  }

  /** As {@link #read}; {@code sourceName} stands for the file in messages. */
  public static SavedCalibration parse(String text, String sourceName) {
    Value root = Document.parse(text, sourceName);
    Document.refuseKey(root, "chargers", "a bench or a command's output", "a calibration");
    Document.refuseKey(root, "steps", "an experiment", "a calibration");
    Fields file = root.fields("the calibration", KEYS);
    file.required("version");
    Map<String, ChargerFit> fits = new LinkedHashMap<>();
    Map<String, SavedCalibration.Heading> headings = new HashMap<>();
    Ids ids = new Ids("charger");
    for (Value item : file.required("fits").oneOrMore(MAX_CHARGERS)) {
      FitReader reader = new FitReader(item, ids);
      fits.put(reader.id(), reader.fit());
      reader.heading().ifPresent(heading -> headings.put(reader.id(), heading));
    }
    return new SavedCalibration(
        new Calibration(fits, FitReader.number(file, "ambient", Range.NOT_NEGATIVE)),
        FitReader.word(file.required("quantity"), Quantity.class),
        file.optional("emrPerPower").map(FitReader::emrPerPower).orElse(null),
        file.required("simulated").flag(),
        file.required("source").text(),
        headings,
        file.optional("height")
            .map(value -> value.number(Quantities::number, Range.NOT_NEGATIVE))
            .orElse(null));
  }

  /**
   * Writes all of the file or none of it, and makes its folder if need be.
   *
   * @return where a different file that had this name is now kept
   * @throws BadInputException if the file cannot be written
   */
  public static Optional<Path> write(Path file, SavedCalibration saved) {
    Map<String, Object> tree = CalibrationTree.of(saved);
    boolean json = file.toString().toLowerCase(Locale.ROOT).endsWith(".json");
    String text = json ? json(tree) : yaml(tree);
    // What could not be read back must not take the place of a file that can.
    parse(text, file + " (not written)");
    return BackedUpFile.replace(file, text);
  }

  private static String json(Map<String, Object> tree) {
    try {
      return new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(tree) + "\n";
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("the calibration cannot be written as JSON", e);
    }
  }

  private static String yaml(Map<String, Object> tree) {
    DumperOptions options = new DumperOptions();
    options.setWidth(120);
    options.setDereferenceAliases(true);
    options.setNonPrintableStyle(DumperOptions.NonPrintableStyle.ESCAPE);
    return new Yaml(options).dump(tree);
  }
}
