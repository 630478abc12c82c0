package org.safecharge.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Envelope;
import org.safecharge.calibration.Falloff;
import org.safecharge.calibration.Outlier;
import org.safecharge.calibration.Sample;
import org.safecharge.model.Censoring;
import org.safecharge.model.Lobe;
import org.safecharge.model.Numbers;
import org.safecharge.report.chart.Axis;
import org.safecharge.report.chart.Style;
import org.safecharge.report.chart.XyChart;

/** The fall-off, beam and residuals of one charger's fit. */
final class FitCharts {
  private static final int MAX_MARKS = 300;
  private static final int CURVE_STEPS = 60;

  /** A sample less the ambient field, and what the beam gives its direction. */
  private record Mark(Sample sample, double value, double share) {
    double onAxis() {
      return value / share;
    }
  }

  private final ChargerFit fit;
  private final String unit;
  private final Set<Sample> outliers;
  private final List<Mark> marks = new ArrayList<>();
  private final int sampleCount;

  FitCharts(ChargerFit fit, List<Sample> samples, double ambient, String unit) {
    this.fit = fit;
    this.unit = unit;
    sampleCount = samples.size();
    outliers =
        fit.outliers().stream()
            .map(Outlier::sample)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    List<Sample> shuffled = new ArrayList<>(samples);
    // Every n-th sample could fall in step with the order of measuring, and show one distance only.
    Collections.shuffle(shuffled, new Random(1));
    Stream.concat(
            shuffled.stream().filter(sample -> !outliers.contains(sample)).limit(MAX_MARKS),
            outliers.stream())
        .filter(sample -> sample.censoring() != Censoring.UNKNOWN && sample.value() > ambient)
        .forEach(
            sample -> marks.add(new Mark(sample, sample.value() - ambient, measuredShare(sample))));
  }

  List<Figure> figures() {
    Envelope envelope = fit.envelope();
    Beam beam = fit.beam();
    if (fit.alpha() == 0 || envelope == null) {
      return List.of();
    }
    return beam == null
        ? List.of(falloff(envelope), residuals())
        : List.of(falloff(envelope), beam(beam, envelope), residuals());
  }

  static double onAxis(ChargerFit fit, double distanceM) {
    return new Falloff(fit.alpha(), Objects.requireNonNullElse(fit.beta(), Calibrator.BETA_FLOOR_M))
        .at(distanceM);
  }

  static double decibels(double ratio) {
    return 10 * Math.log10(ratio);
  }

  private Figure falloff(Envelope envelope) {
    List<XyChart.Xy> best =
        curve(fit.nearestM(), fit.farthestM(), CURVE_STEPS, distanceM -> onAxis(fit, distanceM));
    List<XyChart.Xy> safe =
        curve(
            fit.nearestM(),
            fit.farthestM(),
            CURVE_STEPS,
            distanceM -> envelope.at(distanceM, envelope.turnDeg()));
    Axis values =
        Axis.log(
            "on the beam's axis (" + unit + ")",
            DoubleStream.concat(
                marks.stream().mapToDouble(Mark::onAxis),
                Stream.concat(best.stream(), safe.stream()).mapToDouble(XyChart.Xy::y)));
    XyChart chart = new XyChart("Fall-off with distance", distances(), values);
    scatter(chart, Mark::onAxis);
    chart.line("best fit", Style.BLUE, best).dashedLine("envelope", Style.ORANGE, safe);
    return new Figure(
        "Fall-off with distance",
        chart.toDrawing(),
        "Samples less the ambient field"
            + (fit.beam() == null
                ? ". "
                : ", each moved to the axis by its direction's measured gain. ")
            + marks.size()
            + " of "
            + sampleCount
            + " are drawn."
            + (envelope.echo() > 0
                ? " The envelope includes an echo amplitude of "
                    + Numbers.brief(envelope.echo())
                    + " √("
                    + unit
                    + ")."
                : ""));
  }

