package org.safecharge.cli.compute;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.TableOptions;
import org.safecharge.model.BadInputException;
import picocli.CommandLine.Option;

/** What a user may have to say of a table that is ambiguous. */
final class TableFlags {
  private static final Map<String, Column.Kind> ROLES =
      Map.ofEntries(
          Map.entry("x", Column.Kind.X),
          Map.entry("y", Column.Kind.Y),
          Map.entry("z", Column.Kind.HEIGHT),
          Map.entry("height", Column.Kind.HEIGHT),
          Map.entry("reading", Column.Kind.EMR),
          Map.entry("emr", Column.Kind.EMR),
          Map.entry("power", Column.Kind.POWER),
          Map.entry("unit", Column.Kind.UNIT),
          Map.entry("distance", Column.Kind.DISTANCE),
          Map.entry("angle", Column.Kind.ANGLE),
          Map.entry("charger", Column.Kind.CHARGER),
          Map.entry("charger-height", Column.Kind.CHARGER_HEIGHT),
          Map.entry("level", Column.Kind.LEVEL),
          Map.entry("ambient", Column.Kind.AMBIENT));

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

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, by name or number.")
  private @Nullable String sheet;

  @Option(
      names = "--column",
      paramLabel = "ROLE=TITLE",
      description =
          "Read the column of this title or number as x, y, height, reading, unit, distance, angle, charger, charger-height, level or ambient. May be repeated.")
  private List<String> stated = new ArrayList<>();

  @Option(
      names = "--ignore-column",
      paramLabel = "TITLE",
      description = "Leave out the column of this title or number. May be repeated.")
  private List<String> ignored = new ArrayList<>();

  TableOptions options() {
    if (antennaGainDbi != null && !(Math.abs(antennaGainDbi) <= 100)) {
      throw new BadInputException("--antenna-gain must be from -100 to 100 dBi");
    }
    Map<String, Column.Kind> columns = new LinkedHashMap<>();
    ignored.forEach(title -> columns.put(title.strip(), Column.Kind.IGNORED));
    for (String text : stated) {
      String[] parts = text.split("=", 2);
      if (parts.length < 2 || parts[1].isBlank()) {
        throw new BadInputException(
            "--column " + text + ": write ROLE=TITLE, such as angle=Orientation");
      }
      if (columns.put(parts[1].strip(), kind(parts[0].strip())) != null) {
        throw new BadInputException("--column " + text + ": that column is given twice");
      }
    }
    return new TableOptions(unit, decimal, antennaGainDbi, sheet, columns);
  }

  private static Column.Kind kind(String role) {
    Column.Kind kind = ROLES.get(role.toLowerCase(Locale.ROOT));
    if (kind == null) {
      throw new BadInputException(
          "--column: "
              + Spelling.quote(role)
              + " is no role"
              + Spelling.suggest(role, new TreeSet<>(ROLES.keySet())));
    }
    return kind;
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
