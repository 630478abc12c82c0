package org.safecharge.study;

import static org.safecharge.study.Sweep.ALL_ON;
import static org.safecharge.study.Sweep.OPTIMUM;
import static org.safecharge.study.Sweep.at;

import java.util.List;
import java.util.Map;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Limit;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.internal.scp.Mep;
import org.safecharge.plan.internal.scp.Swarm;

/** The simulations in Section VI of the SCP paper. */
final class ScpPaper {
  private static final String SCP = "scp";
  private static final String GREEDY = "greedy";
  private static final String NEAR = "near optimum";
  private static final String UTILITY = "Total utility";
  private static final int CHARGERS = 12;
  private static final int NODES = 100;
  private static final double RANGE_M = 60;
  private static final double LIMIT = 150;
  private static final double EPSILON = 0.12;
  private static final int LAYOUTS = 20;

  static final Paper PAPER =
      new Paper(
          "scp",
          "Dai et al., Safe Charging for Wireless Power Transfer (ToN 2017)",
          List.of(
              "12 chargers and 100 nodes in a 100 m square; α = 100,000, β = 40, D = 60, Rt = 150, ε = 0.12, and utility is 0.001 of power. Fig. 13 has 50 chargers in a 500 m square, and Fig. 19 has 50 nodes.",
              "The paper averages 100 instances and does not give its chargers' positions. Here each layout draws them anew, so Fig. 16 may end before all are on in every one, and its two thresholds then have no data.",
              "The optimum is the default planner's, and the near optimum is the same under (1 − ε)Rt."),
          List.of(
              new Sweep(
                  "13",
                  "Error ε",
                  "Highest EMR",
                  at(0.12, 0.15, 0.18, 0.21, 0.24, 0.27, 0.3),
                  LAYOUTS,
                  ScpPaper::peaks),
              new Sweep(
                  "14",
                  "Error ε",
                  UTILITY,
                  at(0.1, 0.15, 0.2, 0.25, 0.3),
                  LAYOUTS,
                  p -> utilities(p, bench(p, CHARGERS, NODES, RANGE_M), p.x)),
              new Sweep(
                  "15",
                  "Chargers",
                  UTILITY,
                  at(4, 6, 8, 10, 12, 14),
                  LAYOUTS,
                  p -> utilities(p, bench(p, p.count(), NODES, RANGE_M), EPSILON)),
              new Sweep(
                  "16",
                  "Limit Rt",
                  UTILITY,
                  at(90, 120, 150, 180, 210, 240, 270, 300, 330),
                  LAYOUTS,
                  p ->
                      p.putAllOn(
                          utilities(
                              p, bench(p, CHARGERS, NODES, RANGE_M).withLimitEmr(p.x), EPSILON))),
              new Sweep(
                  "17",
                  "Range D (m)",
                  UTILITY,
                  at(30, 50, 70, 90, 110, 130),
                  LAYOUTS,
                  p -> utilities(p, bench(p, CHARGERS, NODES, p.x), EPSILON)),
              new Sweep(
                  "18",
                  "Nodes",
                  UTILITY,
                  at(20, 80, 140, 200),
                  LAYOUTS,
                  p -> utilities(p, bench(p, CHARGERS, p.count(), RANGE_M), EPSILON)),
              new Sweep(
                  "19",
                  "Percentile of nodes",
                  "Node utility",
                  Sweep.ONCE,
                  LAYOUTS,
                  ScpPaper::spread)),
          List.of(
              new Claim("13", "True peak EMR", "170.2", m -> m.mean(OPTIMUM)),
              new Claim("13", "Particle swarm's peak", "161.9", m -> m.mean("swarm")),
              new Claim(
                  "13",
                  "MEP under the true peak, at most",
                  "4%",
                  m -> m.maxShortfall("mep", OPTIMUM)),
              new Claim("14", "Optimum", "12", m -> m.mean(OPTIMUM)),
              new Claim(
                  "14",
                  "SCP under the optimum at ε = 0.1",
                  "6.7%",
                  m -> m.at(0.1).meanShortfall(SCP, OPTIMUM)),
              new Claim("14", "Greedy under SCP", "34.6%", m -> m.meanShortfall(GREEDY, SCP)),
              new Claim(
                  "15",
                  "SCP under the optimum, at most",
                  "9.3%",
                  m -> m.maxShortfall(SCP, OPTIMUM)),
              new Claim(
                  "15", "Greedy under SCP, at most", "26.4%", m -> m.maxShortfall(GREEDY, SCP)),
              new Claim("16", "All on", "18.4", m -> m.mean(ALL_ON)),
              new Claim(
                  "16",
                  "Rt from which the optimum is all on",
                  "240",
                  m -> m.meets(OPTIMUM, ALL_ON)),
              new Claim("16", "Rt from which SCP is all on", "270", m -> m.meets(SCP, ALL_ON)),
              new Claim("16", "Optimum over SCP", "7.7%", m -> m.meanGain(OPTIMUM, SCP)),
              new Claim("16", "SCP over greedy", "14.9%", m -> m.meanGain(SCP, GREEDY)),
              new Claim("17", "SCP over the near optimum", "20.1%", m -> m.meanGain(SCP, NEAR)),
              new Claim("17", "SCP over greedy", "29.7%", m -> m.meanGain(SCP, GREEDY)),
              new Claim("18", "SCP over the near optimum", "16.5%", m -> m.meanGain(SCP, NEAR)),
              new Claim("18", "SCP over greedy", "24.5%", m -> m.meanGain(SCP, GREEDY)),
              new Claim(
                  "18", "SCP under the optimum", "7.1%", m -> m.meanShortfall(SCP, OPTIMUM))));

  private ScpPaper() {}

  private static ChargerModel model(double rangeM) {
    return ChargerModel.disc(1e5, 40, rangeM);
  }

  private static Bench bench(SweepRun probe, int chargers, int nodes, double rangeM) {
    return new Bench(
        SCP,
        Limit.of(LIMIT),
        1,
        0.001,
        probe.layout.chargers(chargers, 100, model(rangeM)),
        probe.layout.nodes(nodes, 100),
        List.of());
  }

  private static void peaks(SweepRun probe) {
    Bench bench = Bench.of(SCP, LIMIT, probe.layout.chargers(50, 500, model(RANGE_M)), List.of());
    Levels on = Levels.all(bench.chargers().size(), 1);
    probe.put(OPTIMUM, Exposure.peak(bench, on).lower());
    probe.put("mep", Mep.find(bench, on, probe.x, probe.progress).emr());
    probe.put("swarm", Swarm.find(bench, on, probe.layout.algorithmSeed()).emr());
  }

  private static PlanRequest utilities(SweepRun probe, Bench bench, double epsilon) {
    PlanRequest request = probe.request(bench, Problem.ONOFF, epsilon);
    probe.putObjectives(plans(probe, request));
    return request;
  }

  private static void spread(SweepRun probe) {
    PlanRequest request =
        probe.request(bench(probe, CHARGERS, 50, RANGE_M), Problem.ONOFF, EPSILON);
    probe.putPercentiles(request.gains(), plans(probe, request));
  }

  private static Map<String, Plan> plans(SweepRun probe, PlanRequest request) {
    Map<String, Plan> plans = SweepRun.plans(request);
    Bench tighter =
        request.bench().withLimitEmr((1 - request.epsilon()) * request.bench().limit().emr());
    plans.put(
        NEAR,
        Planners.solve(probe.request(tighter, Problem.ONOFF, request.epsilon()), Planners.DEFAULT));
    return plans;
  }
}
