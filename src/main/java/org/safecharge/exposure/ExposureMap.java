package org.safecharge.exposure;

import org.safecharge.exposure.internal.Powers;
import org.safecharge.exposure.internal.SurveyedField;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/**
 * A surveyed field, for drawing. It is the field of {@link Exposure#at}, interpolated between
 * points that lie twice as far apart. It keeps its own copy, so that drawing never holds up a
 * certificate.
 */
public final class ExposureMap {
  private final Bench bench;
  private final SurveyedField field;

  public ExposureMap(Bench bench) {
    this.bench = bench;
    this.field = SurveyedField.coarse(bench);
  }

  public Bench bench() {
    return bench;
  }

  /** Without the ambient field, and of no use inside a keep-out disc. */
  public Estimate at(Levels levels, Point point) {
    levels.requireSize(bench.chargers().size());
    Powers powers = field.at(point);
    double[] values = levels.toArray();
    return new Estimate(
        bench.emrPerPower() * powers.expected(values), bench.emrPerPower() * powers.bound(values));
  }
}
