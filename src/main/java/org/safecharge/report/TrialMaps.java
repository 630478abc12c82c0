package org.safecharge.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.ExposureMap;
import org.safecharge.exposure.Peak;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.report.chart.ColourScale;
import org.safecharge.report.chart.FloorMap;
import org.safecharge.report.chart.MapCell;
import org.safecharge.report.chart.Style;
import org.safecharge.safety.Contradiction;

/** A trial's predicted and measured EMR, over one area and on one scale. */
final class TrialMaps {
  private TrialMaps() {}

  static List<Figure> of(Trial trial) {
    Optional<Levels> levels =
        trial
            .applied()
            .map(RunEvent.Applied::estimatedLevels)
            .or(() -> trial.planned().map(planned -> planned.plan().levels()));
    boolean surveyed = trial.safetyModel().hasSurvey();
    Optional<Certificate> certificate =
        trial
            .applied()
            .map(RunEvent.Applied::certificate)
            .or(() -> trial.planned().map(planned -> planned.plan().certificate()));
    Optional<Peak> peak =
        surveyed
            ? certificate.map(Certificate::peak)
            : levels.filter(Levels::anyOn).map(on -> Exposure.peak(trial.bestModel(), on));
    Optional<HighestReading> highest = HighestReading.of(trial);

    Area bench = Area.around(trial.bestModel());
    List<Point> shown =
        new ArrayList<>(
            List.of(new Point(bench.minX(), bench.minY()), new Point(bench.maxX(), bench.maxY())));
    trial.sweep().forEach(point -> shown.add(point.point()));
    peak.map(Peak::point).ifPresent(shown::add);
    highest.map(HighestReading::point).ifPresent(shown::add);
    Area area = FloorMap.areaFor(Area.around(shown));
    ColourScale scale = new ColourScale("EMR (" + Wording.EMR_UNIT + ")", trial.began().limitEmr());

    List<Figure> figures = new ArrayList<>();
    if (surveyed) {
      certificate.ifPresent(known -> figures.add(bound(trial, known, area, scale)));
    } else {
      levels.ifPresent(
          known -> figures.add(predicted(trial, known, peak.orElse(null), area, scale)));
    }
    trial.sweep().stream()
        .map(point -> Optional.ofNullable(point.heightM()))
        .distinct()
        .forEach(
            heightM ->
                figures.add(
                    measured(trial, heightM.orElse(null), highest.orElse(null), area, scale)));
    return figures;
  }

  private static Figure predicted(
      Trial trial, Levels levels, @Nullable Peak peak, Area area, ColourScale scale) {
    Bench model = trial.bestModel();
    double ambientEmr = model.limit().ambientEmr();
    FloorMap map =
        new FloorMap("Map of predicted EMR", area)
            .field(point -> ambientEmr + model.emr(levels, point), scale)
            .keepOut(model.chargers());
    String caption = "Every charger is off.";
    if (peak != null) {
      caption = "The best estimate peaks at " + Wording.emr(ambientEmr + peak.lower());
      // Inside a disc the model is capped, and a low figure there would read as the real field.
      if (!isKeptOut(model, peak.point())) {
        map.peak("predicted peak", peak.point());
        caption += " at " + Wording.place(peak.point());
      }
      caption += model.hasKeepOut() ? ". Inside a hatched disc, EMR can pass the limit." : ".";
    }
    map.equipment(model.withMeters(List.of()), levels);
    return new Figure(
        "Predicted EMR",
        map.toDrawing(),
        caption
            + (trial.applied().isEmpty() ? " These levels were planned, but not applied." : ""));
  }

