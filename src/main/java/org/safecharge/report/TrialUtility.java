package org.safecharge.report;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.model.Numbers;
import org.safecharge.report.chart.Axis;
import org.safecharge.report.chart.BarChart;
import org.safecharge.report.chart.Style;

/**
 * Predicted against measured utility. Totals count only the nodes that were heard: silence is not
 * 0.
 */
record TrialUtility(List<RunEvent.NodeMeasured> nodes) {
  /** Predicted, measured and the error, for a row of a table. */
  List<String> totals() {
    List<RunEvent.NodeMeasured> heard =
        nodes.stream().filter(node -> node.measuredUtility() != null).toList();
    if (heard.isEmpty()) {
      return List.of(Wording.NONE, Wording.NONE, Wording.NONE);
    }
    double predicted = heard.stream().mapToDouble(RunEvent.NodeMeasured::predictedUtility).sum();
    double measured = heard.stream().mapToDouble(TrialUtility::measuredOrNaN).sum();
    String partial =
        heard.size() < nodes.size() ? " (" + heard.size() + " of " + nodes.size() + " nodes)" : "";
    return List.of(
        Numbers.brief(predicted),
        Numbers.brief(measured) + partial,
        Wording.error(predicted, measured));
  }

  Table table() {
    Table table = Table.of("Utility", "Node", "Predicted", "Measured", "Error");
    for (RunEvent.NodeMeasured node : nodes) {
      Double measured = node.measuredUtility();
      table.add(
          node.nodeId(),
          Numbers.brief(node.predictedUtility()),
          measured == null ? "not heard" : Numbers.brief(measured),
          measured == null ? Wording.NONE : Wording.error(node.predictedUtility(), measured));
    }
    List<String> totals = totals();
    table.add("Total", totals.get(0), totals.get(1), totals.get(2));
    return table;
  }

  Figure chart() {
    List<Double> predicted = nodes.stream().map(RunEvent.NodeMeasured::predictedUtility).toList();
    List<Double> measured = nodes.stream().map(TrialUtility::measuredOrNaN).toList();
    Axis axis =
        Axis.linear(
            "utility",
            Stream.of(List.of(0.0), predicted, measured)
                .flatMap(List::stream)
                .mapToDouble(Double::doubleValue));
    String title = "Predicted against measured utility";
    BarChart chart =
        new BarChart(
            title,
            "node",
            nodes.stream().map(RunEvent.NodeMeasured::nodeId).toList(),
            axis,
            List.of(
                new BarChart.Series("predicted", Style.SKY, predicted),
                new BarChart.Series("measured", Style.BLUE, measured)));
    return new Figure(title, chart.toDrawing(), "");
  }

  private static double measuredOrNaN(RunEvent.NodeMeasured node) {
    return Objects.requireNonNullElse(node.measuredUtility(), Double.NaN);
  }
}
