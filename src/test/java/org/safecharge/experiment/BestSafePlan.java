package org.safecharge.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.simulation.field.HiddenTruth;

/**
 * The best plan for someone who knows a room's true field and needs no margin. It may pass the
 * limit by 0.2%, so no safe plan gives more utility.
 */
record BestSafePlan(Bench bench, HiddenTruth truth, Levels levels) {
  private static final double TOLERANCE = 1.002;

  /** A linear program, to which each round adds the peaks that its last answer left too high. */
  static BestSafePlan in(Bench bench, HiddenTruth truth) {
    List<Point> points = new ArrayList<>();
    bench.chargers().stream()
        .map(charger -> charger.pointAt(charger.model().keepOutM() + 1e-7, 0))
        .filter(point -> StudyRooms.isClearOfDiscs(bench.chargers(), point, 0))
        .forEach(points::add);
    while (true) {
      Levels levels = bestWithin(bench, truth, points);
      List<Point> tooHigh =
          truth.peakPoints(levels).stream()
              .filter(peak -> truth.emr(levels, peak) > TOLERANCE * bench.limit().emr())
              .toList();
      if (tooHigh.isEmpty()) {
        return new BestSafePlan(bench, truth, levels);
      }
      points.addAll(tooHigh);
    }
  }

  /** The true utility of other levels, as a share of this plan's. */
  double shareOf(Levels other) {
    return utility(bench, truth, other) / utility(bench, truth, levels);
  }

  private static Levels bestWithin(Bench bench, HiddenTruth truth, List<Point> points) {
    int count = bench.chargers().size();
    ExpressionsBasedModel program = new ExpressionsBasedModel();
    for (int i = 0; i < count; i++) {
      double alone = utility(bench, truth, Levels.off(count).with(i, 1));
      program.addVariable().lower(0).upper(1).weight(alone);
    }
    for (Point point : points) {
      Expression emr = program.addExpression().upper(bench.limit().emr() - truth.ambientEmr());
      for (int i = 0; i < count; i++) {
        emr.set(i, truth.chargerEmr(i, point));
      }
    }
    var best = program.maximise();
    if (!best.getState().isOptimal()) {
      throw new IllegalStateException("the best safe plan was not found: " + best.getState());
    }
    return Levels.of(
        IntStream.range(0, count)
            .mapToDouble(i -> Math.max(0, Math.min(1, best.doubleValue(i))))
            .toArray());
  }

  private static double utility(Bench bench, HiddenTruth truth, Levels levels) {
    return bench.nodes().stream().mapToDouble(node -> truth.powerMw(levels, node.position())).sum();
  }
}
