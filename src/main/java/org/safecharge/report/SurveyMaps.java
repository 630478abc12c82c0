package org.safecharge.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.exposure.Estimate;
import org.safecharge.exposure.ExposureMap;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.report.chart.Axis;
import org.safecharge.report.chart.ColourScale;
import org.safecharge.report.chart.FloorMap;
import org.safecharge.report.chart.Style;

/**
 * Draws a survey's maps: the EMR with all its chargers at full level, its uncertainty, and where
 * the meter stood.
 */
final class SurveyMaps {
  private static final int SCALE_STEPS = 60;

  private final Bench model;
  private final List<Point> read;
  private final List<Point> unread;
  private final Levels surveyed;
  private final Area area;

  SurveyMaps(Bench model, List<Point> read, List<Point> unread) {
    this.model = model;
    this.read = read;
    this.unread = unread;
    surveyed =
        Levels.of(
            model.chargers().stream()
                .mapToDouble(charger -> charger.survey() == null ? 0 : 1)
                .toArray());
    area =
        FloorMap.areaFor(
            Area.around(
                Stream.of(model.chargers().stream().map(Charger::position).toList(), read, unread)
                    .flatMap(List::stream)
                    .toList()));
  }

  List<Figure> figures() {
    if (!model.hasSurvey()) {
      return List.of(
          figure(
              "Survey spots",
              new FloorMap("Map of the survey's spots", area),
              "There are too few readings for a map of the field."));
    }
    ExposureMap map = new ExposureMap(model);
    return List.of(
        field(
            "Surveyed EMR",
            point -> map.at(surveyed, point).expected(),
            "The mean that the readings give for every surveyed charger at full level, without the ambient field. This is no plan: each was read alone."),
        field(
            "Uncertainty",
            point -> margin(map.at(surveyed, point)),
            "How far the bound lies above the surveyed mean, with every charger at full level. A reading lowers it only within a few centimetres, since echoes ripple."));
  }

  private static double margin(Estimate estimate) {
    return estimate.bound() - estimate.expected();
  }

  private Figure field(String heading, ToDoubleFunction<Point> values, String caption) {
    ColourScale scale =
        new ColourScale(heading + " (" + Wording.EMR_UNIT + ")", highest(values), false);
    return figure(heading, new FloorMap("Map: " + heading, area).field(values, scale), caption);
  }

  private Figure figure(String heading, FloorMap map, String caption) {
    map.keepOut(model.chargers())
        .places("spot read", Style.VERMILION, read)
        .places("spot not read", Style.GREY, unread)
        .equipment(model.withMeters(List.of()), surveyed);
    return new Figure(heading, map.toDrawing(), caption);
  }

  /**
   * A round maximum for the scale. Keep-out discs are left out, or their peaks would hide the rest.
   */
  private double highest(ToDoubleFunction<Point> values) {
    Stream<Point> grid =
        IntStream.range(0, SCALE_STEPS * SCALE_STEPS)
            .mapToObj(
                i ->
                    new Point(
                        area.minX() + area.widthM() * (i % SCALE_STEPS) / SCALE_STEPS,
                        area.minY()
                            + area.heightM() * Math.floorDiv(i, SCALE_STEPS) / SCALE_STEPS));
    DoubleStream outside =
        Stream.concat(grid, read.stream())
            .filter(point -> !TrialMaps.isKeptOut(model, point))
            .mapToDouble(values);
    return Axis.linear("", DoubleStream.concat(DoubleStream.of(0), outside)).max();
  }
}
