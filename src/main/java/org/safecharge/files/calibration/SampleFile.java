package org.safecharge.files.calibration;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.Quantity;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.TextFile;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.ColumnUnit;
import org.safecharge.files.table.Dimension;
import org.safecharge.files.table.Header;
import org.safecharge.files.table.Numerals;
import org.safecharge.files.table.ReadingCell;
import org.safecharge.files.table.TableOptions;
import org.safecharge.files.table.TableReader;
import org.safecharge.files.table.TableRow;
import org.safecharge.model.Censoring;
import org.safecharge.model.Numbers;

/** Reads a table of calibration samples. Anything wrong is a {@link BadInputException}. */
public final class SampleFile {
  static final int MAX_ROWS = 2_000_000;
  private static final int MAX_SHARED_ANGLES = 40_000;
  private static final Pattern SUMMARY = Pattern.compile("(?i)(grand )?total:?|sum|mean|average");

  /** One row; a reading is null where its cell is empty or its column absent. */
  record Row(
      int line,
      String chargerId,
      double distanceM,
      @Nullable Double angleDeg,
      double level,
      @Nullable ReadingCell power,
      @Nullable ReadingCell emr) {
    @Nullable ReadingCell reading(Quantity quantity) {
      return quantity == Quantity.EMR ? emr : power;
    }
  }

  private record Measured(Column column, ColumnUnit unit) {}

  private final Numerals numerals;
  private final Measured distance;
  private final Optional<Measured> angle;
  private final Optional<Measured> level;
  private final Optional<Measured> power;
  private final Optional<Measured> emr;
  private final Optional<Column> charger;
  private final Map<Double, Double> angles = new HashMap<>();
  private final Map<String, String> ids = new HashMap<>();

  private SampleFile(Header header, Numerals numerals, TableOptions options) {
    this.numerals = numerals;
    distance = measured(header, Column.Kind.DISTANCE, Dimension.LENGTH).orElseThrow();
    angle = measured(header, Column.Kind.ANGLE, Dimension.ANGLE);
    level = measured(header, Column.Kind.LEVEL, Dimension.SHARE);
    charger = header.column(Column.Kind.CHARGER);
    Optional<Column> powers = header.readings(Column.Kind.POWER);
    Optional<Column> emrs = header.readings(Column.Kind.EMR);
    // A title such as "reading" leaves it to --unit to say what was read.
    if (powers.isEmpty()
        && emrs.orElseThrow().rank() == Column.GUESSED
        && emrs.get().unit().isEmpty()
        && Dimension.POWER.has(Objects.requireNonNullElse(options.unit(), ""))) {
      powers = emrs;
      emrs = Optional.empty();
    }
    power = powers.map(column -> readings(column, Dimension.POWER, options, header));
    emr = emrs.map(column -> readings(column, Dimension.EMR, options, header));
  }

  public static SampleRows read(Path file, TableOptions options) {
    return TableReader.read(file, table -> read(table, options));
  }

