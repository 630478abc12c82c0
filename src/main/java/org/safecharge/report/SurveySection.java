package org.safecharge.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.safecharge.experiment.history.Events;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.exposure.SurveyedBound;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.report.chart.Axis;
import org.safecharge.report.chart.Style;
import org.safecharge.report.chart.XyChart;

/** A run's survey, or the saved one that it began from, as the report and the console show it. */
public record SurveySection(List<String> sentences, List<Figure> figures) {
  public static boolean exists(RunHistory history) {
    return !history.survey().stops().isEmpty() || history.earlierModel().hasSurvey();
  }

  /**
   * For a history in which one {@link #exists}. A survey that has not ended is fitted as it stands.
   */
  public static SurveySection of(RunHistory history) {
    SurveyRecord survey = history.survey();
    if (survey.stops().isEmpty()) {
      return saved(history.earlierModel());
    }
    List<SurveyRecord.Check> checks = survey.checks();
    List<Point> read = checks.stream().map(SurveyRecord.Check::point).distinct().toList();
    List<Point> unread =
        survey.stops().stream()
            .map(SurveyRecord.Stop::point)
            .filter(point -> !read.contains(point))
            .toList();
    Bench model = checks.isEmpty() ? withoutSurvey(history.earlierModel()) : fitted(history);

    List<String> sentences = new ArrayList<>();
    sentences.add(
        "The survey has "
            + Wording.count(checks.size(), "reading")
            + " at "
            + Wording.count(read.size(), "spot")
            + ", each of one charger alone.");
    List<Figure> figures = new ArrayList<>(new SurveyMaps(model, read, unread).figures());
    if (!checks.isEmpty()) {
      sentences.add(exceedances(survey));
      figures.add(againstPredicted(checks));
    }
    sentences.addAll(coverage(model));
    return new SurveySection(sentences, figures);
  }

  private static SurveySection saved(Bench model) {
    List<Point> read =
        model.chargers().stream()
            .map(Charger::survey)
            .filter(Objects::nonNull)
            .flatMap(survey -> survey.spots().stream())
            .map(FieldSurvey.Spot::point)
            .distinct()
            .toList();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "The run began from a saved survey of " + Wording.count(read.size(), "spot") + ".");
    sentences.addAll(coverage(model));
    return new SurveySection(sentences, new SurveyMaps(model, read, List.of()).figures());
  }

  private static Bench withoutSurvey(Bench model) {
    return model.withChargers(
        model.chargers().stream().map(charger -> charger.withSurvey(null)).toList());
  }

  private static Bench fitted(RunHistory history) {
    List<RunEvent> events = history.events().list();
    int lastVisit =
        events.lastIndexOf(history.events().last(RunEvent.SpotSurveyed.class).orElseThrow());
    return new Events(events.subList(lastVisit, events.size()))
        .all(RunEvent.Refitted.class).stream()
            .findFirst()
            .map(RunEvent.Refitted::refit)
            .orElseGet(history.survey()::fit)
            .envelope();
  }

  private static List<String> coverage(Bench model) {
    if (!model.hasSurvey()) {
      return List.of();
    }
    List<String> sentences = new ArrayList<>(List.of(SurveyedBound.explanation(model)));
    List<String> unsurveyed =
        model.chargers().stream()
            .filter(charger -> charger.survey() == null)
            .map(Charger::id)
            .toList();
    if (!unsurveyed.isEmpty()) {
      sentences.add(
          "The earlier model stands in for "
              + String.join(", ", unsurveyed)
              + ", which the maps leave out.");
    }
    if (model.hasKeepOut()) {
      sentences.add("The keep-out discs are not covered.");
    }
    return sentences;
  }

  private static boolean isFromSurvey(SurveyRecord.Check check) {
    return check.prediction().amplitudeSd() != null;
  }

  private static boolean isOverBound(SurveyRecord.Check check) {
    return check.emr().value() > check.prediction().boundEmr();
  }

  private static String exceedances(SurveyRecord survey) {
    List<SurveyRecord.Check> predicted =
        survey.checks().stream().filter(SurveySection::isFromSurvey).toList();
    if (predicted.isEmpty()) {
      return "None was predicted from earlier readings, so the bound is untested.";
    }
    double deviations = survey.deviations();
    return "Of the "
        + predicted.size()
        + " that were predicted from earlier readings before they were taken, "
        + predicted.stream().filter(SurveySection::isOverBound).count()
        + " exceeded the bound. "
        + (deviations > FieldSurvey.MIN_DEVIATIONS
            ? "Readings were above their predictions more often than chance explains, so the bound was widened from 3 to "
                + Numbers.brief(deviations)
                + " standard deviations."
            : "That is no more than chance explains, with the errors of meter and hand, so the bound was not widened.");
  }

  private static Figure againstPredicted(List<SurveyRecord.Check> checks) {
    List<SurveyRecord.Check> exact =
        checks.stream().filter(check -> check.emr().censoring() == Censoring.EXACT).toList();
    Axis predicted =
        Axis.linear(
            "predicted EMR (" + Wording.EMR_UNIT + ")",
            DoubleStream.concat(
                DoubleStream.of(0),
                exact.stream()
                    .flatMapToDouble(
                        check ->
                            DoubleStream.of(
                                check.prediction().expectedEmr(), check.emr().value()))));
    Axis measured =
        new Axis(
            "measured EMR (" + Wording.EMR_UNIT + ")", predicted.min(), predicted.max(), false);
    String title = "Measured against predicted";
    XyChart chart =
        new XyChart(title, predicted, measured)
            .scatter(
                "from the earlier model", Style.GREY, marks(exact, check -> !isFromSurvey(check)))
            .scatter(
                "within the bound",
                Style.BLUE,
                marks(exact, check -> isFromSurvey(check) && !isOverBound(check)))
            .scatter(
                "over the bound",
                Style.VERMILION,
                marks(exact, check -> isFromSurvey(check) && isOverBound(check)))
            .dashedLine(
                "equal",
                Style.BLACK,
                List.of(new XyChart.Xy(0, 0), new XyChart.Xy(predicted.max(), predicted.max())));
    return new Figure(
        title,
        chart.toDrawing(),
        "Each prediction was recorded before its reading. Both are for one charger at full level, without the ambient field. Readings out of range are not drawn.");
  }

  private static List<XyChart.Xy> marks(
      List<SurveyRecord.Check> checks, Predicate<SurveyRecord.Check> wanted) {
    return checks.stream()
        .filter(wanted)
        .map(check -> new XyChart.Xy(check.prediction().expectedEmr(), check.emr().value()))
        .toList();
  }
}
