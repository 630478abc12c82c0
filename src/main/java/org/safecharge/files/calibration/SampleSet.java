package org.safecharge.files.calibration;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Sample;
import org.safecharge.files.table.ColumnUses;

/** Samples that are ready to fit, with the lines that they came from. */
public final class SampleSet {
  private final List<Sample> samples;
  private final int[] lines;
  private final @Nullable EmrPerPowerFit emrPerPower;
  private final boolean simulated;
  private final List<String> warnings;
  private final List<ColumnUses.Use> columns;

  SampleSet(
      List<Sample> samples,
      int[] lines,
      @Nullable EmrPerPowerFit emrPerPower,
      boolean simulated,
      List<String> warnings,
      List<ColumnUses.Use> columns) {
    this.columns = columns;
    this.samples = Collections.unmodifiableList(samples);
    this.lines = lines;
    this.emrPerPower = emrPerPower;
    this.simulated = simulated;
    this.warnings = List.copyOf(warnings);
  }

  public List<Sample> samples() {
    return samples;
  }

  /** Fitted to the rows that have both readings; null without any. */
  public @Nullable EmrPerPowerFit emrPerPower() {
    return emrPerPower;
  }

  /** Whether any row says that it is simulated. */
  public boolean simulated() {
    return simulated;
  }

  public List<ColumnUses.Use> columns() {
    return columns;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** The line of each outlier's sample, in a calibration that was fitted to these samples. */
  public IdentityHashMap<Sample, Integer> linesOfOutliers(Calibration calibration) {
    IdentityHashMap<Sample, Integer> found = new IdentityHashMap<>();
    calibration
        .chargers()
        .values()
        .forEach(fit -> fit.outliers().forEach(outlier -> found.put(outlier.sample(), 0)));
    for (int i = 0; i < samples.size() && !found.isEmpty(); i++) {
      found.replace(samples.get(i), lines[i]);
    }
    return found;
  }
}