  private static SampleRows read(TableReader table, TableOptions options) {
    Header header =
        Header.find(table, Column.Kind.DISTANCE)
            .orElseThrow(
                () ->
                    table.noHeader(
                        Header::isKnownTitle,
                        "samples need a header with distance_m and one of power_mw, power_dbm or emr_uw_cm2"));
    SampleFile reader = new SampleFile(header, new Numerals(options, table.separator()), options);
    Optional<Column> simulatedColumn = header.column(Column.Kind.SIMULATED);
    Quantity ambientIn =
        header
                .column(Column.Kind.AMBIENT)
                .filter(column -> Dimension.POWER.has(column.unit()))
                .isPresent()
            ? Quantity.POWER
            : Quantity.EMR;
    Optional<Measured> ambient =
        measured(
            header,
            Column.Kind.AMBIENT,
            ambientIn == Quantity.EMR ? Dimension.EMR : Dimension.POWER);
    DoubleSummaryStatistics ambients = new DoubleSummaryStatistics();
    List<Row> rows = new ArrayList<>();
    boolean simulated = false;
    for (TableRow row = table.next(); row != null; row = table.next()) {
      if (rows.size() == MAX_ROWS) {
        throw row.place().error("the file has more than the limit of " + MAX_ROWS + " samples");
      }
      rows.add(reader.row(row));
      ReadingCell background = reader.reading(row, ambient);
      if (background != null && background.censoring() == Censoring.EXACT) {
        ambients.accept(background.value());
      }
      simulated = simulated || row.says(simulatedColumn);
    }
    reader.numerals.finish();
    List<String> warnings = new ArrayList<>(table.warnings());
    warnings.addAll(
        header.warnings(
            Stream.concat(reader.power.stream(), reader.emr.stream())
                .map(Measured::column)
                .toList()));
    return new SampleRows(
        header.place(),
        rows,
        ambients.getCount() == 0 ? Map.of() : Map.of(ambientIn, ambients.getAverage()),
        simulated,
        warnings);
  }

  private Row row(TableRow row) {
    String id = chargerId(row);
    double distanceM = number(row, distance);
    if (distanceM < 0) {
      throw row.place()
          .error("the distance must be 0 or more, but is " + Numbers.brief(distanceM) + " m");
    }
    double share = level.isPresent() ? number(row, level.get()) : 1;
    if (!(share >= 1e-6 && share <= 1)) {
      throw row.place()
          .error(
              "the charger's level must be over 0 and at most 1, but is "
                  + Numbers.brief(share)
                  + "; rename the column if it means something else");
    }
    boolean hasAngle = angle.isPresent() && !row.cell(angle.get().column().index()).isEmpty();
    return new Row(
        row.place().line(),
        id,
        distanceM,
        hasAngle ? shared(number(row, angle.get())) : null,
        share,
        reading(row, power),
        reading(row, emr));
  }

  /** Angles repeat, and a box for each would be a sixth of the memory that a fit needs. */
  private Double shared(double angleDeg) {
    return angles.size() < MAX_SHARED_ANGLES
        ? angles.computeIfAbsent(angleDeg, key -> key)
        : angles.getOrDefault(angleDeg, angleDeg);
  }

  private String chargerId(TableRow row) {
    if (charger.isEmpty()) {
      return Calibration.ALL;
    }
    String text = row.cell(charger.get().index());
    String id = ids.get(text);
    if (id == null) {
      if (SUMMARY.matcher(text).matches()) {
        throw row.place()
            .error("the row " + Spelling.quote(text) + " is a summary, not a sample; remove it");
      }
      if (ids.size() == CalibrationFile.MAX_CHARGERS) {
        throw row.place()
            .error("the file names more than the limit of " + ids.size() + " chargers");
      }
      if (TextFile.isMisread(text)) {
        throw row.place()
            .error("the charger's id is neither Unicode nor Windows-1252; save the file as UTF-8");
      }
      // An exported id that could pass for a formula has an apostrophe before it.
      id = Ids.checked(text.replaceFirst("^'(?=[=@-])", ""), "charger id", row.place());
      ids.put(text, id);
    }
    return id;
  }

  private double number(TableRow row, Measured measured) {
    return measured.unit().read(row, measured.column(), numerals);
  }

  private @Nullable ReadingCell reading(TableRow row, Optional<Measured> measured) {
    return measured
        .map(
            one ->
                ReadingCell.read(
                    row, one.column().index(), one.column().title(), numerals, one.unit()))
        .orElse(null);
  }

  private static Optional<Measured> measured(Header header, Column.Kind kind, Dimension dimension) {
    return header
        .column(kind)
        .map(column -> new Measured(column, new ColumnUnit(dimension, column.unit())));
  }

  private static Measured readings(
      Column column, Dimension dimension, TableOptions options, Header header) {
    return new Measured(
        column, ColumnUnit.ofReadings(dimension, column.unit(), options, header.place()));
  }
}
