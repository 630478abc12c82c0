package org.safecharge.files.calibration;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.Quantity;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.TextFile;
import org.safecharge.files.table.Column;
import org.safecharge.files.table.ColumnUnit;
import org.safecharge.files.table.ColumnUses;
import org.safecharge.files.table.Dimension;
import org.safecharge.files.table.Header;
import org.safecharge.files.table.MeasuredColumn;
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

  /** The readings of one sample in a row: of power, of EMR, or a pair. */
  private record Source(
      SampleSeries series, Optional<MeasuredColumn> power, Optional<MeasuredColumn> emr) {}

  private final Header header;
  private final TableOptions options;
  private final Numerals numerals;
  private final @Nullable Double chargerHeightM;
  private final ColumnUses uses;
  private final MeasuredColumn distance;
  private final Optional<MeasuredColumn> height;
  private final Optional<MeasuredColumn> chargerHeight;
  private final Optional<MeasuredColumn> angle;
  private final Optional<MeasuredColumn> level;
  private final Optional<Column> charger;
  private final List<Source> sources = new ArrayList<>();
  private final Map<Double, Double> angles = new HashMap<>();
  private final Map<String, String> ids = new HashMap<>();

  private SampleFile(
      Header header, Numerals numerals, TableOptions options, @Nullable Double chargerHeightM) {
    this.header = header;
    this.options = options;
    this.numerals = numerals;
    this.chargerHeightM = chargerHeightM;
    uses = new ColumnUses(header);
    distance = lengths(Column.Kind.DISTANCE).orElseThrow();
    height = lengths(Column.Kind.HEIGHT);
    chargerHeight =
        height.isPresent() && chargerHeightM == null
            ? lengths(Column.Kind.CHARGER_HEIGHT)
            : Optional.empty();
    if (height.isEmpty() && chargerHeightM != null) {
      throw header
          .place()
          .error(
              "--charger-height needs a column with the height of each reading; name it with --column height=TITLE");
    }
    height.ifPresent(heights -> uses.add(heights.column(), "height, for the slant distance"));
    level = measured(Column.Kind.LEVEL, Dimension.SHARE);
    findSources();
    angle =
        sources.stream().anyMatch(source -> source.series().angleDeg() != null)
            ? Optional.empty()
            : measured(Column.Kind.ANGLE, Dimension.ANGLE);
    charger =
        sources.stream().anyMatch(source -> source.series().chargerId() != null)
            ? Optional.empty()
            : uses.take(Column.Kind.CHARGER);
  }

  /**
   * Reads the samples.
   *
   * @param chargerHeightM above the level from which the file's heights are measured
   */
  public static SampleRows read(Path file, TableOptions options, @Nullable Double chargerHeightM) {
    return TableReader.read(
        file,
        options,
        table -> {
          Header header =
              Header.find(table, options, Column.Kind.DISTANCE)
                  .orElseThrow(
                      () ->
                          table.noHeader(
                              "samples need a header with distance_m and one of power_mw, power_dbm or emr_uw_cm2",
                              "each reading's distance from the charger, as distance_m"));
          return new SampleFile(
                  header, new Numerals(options, table.separator()), options, chargerHeightM)
              .read(table);
        });
  }

  private SampleRows read(TableReader table) {
    Optional<Column> simulatedColumn = uses.take(Column.Kind.SIMULATED);
    Quantity ambientIn =
        header
                .column(Column.Kind.AMBIENT)
                .filter(column -> Dimension.POWER.has(column.unit()))
                .isPresent()
            ? Quantity.POWER
            : Quantity.EMR;
    Optional<MeasuredColumn> ambient =
        measured(Column.Kind.AMBIENT, ambientIn == Quantity.EMR ? Dimension.EMR : Dimension.POWER);
    List<UnusedSampleColumn> unused = UnusedSampleColumn.among(uses.unused(), angle.isPresent());
    DoubleSummaryStatistics ambients = new DoubleSummaryStatistics();
    List<Row> rows = new ArrayList<>();
    boolean simulated = false;
    for (TableRow row = table.next(); row != null; row = table.next()) {
      addSamples(row, rows);
      Row last = rows.get(rows.size() - 1);
      for (UnusedSampleColumn column : unused) {
        column.watch(row, last.chargerId(), last.distanceM());
      }
      ReadingCell background = reading(row, ambient);
      if (background != null && background.censoring() == Censoring.EXACT) {
        ambients.accept(background.value());
      }
      simulated = simulated || row.says(simulatedColumn);
    }
    numerals.finish();
    unused.forEach(UnusedSampleColumn::requireHarmless);
    List<String> warnings = new ArrayList<>(table.warnings());
    uses.unused().stream()
        .filter(Column::isReading)
        .forEach(column -> warnings.add("the column " + column.quoted() + " is not used"));
    return new SampleRows(
        header.place(),
        rows,
        ambients.getCount() == 0 ? Map.of() : Map.of(ambientIn, ambients.getAverage()),
        simulated,
        warnings,
        uses.list());
  }

  private void findSources() {
    List<Column> readings = header.readings();
    int best = readings.stream().mapToInt(Column::rank).max().orElseThrow();
    Map<Boolean, List<Column>> byQuantity =
        readings.stream().collect(Collectors.partitioningBy(this::isPower));
    // Doubtful columns of one quantity give way to a sure one of the other.
    Function<Boolean, List<SampleSeries>> choose =
        power -> {
          List<Column> columns = byQuantity.getOrDefault(power, List.of());
          return columns.stream().anyMatch(column -> column.rank() == best)
              ? SampleSeries.choose(columns, header)
              : List.of();
        };
    List<SampleSeries> powers = new ArrayList<>(choose.apply(true));
    for (SampleSeries emr : choose.apply(false)) {
      Optional<SampleSeries> pair =
          powers.stream()
              .filter(
                  power ->
                      Objects.equals(power.chargerId(), emr.chargerId())
                          && Objects.equals(power.angleDeg(), emr.angleDeg()))
              .findFirst();
      pair.ifPresent(powers::remove);
      sources.add(
          new Source(
              emr,
              pair.map(power -> readings(power, Dimension.POWER)),
              Optional.of(readings(emr, Dimension.EMR))));
    }
    powers.forEach(
        power ->
            sources.add(
                new Source(
                    power, Optional.of(readings(power, Dimension.POWER)), Optional.empty())));
  }

  /**
   * A title such as "reading" leaves it to a column of units, or to --unit, to say what was read.
   */
  private boolean isPower(Column column) {
    if (column.kind() == Column.Kind.CHARGER_READINGS) {
      return Dimension.POWER.has(column.unit());
    }
    if (column.kind() == Column.Kind.POWER
        || !column.unit().isEmpty()
        || (column.rank() != Column.GUESSED && column.rank() != Column.STATED)) {
      return column.kind() == Column.Kind.POWER;
    }
    return Dimension.POWER.has(
        header
            .unitsOf(column, Column.Kind.UNIT)
            .map(Column::unit)
            .filter(unit -> !unit.isEmpty())
            .orElse(Objects.requireNonNullElse(options.unit(), "")));
  }

  private void addSamples(TableRow row, List<Row> rows) {
    if (rows.size() + sources.size() > MAX_ROWS) {
      throw row.place().error("the file has more than the limit of " + MAX_ROWS + " samples");
    }
    String id = chargerId(row);
    double distanceM = distanceM(row);
    double share = level.isPresent() ? level.get().number(row, numerals) : 1;
    if (!(share >= 1e-6 && share <= 1)) {
      throw row.place()
          .error(
              "the charger's level must be over 0 and at most 1, but is "
                  + Numbers.brief(share)
                  + "; leave the column out with --ignore-column if it means something else");
    }
    boolean hasAngle = angle.isPresent() && !row.cell(angle.get().column().index()).isEmpty();
    Double angleDeg = hasAngle ? shared(angle.get().number(row, numerals)) : null;
    for (Source source : sources) {
      rows.add(
          new Row(
              row.place().line(),
              Objects.requireNonNullElse(source.series().chargerId(), id),
              distanceM,
              hasAngle ? angleDeg : source.series().angleDeg(),
              share,
              reading(row, source.power()),
              reading(row, source.emr())));
    }
  }

  /** With a height, the distance in the file is the one along the floor. */
  private double distanceM(TableRow row) {
    double distanceM = distance.number(row, numerals);
    if (distanceM < 0) {
      throw row.place()
          .error("the distance must be 0 or more, but is " + Numbers.brief(distanceM) + " m");
    }
    if (height.isEmpty()) {
      return distanceM;
    }
    if (chargerHeightM == null && chargerHeight.isEmpty()) {
      if (row.cell(height.get().column().index()).isEmpty()) {
        return distanceM;
      }
      String title = height.get().column().quoted();
      throw header
          .place()
          .error(
              "the column "
                  + title
                  + " gives heights, so the slant distance needs the charger's height too; give it with --charger-height, or, if the distances are slant ones already, give --ignore-column "
                  + title);
    }
    double fromM =
        chargerHeightM != null ? chargerHeightM : chargerHeight.orElseThrow().number(row, numerals);
    return Math.hypot(distanceM, height.get().number(row, numerals) - fromM);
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

  private @Nullable ReadingCell reading(TableRow row, Optional<MeasuredColumn> measured) {
    if (measured.isEmpty()) {
      return null;
    }
    Column column = measured.get().column();
    String rowUnit = measured.get().rowUnit(row);
    if (!rowUnit.isEmpty()
        && !column.unit().isEmpty()
        && !ColumnUnit.agree(column.unit(), rowUnit)) {
      throw row.place()
          .error(
              "the unit "
                  + Spelling.quote(rowUnit)
                  + " contradicts the title "
                  + column.quoted()
                  + "; take the unit out of the title");
    }
    return measured.get().reading(row, numerals);
  }

  private Optional<MeasuredColumn> lengths(Column.Kind kind) {
    return uses.take(kind).map(column -> MeasuredColumn.lengths(column, "", header, uses));
  }

  private Optional<MeasuredColumn> measured(Column.Kind kind, Dimension dimension) {
    return uses.take(kind)
        .map(
            column ->
                new MeasuredColumn(
                    column, new ColumnUnit(dimension, column.unit()), Optional.empty()));
  }

  private MeasuredColumn readings(SampleSeries series, Dimension dimension) {
    Column column = series.column();
    uses.add(column, series.role(dimension == Dimension.EMR ? "emr" : "power"));
    boolean meantForAnother =
        !column.unit().isEmpty()
            && header.readings().stream().anyMatch(other -> other.unit().isEmpty());
    Optional<Column> rowUnits =
        meantForAnother ? Optional.empty() : header.unitsOf(column, Column.Kind.UNIT);
    rowUnits.ifPresent(units -> uses.add(units, "unit"));
    return new MeasuredColumn(
        column,
        ColumnUnit.ofReadings(dimension, column.unit(), options, header.place(), meantForAnother),
        rowUnits);
  }
}
