package org.safecharge.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.plan.Gains;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.distributed.DistributedAlgorithm;
import org.safecharge.report.chart.Drawing;

/**
 * One setting of a sweep on one layout: what its recipe is given, and where the recipe puts its
 * values.
 */
final class SweepRun {
  private static final int PERCENTILE_STEP = 10;

  final double x;
  final Layout layout;
  final Progress progress;
  private final int number;
  private final List<DataPoint> samples = new ArrayList<>();
  private @Nullable Drawing map;

  SweepRun(double x, long seed, int number, Progress progress) {
    this.x = x;
    this.layout = Layout.of(seed, number);
    this.number = number;
    this.progress = progress;
  }

  /** The setting, where it is a number of things. */
  int count() {
    return (int) Math.round(x);
  }

  void put(String series, double value) {
    put(series, x, value);
  }

  /** For a recipe that draws a whole curve at once. */
  void put(String series, double atX, double value) {
    samples.add(new DataPoint(number, series, atX, value));
  }

  /** Only the first layout is drawn. */
  void putMap(Supplier<Drawing> drawing) {
    if (number == 1) {
      map = drawing.get();
    }
  }

  @Nullable Drawing map() {
    return map;
  }

  PlanRequest request(Bench bench, Problem problem, double epsilon) {
    return PlanRequest.of(bench, problem).withEpsilon(epsilon).withProgress(progress);
  }

  /** Every algorithm's plan, the default's under the name {@link Sweep#OPTIMUM}. */
  static Map<String, Plan> plans(PlanRequest request) {
    Map<String, Plan> plans = new LinkedHashMap<>();
    for (String algorithm : Planners.names(request.problem())) {
      // No paper plots the variant without a sink.
      if (!algorithm.equals(DistributedAlgorithm.SCAPE_NO_SINK.toString())) {
        plans.put(Sweep.seriesOf(algorithm), Planners.solve(request, algorithm));
      }
    }
    return plans;
  }

  void putObjectives(Map<String, Plan> plans) {
    plans.forEach((series, plan) -> put(series, plan.objective()));
  }

  void putDelays(PlanRequest request, String... algorithms) {
    for (String algorithm : algorithms) {
      put(
          algorithm,
          Objects.requireNonNull(
                  Planners.solve(request, algorithm).counts().get("delayHops"), algorithm)
              .doubleValue());
    }
  }

  /**
   * Percentiles of the reached nodes' utilities, since node 7 of one layout has nothing to do with
   * node 7 of another.
   */
  void putPercentiles(Gains gains, Map<String, Plan> plans) {
    plans.forEach(
        (series, plan) -> {
          double[] utilities = gains.utilities(plan.levels());
          double[] sorted =
              IntStream.range(0, utilities.length)
                  .filter(gains::isReached)
                  .mapToDouble(node -> utilities[node])
                  .sorted()
                  .toArray();
          for (int percent = 0; percent <= 100 && sorted.length > 0; percent += PERCENTILE_STEP) {
            put(series, percent, sorted[Math.round(percent * (sorted.length - 1) / 100f)]);
          }
        });
  }

  /** The utility with every charger at full level, safe or not. */
  void putAllOn(PlanRequest request) {
    put(
        Sweep.ALL_ON,
        request
            .gains()
            .objective(request.problem(), Levels.all(request.bench().chargers().size(), 1)));
  }

  List<DataPoint> samples() {
    return List.copyOf(samples);
  }
}
