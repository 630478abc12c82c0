package org.safecharge.study;

import static org.safecharge.study.Layout.Spread.NARROW_NORMAL;
import static org.safecharge.study.Layout.Spread.UNIFORM;
import static org.safecharge.study.Sweep.ALL_ON;
import static org.safecharge.study.Sweep.OPTIMUM;
import static org.safecharge.study.Sweep.at;

import java.util.List;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Node;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.internal.scape.Drr;

/** The simulations in Fig. 4 and Section VII of the SCAPE paper. */
final class ScapePaper {
  private static final String SCAPE = "scape";
  private static final String SCP = "scp";
  private static final String COVER = "set-cover";
  private static final String LIGHT = "lightweight";
  private static final String BEFORE = "before DRR";
  private static final String KEPT = "kept by DRR";
  private static final String UTILITY = "Total utility";
  private static final ChargerModel MODEL = ChargerModel.disc(100, 100, 20);
  private static final double LIMIT = 0.018;
  private static final double EPSILON = 0.4;
  private static final double SMALL_SIDE_M = 200;
  private static final int LAYOUTS = 10;

  /** Small enough that one charger, at 101.5 µW/cm², stays under SCP's (1 − ε/2)Rt at Rt = 105. */
  private static final double BENCH_EPSILON = 0.05;

  static final Paper PAPER =
      new Paper(
          "scape",
          "Dai et al., SCAPE: Safe Charging with Adjustable Power (ICDCS 2014)",
          List.of(
              "400 chargers and 10,000 nodes in a 1,000 m square; α = 100, β = 100, D = 20, Rt = 0.018, ε = 0.4. The paper averages 100 instances.",
              "Utility equals power. The paper prints a factor of 0.001, but its figures need 1.",
              "Figs. 9 and 12 have 400 nodes in a 200 m square. Fig. 9 has ε = 0.8, and Fig. 10 has 0.2. Fig. 11 has a charger to 400 m², and a node to 100 m².",
              "Fig. 4 draws its rings at ε itself, where the whole algorithm uses ε/2. The optimum is the default planner's.",
              "Fig. 4b counts the constraints that involve a charger after DRR, as a mean over the chargers.",
              "Fig. 14 is the paper's real bench, here only as a model with the TX91501's published fit. The paper gives no ε for it; ours is 0.05."),
          List.of(
              new Sweep(
                  "4a",
                  "Error ε",
                  "Constraints",
                  at(0.05, 0.1, 0.2, 0.4, 0.8),
                  LAYOUTS,
                  p -> constraints(p, LIMIT, p.x)),
              new Sweep(
                  "4b",
                  "Error ε",
                  "Constraints that a charger holds",
                  at(0.05, 0.1, 0.2, 0.4, 0.8),
                  LAYOUTS,
                  ScapePaper::constraintsPerCharger),
              new Sweep(
                  "4c",
                  "Limit Rt",
                  "Constraints",
                  at(0.01, 0.015, 0.02, 0.025, 0.03),
                  LAYOUTS,
                  p -> constraints(p, p.x, EPSILON)),
              new Sweep(
                  "8",
                  "Error ε",
                  UTILITY,
                  at(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8),
                  LAYOUTS,
                  p -> p.putObjectives(SweepRun.plans(wide(p, LIMIT, p.x)))),
              new Sweep(
                  "9",
                  "Chargers",
                  UTILITY,
                  at(10, 20, 40, 60, 80, 100),
                  LAYOUTS,
                  p ->
                      p.putObjectives(
                          SweepRun.plans(
                              request(
                                  p,
                                  p.layout.chargers(p.count(), SMALL_SIDE_M, MODEL),
                                  p.layout.nodes(400, SMALL_SIDE_M),
                                  LIMIT,
                                  0.8)))),
              new Sweep(
                  "10",
                  "Limit Rt",
                  UTILITY,
                  at(0.01, 0.015, 0.02, 0.025, 0.03, 0.035, 0.04),
                  LAYOUTS,
                  ScapePaper::byLimit),
              new Sweep(
                  "11",
                  "Chargers",
                  "Delay (hops)",
                  at(25, 100, 400, 900, 1600, 2500),
                  1,
                  ScapePaper::delays),
              new Sweep(
                  "12b",
                  "Limit Rt",
                  "SCAPE's total utility",
                  at(0.01, 0.02, 0.04, 0.06, 0.08, 0.12),
                  LAYOUTS,
                  ScapePaper::spreads),
              new Sweep(
                  "14", "Limit Rt (µW/cm²)", UTILITY, at(105, 115, 125), 1, ScapePaper::bench)),
          List.of(
              new Claim("4a", "Constraints at ε = 0.1", "4629", m -> m.at(0.1).mean(BEFORE)),
              new Claim("4a", "Kept by DRR at ε = 0.1", "348", m -> m.at(0.1).mean(KEPT)),
              new Claim(
                  "4a",
                  "DRR's count as a share of the centralised one",
                  "100%",
                  m -> m.meanShare(KEPT, "centralised")),
              new Claim("8", "Optimum", "35.4", m -> m.mean(OPTIMUM)),
              new Claim("8", "SCAPE over set cover", "4%", m -> m.meanGain(SCAPE, COVER)),
              new Claim(
                  "9", "SCAPE over set cover, at most", "23.0%", m -> m.maxGain(SCAPE, COVER)),
              new Claim(
                  "9",
                  "SCAPE under the optimum, at most",
                  "13.5%",
                  m -> m.maxShortfall(SCAPE, OPTIMUM)),
              new Claim("10", "All on", "38.8", m -> m.mean(ALL_ON)),
              new Claim(
                  "10",
                  "Rt from which the optimum is all on",
                  "0.035",
                  m -> m.meets(OPTIMUM, ALL_ON)),
              new Claim("10", "Optimum over SCAPE", "0.7%", m -> m.meanGain(OPTIMUM, SCAPE)),
              new Claim(
                  "10", "SCAPE over set cover, at most", "7.2%", m -> m.maxGain(SCAPE, COVER)),
              new Claim(
                  "10", "Lightweight above Rt = 0.025", "9.7", m -> m.between(0.03, 1).mean(LIGHT)),
              new Claim(
                  "14",
                  "SCAPE over SCP on the bench (published: measured)",
                  "41.1%",
                  m -> m.meanGain(SCAPE, SCP)),
              new Claim(
                  "14",
                  "SCP's loss from Rt = 125 to 105",
                  "33.9%",
                  m -> 1 - m.at(105).mean(SCP) / m.at(125).mean(SCP)),
              new Claim(
                  "14",
                  "SCAPE's loss from Rt = 125 to 105",
                  "6.0%",
                  m -> 1 - m.at(105).mean(SCAPE) / m.at(125).mean(SCAPE))));