  /** The sector model's best fit knows nothing of the ripple that a survey certifies against. */
  private static Figure bound(Trial trial, Certificate certificate, Area area, ColourScale scale) {
    Bench model = trial.safetyModel();
    Levels levels = certificate.levels();
    ExposureMap field = new ExposureMap(model);
    FloorMap map =
        new FloorMap("Map of the surveyed bound on EMR", area)
            .field(
                point -> certificate.limit().ambientEmr() + field.at(levels, point).bound(), scale)
            .keepOut(model.chargers());
    if (levels.anyOn()) {
      map.peak("highest bound", certificate.peak().point());
    }
    map.equipment(model.withMeters(List.of()), levels);
    return new Figure(
        "Surveyed bound on EMR",
        map.toDrawing(),
        "The statistical bound at the certified levels. Readings should lie under it."
            + (model.hasKeepOut() ? " Inside a hatched disc, EMR can pass the limit." : "")
            + (trial.applied().isEmpty() ? " These levels were planned, but not applied." : ""));
  }

  static boolean isKeptOut(Bench bench, Point point) {
    return bench.chargers().stream()
        .anyMatch(charger -> charger.position().distanceTo(point) < charger.model().keepOutM());
  }

  private static Figure measured(
      Trial trial,
      @Nullable Double heightM,
      @Nullable HighestReading highest,
      Area area,
      ColourScale scale) {
    List<SweepPoint> sweep = trial.sweep();
    int gridEnd =
        sweep.size() - trial.events().last(RunEvent.SweepBegan.class).orElseThrow().offGrid();
    Map<Boolean, List<MapCell>> byOffGrid =
        IntStream.range(0, sweep.size())
            .filter(i -> Objects.equals(sweep.get(i).heightM(), heightM))
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    i -> i >= gridEnd || sweep.get(i).role() == SweepPoint.Role.PEAK,
                    Collectors.mapping(i -> spot(sweep.get(i)), Collectors.toList())));
    List<MapCell> trips =
        trial.events().all(RunEvent.LimitExceeded.class).stream()
            .flatMap(
                excess ->
                    Stream.ofNullable(excess.position())
                        .map(
                            point ->
                                new MapCell(
                                    point,
                                    excess.overRange()
                                        ? MapCell.Kind.OVER_RANGE
                                        : MapCell.Kind.READING,
                                    excess.emr())))
            .toList();
    FloorMap map =
        new FloorMap("Map of measured EMR", area)
            .cells(byOffGrid.getOrDefault(false, List.of()), scale)
            .keepOut(trial.safetyModel().chargers())
            .dots("point off the grid", byOffGrid.getOrDefault(true, List.of()), scale)
            .dots("point off the grid", trips, scale)
            .places(
                "above its certificate",
                Style.VERMILION,
                trial.events().contradictions().stream().map(Contradiction::point).toList());
    if (highest != null && highest.point() != null && highest.isIn(heightM)) {
      map.peak("highest reading", highest.point());
    }
    return new Figure(
        "Measured EMR"
            + (heightM == null ? "" : " at a height of " + Numbers.toMillimetre(heightM) + " m"),
        map.toDrawing(),
        highest == null
            ? "No point has a reading."
            : "Each cell shows the reading at its centre. The highest"
                + (heightM == null ? " is " : " of all heights is ")
                + highest.describe()
                + ".");
  }

  static MapCell spot(SweepPoint point) {
    Observation emr = point.emr();
    if (emr == null) {
      return new MapCell(
          point.point(),
          point.role() == SweepPoint.Role.EXCLUDED ? MapCell.Kind.EXCLUDED : MapCell.Kind.MISSING,
          0);
    }
    return switch (emr.censoring()) {
      case EXACT -> new MapCell(point.point(), MapCell.Kind.READING, emr.value());
      case AT_MOST -> new MapCell(point.point(), MapCell.Kind.UNDER_RANGE, emr.value());
      case AT_LEAST -> new MapCell(point.point(), MapCell.Kind.OVER_RANGE, emr.value());
      case UNKNOWN -> new MapCell(point.point(), MapCell.Kind.OVER_RANGE, 0);
    };
  }
}