  private Figure beam(Beam beam, Envelope envelope) {
    double distanceM = (fit.nearestM() + fit.farthestM()) / 2;
    double turnDeg = Objects.requireNonNullElse(beam.headingErrorDeg(), 0.0);
    List<XyChart.Xy> best =
        curve(-180, 180, 360, angleDeg -> decibels(share(beam.lobes(), angleDeg - turnDeg)));
    List<XyChart.Xy> safe =
        curve(
            -180,
            180,
            360,
            angleDeg -> decibels(envelope.at(distanceM, angleDeg) / onAxis(fit, distanceM)));
    Axis gains =
        Axis.linear(
            "gain over the best fit's axis (dB)",
            DoubleStream.concat(
                beam.pattern().stream().mapToDouble(Beam.Gain::gainDb),
                Stream.concat(best.stream(), safe.stream()).mapToDouble(XyChart.Xy::y)));
    XyChart chart =
        new XyChart("Beam", new Axis("angle off the heading (°)", -180, 180, false), gains);
    beam.pattern().stream()
        .collect(Collectors.groupingBy(Beam.Gain::censoring, TreeMap::new, Collectors.toList()))
        .forEach(
            (censoring, own) ->
                chart.scatter(
                    name(censoring),
                    style(censoring),
                    own.stream()
                        .map(gain -> new XyChart.Xy(gain.angleDeg(), gain.gainDb()))
                        .toList()));
    if (beam.sectorDeg() != null) {
      chart.line("best fit", Style.BLUE, best);
    }
    chart.dashedLine("envelope", Style.ORANGE, safe);
    return new Figure(
        "Beam",
        chart.toDrawing(),
        "One mark for each sampled direction. The envelope is drawn at "
            + Numbers.brief(distanceM)
            + " m.");
  }

  private Figure residuals() {
    ToDoubleFunction<Mark> residualDb =
        mark -> decibels(mark.onAxis() / onAxis(fit, mark.sample().distanceM()));
    Axis values =
        Axis.linear(
            "sample over best fit (dB)",
            DoubleStream.concat(
                DoubleStream.of(-0.5, 0.5), marks.stream().mapToDouble(residualDb)));
    XyChart chart = new XyChart("Residuals", distances(), values).level("", 0);
    scatter(chart, residualDb);
    return new Figure(
        "Residuals",
        chart.toDrawing(),
        "A trend means that the room does not follow the model. A direction that was sampled once always lies on the line.");
  }

  private Axis distances() {
    return Axis.linear("distance (m)", DoubleStream.of(0, fit.farthestM()));
  }

  private void scatter(XyChart chart, ToDoubleFunction<Mark> height) {
    Function<Mark, XyChart.Xy> place =
        mark -> new XyChart.Xy(mark.sample().distanceM(), height.applyAsDouble(mark));
    marks.stream()
        .filter(mark -> !outliers.contains(mark.sample()))
        .collect(
            Collectors.groupingBy(
                mark -> mark.sample().censoring(),
                TreeMap::new,
                Collectors.mapping(place, Collectors.toList())))
        .forEach((censoring, points) -> chart.scatter(name(censoring), style(censoring), points));
    if (!outliers.isEmpty()) {
      chart.scatter(
          "outlier",
          Style.VERMILION,
          marks.stream().filter(mark -> outliers.contains(mark.sample())).map(place).toList());
    }
  }

  private double measuredShare(Sample sample) {
    double angleDeg = Objects.requireNonNullElse(sample.angleDeg(), 0.0);
    return Optional.ofNullable(fit.beam())
        .flatMap(
            beam ->
                beam.pattern().stream()
                    .min(
                        Comparator.comparingDouble(
                            gain -> Math.abs(Math.IEEEremainder(gain.angleDeg() - angleDeg, 360)))))
        .map(gain -> Math.pow(10, gain.gainDb() / 10))
        .orElse(1.0);
  }

  private static double share(List<Lobe> lobes, double offAxisDeg) {
    double widthDeg = 2 * Math.abs(Math.IEEEremainder(offAxisDeg, 360));
    return lobes.stream()
        .filter(lobe -> widthDeg <= lobe.sectorDeg())
        .mapToDouble(Lobe::share)
        .max()
        .orElse(0);
  }

  private static List<XyChart.Xy> curve(
      double from, double to, int steps, DoubleUnaryOperator height) {
    return IntStream.rangeClosed(0, steps)
        .mapToDouble(step -> from + (to - from) * step / steps)
        .mapToObj(x -> new XyChart.Xy(x, height.applyAsDouble(x)))
        .toList();
  }

  private static String name(Censoring censoring) {
    return switch (censoring) {
      case AT_MOST -> "at most";
      case AT_LEAST -> "at least";
      default -> "measured";
    };
  }

  private static Style style(Censoring censoring) {
    return switch (censoring) {
      case AT_MOST -> Style.PURPLE;
      case AT_LEAST -> Style.BLACK;
      default -> Style.GREEN;
    };
  }
}