  private ScapePaper() {}

  private static PlanRequest request(
      SweepRun probe, List<Charger> chargers, List<Node> nodes, double limit, double epsilon) {
    return probe.request(Bench.of(SCAPE, limit, chargers, nodes), Problem.ADJUSTABLE, epsilon);
  }

  private static PlanRequest wide(SweepRun probe, double limit, double epsilon) {
    return request(
        probe,
        probe.layout.chargers(400, 1000, MODEL),
        probe.layout.nodes(10_000, 1000),
        limit,
        epsilon);
  }

  private static void constraints(SweepRun probe, double limit, double epsilon) {
    PlanRequest request = wide(probe, limit, epsilon);
    Drr drr = Drr.run(request, epsilon);
    probe.put(BEFORE, drr.constraints());
    probe.put(KEPT, drr.kept().size());
    probe.put("centralised", Drr.centralised(request, epsilon).size());
  }

  private static void constraintsPerCharger(SweepRun probe) {
    Drr drr = Drr.run(wide(probe, LIMIT, probe.x), probe.x);
    probe.put(
        KEPT,
        drr.chargers().stream().mapToInt(own -> own.constraints().size()).average().orElseThrow());
  }

  private static void bench(SweepRun probe) {
    Bench bench = ScapeBench.withLimit(probe.x);
    PlanRequest adjustable = probe.request(bench, Problem.ADJUSTABLE, BENCH_EPSILON);
    PlanRequest onOff = probe.request(bench, Problem.ONOFF, BENCH_EPSILON);
    probe.put(OPTIMUM, Planners.solve(adjustable, Planners.DEFAULT).objective());
    probe.put(SCAPE, Planners.solve(adjustable, SCAPE).objective());
    probe.put("on/off optimum", Planners.solve(onOff, Planners.DEFAULT).objective());
    probe.put(SCP, Planners.solve(onOff, SCP).objective());
  }

  private static void byLimit(SweepRun probe) {
    PlanRequest request = wide(probe, probe.x, 0.2);
    probe.putObjectives(SweepRun.plans(request));
    probe.putAllOn(request);
  }

  private static void delays(SweepRun probe) {
    double sideM = Math.sqrt(400 * probe.x);
    probe.putDelays(
        request(
            probe,
            probe.layout.chargers(probe.count(), sideM, MODEL),
            probe.layout.nodes(4 * probe.count(), sideM),
            LIMIT,
            EPSILON),
        SCAPE,
        COVER,
        LIGHT);
  }

  private static void spreads(SweepRun probe) {
    probe.put("uniform", utility(probe, UNIFORM, UNIFORM));
    probe.put("1D Gaussian", utility(probe, UNIFORM, NARROW_NORMAL));
    probe.put("2D Gaussian", utility(probe, NARROW_NORMAL, NARROW_NORMAL));
  }

  private static double utility(SweepRun probe, Layout.Spread x, Layout.Spread y) {
    List<Charger> chargers = probe.layout.chargers(50, SMALL_SIDE_M, MODEL, x, y);
    return Planners.solve(
            request(probe, chargers, probe.layout.nodes(400, SMALL_SIDE_M), probe.x, EPSILON),
            SCAPE)
        .objective();
  }
}
