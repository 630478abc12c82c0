package org.safecharge.study;

import static org.safecharge.study.Sweep.OPTIMUM;
import static org.safecharge.study.Sweep.at;

import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.safecharge.model.Bench;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.internal.fair.PrimalDual;
import org.safecharge.plan.internal.scape.Drr;
import org.safecharge.plan.internal.scape.Zone;

/** The simulations in Section VII of the paper on fair charging. */
final class FairPaper {
  private static final String DUAL = "primal-dual";
  private static final String EXACT_ON_RINGS = "exact on the rings";
  private static final String AREAS = "area-division";
  private static final String EQUAL = "equal";
  private static final String UTILITY = "Least utility";
  private static final double RANGE_M = 5;
  private static final double LIMIT = 0.08;
  private static final double EPSILON = 0.5;
  private static final int TRACE_POINTS = 20;
  private static final int LAYOUTS = 10;

  static final Paper PAPER =
      new Paper(
          "fair",
          "Li et al., Radiation Constrained Fair Wireless Charging (SECON 2017)",
          List.of(
              "α = 100, β = 40, D = 5, Rt = 0.08 and ε = 0.5, unless a figure says otherwise. The paper does not say how many layouts it used.",
              "Chargers, nodes and the square's side: 15, 70 and 100 m in Fig. 4; 50, 500 and 200 m in Fig. 5 (both with D = 15); 150, 400 and 400 m in Fig. 6; 50, 200 and 500 m in Figs. 7 and 8 (ε = 0.1); 150, 50 and 500 m in Fig. 10.",
              "The figures 4-rings and 5-rings are not in the paper. On the layouts of Figs. 4 and 5 they set primal-dual beside the exact linear program on the same rings, which shows how much of its loss is the rings' doing.",
              "Fig. 9 has a charger to 500 m², D = 25 and ε = 0.9, and here as many nodes as chargers.",
              "Nodes that no charger reaches are left out of the minimum; at D = 5 that is most of them. The optimum is the default planner's, and equal is the paper's AFC."),
          List.of(
              new Sweep(
                  "4",
                  "Iterations",
                  UTILITY,
                  Sweep.ONCE,
                  LAYOUTS,
                  p -> trace(p, bench(p, 15, 70, 100, 15), 2000)),
              rings("4-rings", p -> bench(p, 15, 70, 100, 15)),
              new Sweep(
                  "5",
                  "Iterations",
                  UTILITY,
                  Sweep.ONCE,
                  LAYOUTS,
                  p -> trace(p, bench(p, 50, 500, 200, 15), 3500)),
              rings("5-rings", p -> bench(p, 50, 500, 200, 15)),
              new Sweep(
                  "6",
                  "Error ε",
                  UTILITY,
                  at(0.05, 0.1, 0.2, 0.3, 0.4),
                  LAYOUTS,
                  p -> utilities(p, bench(p, 150, 400, 400, RANGE_M), p.x)),
              new Sweep(
                  "7",
                  "Limit Rt",
                  UTILITY,
                  at(0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1),
                  LAYOUTS,
                  p -> utilities(p, bench(p, 50, 200, 500, RANGE_M).withLimitEmr(p.x), 0.1)),
              new Sweep(
                  "8",
                  "Nodes",
                  UTILITY,
                  at(100, 200, 300, 400, 500),
                  LAYOUTS,
                  p -> utilities(p, bench(p, 50, p.count(), 500, RANGE_M), 0.1)),
              new Sweep(
                  "9",
                  "Chargers",
                  "Delay (hops)",
                  at(25, 100, 400, 900, 1600),
                  1,
                  p ->
                      p.putDelays(
                          p.request(
                              bench(p, p.count(), p.count(), Math.sqrt(500 * p.x), 25),
                              Problem.FAIR,
                              0.9),
                          AREAS,
                          EQUAL)),
              new Sweep(
                  "10",
                  "Percentile of reached nodes",
                  "Node utility",
                  Sweep.ONCE,
                  LAYOUTS,
                  FairPaper::spread)),
          List.of(
              new Claim(
                  "4",
                  "Primal-dual's share of the optimum, from 1,500 iterations",
                  "92.2%",
                  m -> m.between(1500, 2000).meanShare(DUAL, OPTIMUM)),
              new Claim(
                  "4",
                  "Primal-dual over AFC",
                  "138.0%",
                  m -> m.between(1500, 2000).meanGain(DUAL, EQUAL)),
              new Claim(
                  "5",
                  "Primal-dual's share of the optimum, from 2,500 iterations",
                  "93.2%",
                  m -> m.between(2500, 3500).meanShare(DUAL, OPTIMUM)),
              new Claim(
                  "5",
                  "Primal-dual over AFC",
                  "54.1%",
                  m -> m.between(2500, 3500).meanGain(DUAL, EQUAL)),
              new Claim("6", "Area division over AFC", "63.1%", m -> m.meanGain(AREAS, EQUAL)),
              new Claim(
                  "7",
                  "Area division's share of the optimum",
                  "90.2%",
                  m -> m.meanShare(AREAS, OPTIMUM)),
              new Claim("7", "Area division over AFC", "37.7%", m -> m.meanGain(AREAS, EQUAL)),
              new Claim(
                  "8",
                  "Area division's share of the optimum",
                  "90.9%",
                  m -> m.meanShare(AREAS, OPTIMUM)),
              new Claim("8", "Area division over AFC", "38.6%", m -> m.meanGain(AREAS, EQUAL)),
              new Claim("10", "Least utility: optimum", "0.03926", m -> m.at(0).mean(OPTIMUM)),
              new Claim("10", "Least utility: primal-dual", "0.03727", m -> m.at(0).mean(DUAL)),
              new Claim("10", "Least utility: area division", "0.03772", m -> m.at(0).mean(AREAS)),
              new Claim("10", "Least utility: AFC", "0.03185", m -> m.at(0).mean(EQUAL))));

