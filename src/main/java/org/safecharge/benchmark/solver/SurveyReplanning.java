package org.safecharge.benchmark.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import org.safecharge.benchmark.harness.Benchmark;
import org.safecharge.benchmark.harness.BenchmarkOptions;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.SurveyReading;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.model.SmoothBeam;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;
import org.safecharge.plan.internal.BindingSpots;

/**
 * Measures how long the operator of a survey waits for the next spots, on a bench and in a hall of
 * ten.
 */
public final class SurveyReplanning implements Benchmark {
  private static final int CHARGERS_PER_BENCH = 8;
  private static final int SPOTS_PER_BENCH = 60;
  private static final int READINGS_PER_SPOT = 8;
  private static final double BENCH_PITCH_M = 4.5;
  private static final double RIM_M = 0.62;
  private static final double ECHO_AMPLITUDE = 0.35;
  private static final int ROUNDS = 5;

  @Override
  public String name() {
    return "survey";
  }

  @Override
  public List<BenchmarkResult> run(BenchmarkOptions conditions) {
    int rounds = conditions.quick() ? 1 : ROUNDS;
    double benchMs = medianMs(hall(1), rounds);
    double hallMs = medianMs(hall(10), rounds);
    return List.of(
        BenchmarkResult.of("fit, plan and choose spots for 8 chargers", benchMs, "ms")
            .withTarget("under 1 s", benchMs < 1000),
        BenchmarkResult.of("the same for 80 chargers and ten times the spots", hallMs, "ms")
            .withPeer(benchMs)
            .withNote(String.format(Locale.ROOT, "%.1f× the time", hallMs / benchMs)));
  }

  /** The first round only warms the JVM, as the first rounds of a real survey do. */
  private static double medianMs(Bench bench, int rounds) {
    double[] millis = new double[rounds + 1];
    for (int round = 0; round <= rounds; round++) {
      List<SurveyReading> readings = readings(bench, new SplittableRandom(round));
      long startNanos = System.nanoTime();
      Bench surveyed = Calibrator.survey(bench, readings, FieldSurvey.MIN_DEVIATIONS).envelope();
      new BindingSpots(PlanRequest.of(surveyed, Problem.ADJUSTABLE))
          .choose(bench.chargers().size(), Optional::of);
      millis[round] = (System.nanoTime() - startNanos) / 1e6;
    }
    Arrays.sort(millis, 1, rounds + 1);
    return millis[1 + rounds / 2];
  }

  /** Rings of chargers that face inward, in rows of five. */
  private static Bench hall(int benches) {
    ChargerModel model =
        ChargerModel.disc(30, 0.02, 10).withBeam(60, 0.12, List.of()).withKeepOut(0.6);
    List<Charger> chargers = new ArrayList<>();
    List<Node> nodes = new ArrayList<>();
    for (int bench = 0; bench < benches; bench++) {
      int row = bench / 5;
      Point centre = new Point(bench % 5 * BENCH_PITCH_M, row * BENCH_PITCH_M);
      for (int i = 0; i < CHARGERS_PER_BENCH; i++) {
        double bearingDeg = 360.0 * i / CHARGERS_PER_BENCH;
        chargers.add(
            new Charger(
                "c" + chargers.size(), centre.moved(1.5, bearingDeg), bearingDeg - 180, model));
        nodes.add(new Node("n" + nodes.size(), centre.moved(0.5, bearingDeg)));
      }
    }
    return Bench.of("hall", 100, chargers, nodes);
  }

  /** Simulated, as at the end of a survey: spots on the rims, and the nearest chargers at each. */
  private static List<SurveyReading> readings(Bench bench, SplittableRandom random) {
    List<Charger> chargers = bench.chargers();
    List<SurveyReading> readings = new ArrayList<>();
    for (int i = 0; i < chargers.size() * SPOTS_PER_BENCH / CHARGERS_PER_BENCH; i++) {
      Point spot = chargers.get(i % chargers.size()).pointAt(RIM_M, random.nextDouble(-40, 40));
      for (Charger charger :
          chargers.stream()
              .sorted(Comparator.comparingDouble(one -> one.position().distanceTo(spot)))
              .limit(READINGS_PER_SPOT)
              .toList()) {
        SmoothBeam beam =
            new SmoothBeam(charger.position(), charger.headingDeg(), 4.9, 0.01, 60, 0.02, 0);
        double amplitude = beam.direct(spot) + ECHO_AMPLITUDE * random.nextGaussian();
        readings.add(
            new SurveyReading(charger.id(), spot, amplitude * amplitude, 0.01, Censoring.EXACT));
      }
    }
    return readings;
  }
}
