package org.safecharge.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Refit;
import org.safecharge.experiment.Observation;
import org.safecharge.experiment.Refitting;
import org.safecharge.experiment.RunEvent;
import org.safecharge.experiment.RunHistory;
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
    Table table =
        Table.of(
            "",
            "Charger",
            "Samples",
            "α (95% interval)",
            "β in m (95% interval)",
            "RMS error",
            "Envelope α",
            "Envelope β",
            "Envelope echo");
    for (Charger charger : refit.envelope().chargers()) {
      ChargerFit fit = refit.calibration().chargers().get(charger.id());
      String alpha = Numbers.brief(unitsPerMw * charger.model().alpha());
      String beta = Numbers.brief(charger.model().betaM());
      String echo = Numbers.brief(Math.sqrt(unitsPerMw) * charger.model().echo());
      if (fit == null || fit.envelope() == null) {
        table.add(
            charger.id(),
            fit == null ? 0 : fit.samples(),
            "not fitted",
            Wording.NONE,
            Wording.NONE,
            alpha,
            beta,
            echo);
      } else {
        table.add(
            charger.id(),
            fit.samples(),
            Numbers.brief(fit.alpha()) + interval(fit.alphaInterval()),
            beta(fit),
            String.format(Locale.ROOT, "%.2f dB", fit.rmseDb()),
            alpha,
            beta,
            echo);
      }
    }
    return table;
  }

  static String beta(ChargerFit fit) {
    String value = fit.beta() == null ? Wording.NONE : Numbers.brief(fit.beta());
    return value
        + switch (fit.betaSource()) {
          case FITTED -> interval(fit.betaInterval());
          case FLOOR -> " (at its floor)";
          case SHARED -> " (shared)";
          case EARLIER -> " (kept from before)";
          case NONE -> "";
        };
  }

  static String interval(@Nullable Interval interval) {
    return interval == null
        ? ""
        : " (" + Numbers.brief(interval.low()) + " to " + Numbers.brief(interval.high()) + ")";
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
        chart.toSvg(),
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
        chart.toSvg(),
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