  private FairPaper() {}

  private static Bench bench(SweepRun probe, int chargers, int nodes, double sideM, double rangeM) {
    return Bench.of(
        "fair",
        LIMIT,
        probe.layout.chargers(chargers, sideM, ChargerModel.disc(100, 40, rangeM)),
        probe.layout.nodes(nodes, sideM));
  }

  private static void utilities(SweepRun probe, Bench bench, double epsilon) {
    probe.putObjectives(SweepRun.plans(probe.request(bench, Problem.FAIR, epsilon)));
  }

  private static void trace(SweepRun probe, Bench bench, int iterations) {
    PlanRequest request = probe.request(bench, Problem.FAIR, EPSILON);
    double optimum = Planners.solve(request, Planners.DEFAULT).objective();
    double equal = Planners.solve(request, EQUAL).objective();
    AtomicInteger done = new AtomicInteger();
    PrimalDual.run(
        request,
        iterations,
        minUtility -> {
          int iteration = done.incrementAndGet();
          if (iteration == 1 || iteration % (iterations / TRACE_POINTS) == 0) {
            probe.put(OPTIMUM, iteration, optimum);
            probe.put(DUAL, iteration, minUtility);
            probe.put(EQUAL, iteration, equal);
          }
        });
  }

  private static Sweep rings(String figure, Function<SweepRun, Bench> bench) {
    return new Sweep(
        figure,
        "Error ε",
        UTILITY,
        at(0.2, EPSILON),
        LAYOUTS,
        probe -> {
          PlanRequest request = probe.request(bench.apply(probe), Problem.FAIR, probe.x);
          probe.put(OPTIMUM, Planners.solve(request, Planners.DEFAULT).objective());
          probe.put(EXACT_ON_RINGS, exactOnRings(request));
          probe.put(DUAL, Planners.solve(request, DUAL).objective());
        });
  }

  /** The best that any method can reach under primal-dual's constraints, whose rings use ε/2. */
  private static double exactOnRings(PlanRequest request) {
    BitSet nodes = new BitSet();
    nodes.set(0, request.bench().nodes().size());
    double[] levels = new double[request.bench().chargers().size()];
    new Zone(Drr.run(request, request.epsilon() / 2).chargers(), request.progress())
        .fairest(nodes)
        .forEach((charger, level) -> levels[charger] = level);
    return request.gains().objective(Problem.FAIR, Levels.of(levels));
  }

  private static void spread(SweepRun probe) {
    PlanRequest request = probe.request(bench(probe, 150, 50, 500, RANGE_M), Problem.FAIR, EPSILON);
    probe.putPercentiles(request.gains(), SweepRun.plans(request));
  }
}
