package org.safecharge.cli.compute;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.table.TableOptions;
import org.safecharge.model.BadInputException;
import picocli.CommandLine.Option;

/** What a user may have to say of a table that is ambiguous. */
final class TableFlags {
  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description = "The readings' unit, where the file names none.")
  private @Nullable String unit;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where the numbers leave it open.")
  private TableOptions.@Nullable Decimal decimal;

  @Option(
      names = "--antenna-gain",
      paramLabel = "DBI",
      description =
          "Turns EMR that was noted as power at an antenna of this gain into µW/cm², at 915 MHz.")
  private @Nullable Double antennaGainDbi;

  TableOptions options() {
    if (antennaGainDbi != null && !(Math.abs(antennaGainDbi) <= 100)) {
      throw new BadInputException("--antenna-gain must be from -100 to 100 dBi");
    }
    return new TableOptions(unit, decimal, antennaGainDbi);
  }

  /** Parses an option's value, which may not be negative, and names the option in any complaint. */
  static double amount(String option, String text, ToDoubleFunction<String> parser) {
    double value;
    try {
      value = parser.applyAsDouble(text);
    } catch (BadInputException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
    if (value < 0 || value > 1e15) {
      throw new BadInputException(option + " must be from 0 to 1e15, but is " + text);
    }
    return value;
  }
}
