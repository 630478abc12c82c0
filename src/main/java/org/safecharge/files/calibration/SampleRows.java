package org.safecharge.files.calibration;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.PairedSample;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Sample;
import org.safecharge.files.document.SourceLocation;
import org.safecharge.files.table.ColumnUses;
import org.safecharge.files.table.LineTally;
import org.safecharge.files.table.ReadingCell;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Censoring;

/** The rows of a samples file, which may hold readings of power, of EMR or of both. */
public final class SampleRows {
  private final SourceLocation header;
  private final List<SampleFile.Row> rows;
  private final Map<Quantity, Double> ambients;
  private final boolean simulated;
  private final List<String> fileWarnings;
  private final List<ColumnUses.Use> columns;

  SampleRows(
      SourceLocation header,
      List<SampleFile.Row> rows,
      Map<Quantity, Double> ambients,
      boolean simulated,
      List<String> warnings,
      List<ColumnUses.Use> columns) {
    this.columns = columns;
    this.header = header;
    this.rows = rows;
    this.ambients = ambients;
    this.simulated = simulated;
    this.fileWarnings = warnings;
  }

  /** EMR if any row has it, since the limit is one of EMR. */
  public Quantity quantity() {
    return rows.stream().anyMatch(row -> row.emr() != null) ? Quantity.EMR : Quantity.POWER;
  }

  /** The mean of the file's ambient column, if it has one in this quantity. */
  public Optional<Double> ambient(Quantity quantity) {
    return Optional.ofNullable(ambients.get(quantity));
  }

  /**
   * The readings of one quantity, scaled to full level.
   *
   * @param ambient in that quantity's unit, as is {@code ceiling}
   * @param ambientEmr what is subtracted from the meter's side of a pair
   */
  public SampleSet select(
      Quantity quantity, double ambient, @Nullable Double ceiling, double ambientEmr) {
    List<String> warnings = new ArrayList<>(fileWarnings);
    // The pairs come first, so that they and the samples are never in memory together.
    EmrPerPowerFit ratio = emrPerPower(quantity, ceiling, ambientEmr, warnings);
    DoubleSummaryStatistics inRange = inRange(quantity);
    List<Sample> samples = new ArrayList<>(rows.size());
    int[] lines = new int[rows.size()];
    LineTally empty = new LineTally();
    LineTally bare = new LineTally();
    for (SampleFile.Row row : rows) {
      ReadingCell cell = row.reading(quantity);
      if (cell == null) {
        empty.add(row.line());
        continue;
      }
      cell = cell.under(ceiling);
      if (Double.isNaN(cell.value()) && cell.censoring() != Censoring.UNKNOWN) {
        bare.add(row.line());
      }
      cell = numbered(cell, inRange);
      double value =
          row.level() == 1 ? cell.value() : ambient + (cell.value() - ambient) / row.level();
      lines[samples.size()] = row.line();
      samples.add(
          new Sample(row.chargerId(), row.distanceM(), row.angleDeg(), value, cell.censoring()));
    }
    String name = quantity == Quantity.EMR ? "EMR" : "power";
    if (samples.isEmpty()) {
      throw header.error(
          rows.isEmpty()
              ? "there are no samples under the header"
              : "no row has a reading of " + name);
    }
    empty.warning("no reading of " + name + ", so left out of the fit").ifPresent(warnings::add);
    bare.warning(
            "out of range with no number, so taken to lie beyond every other reading in the file")
        .ifPresent(warnings::add);
    return new SampleSet(samples, lines, ratio, simulated, warnings, columns);
  }

  private @Nullable EmrPerPowerFit emrPerPower(
      Quantity fitted, @Nullable Double ceiling, double ambientEmr, List<String> warnings) {
    DoubleSummaryStatistics powers = inRange(Quantity.POWER);
    DoubleSummaryStatistics emrs = inRange(Quantity.EMR);
    List<PairedSample> pairs = new ArrayList<>();
    for (SampleFile.Row row : rows) {
      if (row.power() != null && row.emr() != null) {
        ReadingCell power =
            numbered(row.power().under(fitted == Quantity.POWER ? ceiling : null), powers);
        ReadingCell emr = numbered(row.emr().under(fitted == Quantity.EMR ? ceiling : null), emrs);
        pairs.add(new PairedSample(power.value(), power.censoring(), emr.value(), emr.censoring()));
      }
    }
    try {
      return pairs.isEmpty() ? null : Calibrator.fitEmrPerPower(pairs, ambientEmr);
    } catch (BadInputException noUsablePair) {
      warnings.add(String.valueOf(noUsablePair.getMessage()));
      return null;
    }
  }

  private DoubleSummaryStatistics inRange(Quantity quantity) {
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    for (SampleFile.Row row : rows) {
      ReadingCell cell = row.reading(quantity);
      if (cell != null && cell.censoring() == Censoring.EXACT) {
        values.accept(cell.value());
      }
    }
    return values;
  }

  /** An instrument's range reaches at least as far as the values that it did show. */
  private static ReadingCell numbered(ReadingCell cell, DoubleSummaryStatistics inRange) {
    if (!Double.isNaN(cell.value())) {
      return cell;
    }
    if (cell.censoring() == Censoring.UNKNOWN || inRange.getCount() == 0) {
      return new ReadingCell(0, Censoring.UNKNOWN);
    }
    return new ReadingCell(
        cell.censoring() == Censoring.AT_LEAST ? inRange.getMax() : inRange.getMin(),
        cell.censoring());
  }
}
