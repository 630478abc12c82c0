package org.safecharge.report;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Refit;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.Refitting;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.report.chart.Axis;
import org.safecharge.report.chart.Style;
import org.safecharge.report.chart.XyChart;

/** The refitted model beside the samples that it came from. */
record FitSection(String unit, Table table, List<Figure> charts, boolean surveyed) {
  private static final int CURVE_STEPS = 40;

  /** A sample as the charger alone would give it at full level, without the ambient field. */
  private record Scaled(int charger, double distanceM, double angleDeg, double emr) {}

  static FitSection of(RunHistory history) {
    List<Scaled> samples = samples(history);
    boolean ofEmr = new Refitting(history).quantity() == Quantity.EMR;
    Refit refit = history.refit().orElseThrow();
    return new FitSection(
        ofEmr ? Wording.EMR_UNIT : "mW",
        table(refit, ofEmr ? refit.envelope().emrPerPower() : 1),
        samples.isEmpty()
            ? List.of()
            : List.of(falloff(history.bestModel(), samples), agreement(history, samples)),
        refit.envelope().hasSurvey());
  }

  private static Table table(Refit refit, double unitsPerMw) {
    FitTable fits = new FitTable("Envelope α", "Envelope β", "Envelope echo");
    for (Charger charger : refit.envelope().chargers()) {
      fits.add(
          charger.id(),
          refit.calibration().chargers().get(charger.id()),
          Numbers.brief(unitsPerMw * charger.model().alpha()),
          Numbers.brief(charger.model().betaM()),
          Numbers.brief(Math.sqrt(unitsPerMw) * charger.model().echo()));
    }
    return fits.table();
  }

  private static List<Scaled> samples(RunHistory history) {
    Bench bench = history.earlierModel();
    List<Scaled> samples = new ArrayList<>();
    for (RunEvent.FieldSampled sample : history.fieldSamples()) {
      Observation emr = sample.emr();
      if (emr != null
          && emr.censoring() == Censoring.EXACT
          && emr.value() > bench.limit().ambientEmr()) {
        samples.add(
            new Scaled(
                bench.indexOfCharger(sample.chargerId()),
                sample.distanceM(),
                sample.angleDeg(),
                (emr.value() - bench.limit().ambientEmr()) / sample.level()));
      }
    }
    return samples;
  }

  private static Figure falloff(Bench model, List<Scaled> samples) {
    List<Scaled> onAxis = samples.stream().filter(sample -> sample.angleDeg() == 0).toList();
    Axis distance =
        Axis.linear(
            "distance along the heading (m)",
            DoubleStream.concat(
                DoubleStream.of(0), onAxis.stream().mapToDouble(Scaled::distanceM)));
    Axis emr =
        Axis.linear(
            "EMR (" + Wording.EMR_UNIT + ")",
            onAxis.stream()
                .flatMapToDouble(
                    sample ->
                        DoubleStream.of(
                            0,
                            sample.emr(),
                            model.emrPerPower()
                                * model.chargers().get(sample.charger()).model().onAxisMw(0))));
    String title = "Fall-off with distance";
    XyChart chart = new XyChart(title, distance, emr);
    onAxis.stream()
        .collect(Collectors.groupingBy(Scaled::charger, TreeMap::new, Collectors.toList()))
        .forEach(
            (index, own) -> {
              Charger charger = model.chargers().get(index);
              List<XyChart.Xy> curve =
                  IntStream.rangeClosed(0, CURVE_STEPS)
                      .mapToDouble(step -> distance.max() * step / CURVE_STEPS)
                      .mapToObj(
                          distanceM ->
                              new XyChart.Xy(
                                  distanceM,
                                  model.emrPerPower() * charger.model().onAxisMw(distanceM)))
                      .toList();
              chart.line("", Style.number(index), curve);
              chart.scatter(
                  model.chargers().size() <= Style.values().length ? charger.id() : "",
                  Style.number(index),
                  own.stream()
                      .map(sample -> new XyChart.Xy(sample.distanceM(), sample.emr()))
                      .toList());
            });
    return new Figure(
        title,
        chart.toDrawing(),
        "Marks are samples, scaled to full level and less the ambient field; lines are the best fits. Readings out of range are not drawn.");
  }

  private static Figure agreement(RunHistory history, List<Scaled> samples) {
    List<XyChart.Xy> best = againstModel(history.bestModel(), samples, history.earlierModel());
    List<XyChart.Xy> envelope =
        againstModel(history.refit().orElseThrow().envelope(), samples, history.earlierModel());
    Axis measured =
        Axis.log(
            "sampled EMR (" + Wording.EMR_UNIT + ")",
            Stream.concat(best.stream(), envelope.stream())
                .flatMapToDouble(point -> DoubleStream.of(point.x(), point.y())));
    Axis modelled =
        new Axis("modelled EMR (" + Wording.EMR_UNIT + ")", measured.min(), measured.max(), true);
    String title = "Models against samples";
    XyChart chart =
        new XyChart(title, measured, modelled)
            .scatter("envelope", Style.ORANGE, envelope)
            .scatter("best fit", Style.BLUE, best)
            .dashedLine(
                "model equals sample",
                Style.BLACK,
                List.of(
                    new XyChart.Xy(measured.min(), measured.min()),
                    new XyChart.Xy(measured.max(), measured.max())));
    long covered = envelope.stream().filter(point -> point.y() >= point.x()).count();
    return new Figure(
        title,
        chart.toDrawing(),
        "The envelope is at or above "
            + covered
            + " of these "
            + Wording.count(samples.size(), "sample")
            + ", taken at all angles.");
  }

  private static List<XyChart.Xy> againstModel(Bench model, List<Scaled> samples, Bench asPlaced) {
    return samples.stream()
        .map(
            sample -> {
              Point at =
                  asPlaced
                      .chargers()
                      .get(sample.charger())
                      .pointAt(sample.distanceM(), sample.angleDeg());
              return new XyChart.Xy(
                  sample.emr(),
                  model.emrPerPower() * model.chargers().get(sample.charger()).powerMw(at));
            })
        .toList();
  }
}
