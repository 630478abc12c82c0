package org.safecharge.files.sweep;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.HeightProfile;
import org.safecharge.experiment.history.HeightProfile.Average;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;

/**
 * The judgement of a sweep file, as a whole and layer by layer.
 *
 * @param deciding the layer with the highest reading
 * @param unread the places that lack a reading, once for each layer in which they do
 * @param worstAverage null unless some place was read at every one of several heights
 */
public record SweepVerdict(
    Judgement judgement,
    List<Layer> layers,
    SweepLayer deciding,
    List<Point> unread,
    @Nullable Average worstAverage) {
  /** One height, judged alone. */
  public record Layer(SweepLayer layer, Judgement judgement) {}

  /**
   * Refuses a sweep that does not fail if something in its file that was not counted could make it.
   */
  public static SweepVerdict of(
      SweepTable sweep, SweepCoverage coverage, double limitEmr, double uncertainty) {
    List<SweepPoint> points =
        sweep.layers().stream().flatMap(layer -> layer.points().stream()).toList();
    Judgement read = Judgement.of(points, limitEmr, uncertainty);
    for (SweepTable.Doubt doubt : sweep.doubts()) {
      if (doubt.emr() * (1 + uncertainty) > limitEmr) {
        if (read.verdict() != Verdict.FAIL) {
          throw doubt.place().error(doubt.cause());
        }
        sweep.warn("line " + doubt.place().line() + ": " + doubt.cause());
      }
    }
    Judgement whole =
        new Judgement(
            read.verdict(),
            limitEmr,
            uncertainty,
            read.highest(),
            read.points(),
            read.missing() + coverage.absent() + sweep.partlyRead().size(),
            read.excluded().stream().distinct().toList(),
            read.reasons(),
            read.heights());
    for (String reason :
        Stream.concat(coverage.shortfall().stream(), sweep.blankCells().stream()).toList()) {
      whole = whole.noBetterThan(Verdict.INCOMPLETE, reason);
    }
    List<Layer> layers =
        sweep.layers().stream()
            .map(layer -> new Layer(layer, Judgement.of(layer.points(), limitEmr, uncertainty)))
            .toList();
    Layer deciding =
        layers.stream()
            .filter(layer -> Objects.equals(layer.judgement().highest(), read.highest()))
            .findFirst()
            .orElseThrow();
    List<Point> unread =
        Stream.concat(
                points.stream()
                    .filter(
                        point -> point.emr() == null && point.role() != SweepPoint.Role.EXCLUDED)
                    .map(SweepPoint::point),
                sweep.partlyRead().stream())
            .toList();
    List<List<SweepPoint>> heights =
        sweep.layers().stream()
            .filter(layer -> !layer.name().isEmpty())
            .map(SweepLayer::points)
            .toList();
    return new SweepVerdict(
        whole, layers, deciding.layer(), unread, HeightProfile.worstAverage(heights));
  }
}
