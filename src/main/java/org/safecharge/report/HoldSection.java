package org.safecharge.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.experiment.history.HoldInterval;
import org.safecharge.experiment.history.HoldSeries;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.Trial;
import org.safecharge.model.Numbers;
import org.safecharge.report.chart.Axis;
import org.safecharge.report.chart.Style;
import org.safecharge.report.chart.XyChart;
import org.safecharge.report.chart.XyChart.Xy;

/** One trial's hold, for hold.html and the console. */
public final class HoldSection {
  private static final int MAX_REPLANS_LISTED = 10;
  private static final double SECONDS_PER_HOUR = 3600;

  private final Trial trial;
  private final HoldSeries series;
  private final List<RunEvent.HoldReplanned> replans;

  private HoldSection(Trial trial, HoldSeries series) {
    this.trial = trial;
    this.series = series;
    replans = trial.events().all(RunEvent.HoldReplanned.class);
  }

  /** A section for each trial that has logged an interval. */
  public static List<HoldSection> of(List<Trial> trials, Map<Integer, HoldSeries> byTrial) {
    return trials.stream()
        .flatMap(
            trial ->
                Stream.ofNullable(byTrial.get(trial.began().number()))
                    .map(series -> new HoldSection(trial, series)))
        .toList();
  }

  /** Names the trial in the files of its figures. */
  String figureGroup() {
    return "Trial " + number();
  }

  int number() {
    return trial.began().number();
  }

  public List<String> sentences() {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "Trial "
            + number()
            + " has been held for "
            + hours(series.last().heldSeconds())
            + " h, with "
            + Wording.count(replans.size(), "re-plan")
            + ".");
    trial
        .highestCertificate()
        .ifPresent(
            highest ->
                sentences.add(
                    "Under the highest of its certificates, "
                        + Wording.claim(trial.safetyModel(), highest)
                        + "."));
    int leftOut = Math.max(0, replans.size() - MAX_REPLANS_LISTED);
    if (leftOut > 0) {
      sentences.add("The last re-plans follow, and hold-gains.csv has all.");
    }
    replans.stream().skip(leftOut).map(RunEvent.HoldReplanned::sentence).forEach(sentences::add);
    return sentences;
  }

  public List<Figure> figures() {
    return List.of(
        figure(
            "Power during the hold",
            "Power (mW)",
            HoldSeries.Bin::meanMw,
            "Each node's mean power. A gap is a time in which it was not heard."),
        figure(
            "Energy during the hold",
            "Energy (J)",
            HoldSeries.Bin::energyJ,
            "What each node is known to have received. A time in which it was not heard adds nothing."));
  }

  Table table() {
    Table table = Table.of("", "Node", "Energy (J)", "Mean power while heard (mW)", "Heard for");
    List<HoldInterval.NodePower> nodes = series.last().nodes();
    for (int n = 0; n < nodes.size(); n++) {
      double energyJ = nodes.get(n).energyJ();
      double heardSeconds = series.heardSeconds(n);
      table.add(
          nodes.get(n).nodeId(),
          Numbers.brief(energyJ),
          heardSeconds > 0 ? Numbers.brief(1000 * energyJ / heardSeconds) : Wording.NONE,
          Numbers.percent(heardSeconds / series.last().heldSeconds()));
    }
    return table;
  }

  private Figure figure(
      String heading,
      String axisTitle,
      ToDoubleBiFunction<HoldSeries.Bin, Integer> value,
      String caption) {
    List<HoldInterval.NodePower> nodes = series.last().nodes();
    List<List<Xy>> lines =
        IntStream.range(0, nodes.size())
            .mapToObj(
                n ->
                    series.bins().stream()
                        .map(
                            bin ->
                                new Xy(
                                    bin.endSeconds() / SECONDS_PER_HOUR,
                                    value.applyAsDouble(bin, n)))
                        .toList())
            .toList();
    Axis values =
        Axis.linear(
            axisTitle,
            DoubleStream.concat(
                DoubleStream.of(0), lines.stream().flatMap(List::stream).mapToDouble(Xy::y)));
    XyChart chart =
        new XyChart(
            heading,
            Axis.linear(
                "Time held (h)",
                DoubleStream.of(0, series.last().heldSeconds() / SECONDS_PER_HOUR)),
            values);
    for (int n = 0; n < nodes.size(); n++) {
      chart.line(nodes.get(n).nodeId(), Style.number(n), lines.get(n));
    }
    for (RunEvent.HoldReplanned replan : replans) {
      double atHours = replan.heldSeconds() / SECONDS_PER_HOUR;
      chart.dashedLine(
          "re-plan", Style.GREY, List.of(new Xy(atHours, 0), new Xy(atHours, values.max())));
    }
    return new Figure(heading, chart.toDrawing(), caption);
  }

  private static String hours(double seconds) {
    return Numbers.brief(seconds / SECONDS_PER_HOUR);
  }
}
