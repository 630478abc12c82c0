package org.safecharge.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.safecharge.plan.Planners;

/**
 * One plot of a paper, as a recipe that is run at each setting on each layout.
 *
 * @param figure the paper's number, with a letter for a panel
 * @param layouts how many to run unless the user says
 */
record Sweep(
    String figure,
    String xLabel,
    String yLabel,
    List<Double> settings,
    int layouts,
    Consumer<SweepRun> recipe) {
  /**
   * The default planner, which stands for the papers' enumeration, fine grid, fminimax and brute
   * force.
   */
  static final String OPTIMUM = "optimum";

  static final String ALL_ON = "all on";

  /** The settings of a recipe that draws its whole curve at once. */
  static final List<Double> ONCE = List.of(0.0);

  /** A figure that is a map of one example. Its recipe puts the map, and any numbers about it. */
  static Sweep ofMap(String figure, String what, int layouts, Consumer<SweepRun> recipe) {
    return new Sweep(figure, "", what, ONCE, layouts, recipe);
  }

  static List<Double> at(double... settings) {
    return Arrays.stream(settings).boxed().toList();
  }

  static String seriesOf(String algorithm) {
    return algorithm.equals(Planners.DEFAULT) ? OPTIMUM : algorithm;
  }

  /** Figure 6 has the panels 6a, 6b and so on. */
  boolean isPartOf(String name) {
    return figure.equalsIgnoreCase(name) || figure.replaceFirst("[a-z]$", "").equals(name);
  }

  String title() {
    if (xLabel.isEmpty()) {
      return "Fig. " + figure + ": " + yLabel;
    }
    return "Fig. "
        + figure
        + ": "
        + yLabel
        + " by "
        + Character.toLowerCase(xLabel.charAt(0))
        + xLabel.substring(1);
  }
}
