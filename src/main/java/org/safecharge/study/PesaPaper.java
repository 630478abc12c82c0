package org.safecharge.study;

import static org.safecharge.study.Sweep.at;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.plan.placement.Exclusion;
import org.safecharge.plan.placement.Placement;
import org.safecharge.plan.placement.PlacementOptions;
import org.safecharge.plan.placement.PlacementProblem;
import org.safecharge.plan.placement.Placements;

/** The simulations in Sections VI and VII of the PESA paper. */
final class PesaPaper {
  private static final String PESA = "pesa";
  private static final String RANDOM = "random";
  private static final String TRIANGULAR = "triangular";
  private static final String UTILITY = "Total utility";
  private static final ChargerModel MODEL = ChargerModel.disc(10, 10, 4);
  private static final double SIDE_M = 20;
  private static final int CHARGERS = 20;
  private static final int NODES = 50;
  private static final double LIMIT = 0.4;
  private static final double EPSILON = 0.8;
  private static final int RANDOM_DRAWS = 20;
  private static final int LAYOUTS = 10;
  private static final List<Point> BENCH_NODES =
      List.of(
          new Point(1.40, 1.35),
          new Point(1.67, 1.40),
          new Point(2.33, 1.85),
          new Point(1.40, 2.05),
          new Point(1.33, 2.15),
          new Point(1.27, 2.35),
          new Point(1.47, 2.30),
          new Point(1.67, 2.20),
          new Point(1.70, 2.38),
          new Point(1.80, 2.13));

  static final Paper PAPER =
      new Paper(
          PESA,
          "Dai et al., Radiation Constrained Wireless Charger Placement (INFOCOM 2016)",
          List.of(
              "20 chargers for 50 nodes in a 20 m square; α = 10, β = 10, D = 4, Rt = 0.4, ε = 0.8. Fig. 5 has β = 15 and D = 1.25.",
              "Chargers may stand up to D outside the square. Random is the mean of 20 draws on each layout, where the paper takes 200 in all.",
              "Fig. 9 has 30 chargers for 100 normally distributed nodes, with D = 3 and Rt = 0.8.",
              "Fig. 11 is the paper's real bench, here only as a model: five discs with the TX91501's published fit, in the strip between squares of 3.6 m and 3 m, which are taken to share a centre at (1.8, 1.8); Rt = 140."),
          List.of(
              new Sweep(
                  "5",
                  "Error ε",
                  UTILITY,
                  at(0.65, 0.7, 0.75, 0.8, 0.85),
                  LAYOUTS,
                  p ->
                      utilities(
                          p,
                          problem(
                              p.layout.nodes(NODES, SIDE_M),
                              ChargerModel.disc(10, 15, 1.25),
                              CHARGERS,
                              LIMIT),
                          p.x)),
              new Sweep(
                  "6",
                  "Limit Rt",
                  UTILITY,
                  at(0.11, 0.13, 0.15, 0.17, 0.19),
                  LAYOUTS,
                  p ->
                      utilities(
                          p,
                          problem(p.layout.nodes(NODES, SIDE_M), MODEL, CHARGERS, p.x),
                          EPSILON)),
              new Sweep(
                  "7",
                  "Chargers",
                  UTILITY,
                  at(20, 25, 30, 35, 40),
                  LAYOUTS,
                  p ->
                      utilities(
                          p,
                          problem(p.layout.nodes(NODES, SIDE_M), MODEL, p.count(), LIMIT),
                          EPSILON)),
              new Sweep(
                  "8",
                  "Nodes",
                  UTILITY,
                  at(5, 15, 25, 35, 45),
                  LAYOUTS,
                  p ->
                      utilities(
                          p,
                          problem(p.layout.nodes(p.count(), SIDE_M), MODEL, CHARGERS, LIMIT),
                          EPSILON)),
              new Sweep(
                  "9",
                  "Nodes within D of a node",
                  "Chargers within D",
                  Sweep.ONCE,
                  LAYOUTS,
                  PesaPaper::densities),
              new Sweep("11", "Node", "Node utility", Sweep.ONCE, LAYOUTS, PesaPaper::bench)),
          List.of(
              new Claim(
                  "5",
                  "PESA's loss from ε = 0.65 to 0.85",
                  "22.5%",
                  m -> 1 - m.at(0.85).mean(PESA) / m.at(0.65).mean(PESA)),
              new Claim("6", "PESA over triangular", "45.7%", m -> m.meanGain(PESA, TRIANGULAR)),
              new Claim("6", "PESA over random", "103.1%", m -> m.meanGain(PESA, RANDOM)),
              new Claim("6", "PESA's least utility", "5.4", m -> m.at(0.11).mean(PESA)),
              new Claim("7", "PESA over the better baseline", "32.3%", PesaPaper::overTheBetter),
              new Claim("8", "PESA over the better baseline", "39.4%", PesaPaper::overTheBetter),
              new Claim("9", "Chargers near a node: random", "2.07", m -> m.mean(RANDOM)),
              new Claim("9", "Chargers near a node: triangular", "2.08", m -> m.mean(TRIANGULAR)),
              new Claim(
                  "11",
                  "PESA over random on the bench (published: measured)",
                  "70.5%",
                  m -> m.mean(PESA) / m.mean(RANDOM) - 1)));

  private PesaPaper() {}

  private static double overTheBetter(Means means) {
    return Math.min(means.meanGain(PESA, RANDOM), means.meanGain(PESA, TRIANGULAR));
  }

  private static PlacementProblem problem(
      List<Node> nodes, ChargerModel model, int chargers, double limit) {
    return new PlacementProblem(
        Bench.of(PESA, limit, List.of(), nodes),
        model,
        chargers,
        new Area(0, SIDE_M, 0, SIDE_M).grownBy(model.rangeM()),
        List.of(),
        0);
  }

  /** Each algorithm's placements: one, or for random all its draws. */
  private static Map<String, List<Placement>> place(
      SweepRun probe, PlacementProblem problem, @Nullable Double epsilon, String... algorithms) {
    Map<String, List<Placement>> placed = new LinkedHashMap<>();
    for (String algorithm : algorithms) {
      placed.put(
          algorithm,
          probe
              .layout
              .random(Layout.Part.ALGORITHM)
              .longs(algorithm.equals(RANDOM) ? RANDOM_DRAWS : 1)
              .mapToObj(
                  seed ->
                      Placements.place(
                          problem,
                          algorithm,
                          new PlacementOptions(epsilon, seed, 1, probe.progress)))
              .toList());
    }
    return placed;
  }

  private static double mean(List<Placement> draws, ToDoubleFunction<Placement> measure) {
    return draws.stream().mapToDouble(measure).average().orElseThrow();
  }

  private static void utilities(SweepRun probe, PlacementProblem problem, double epsilon) {
    place(probe, problem, epsilon, PESA, TRIANGULAR, RANDOM)
        .forEach((name, draws) -> probe.put(name, mean(draws, Placement::objective)));
  }

  private static void densities(SweepRun probe) {
    ChargerModel model = MODEL.withRange(3);
    List<Node> nodes = probe.layout.nodes(100, SIDE_M, Layout.Spread.WIDE_NORMAL);
    place(probe, problem(nodes, model, 30, 0.8), EPSILON, PESA, TRIANGULAR, RANDOM)
        .forEach(
            (name, draws) -> {
              for (Node node : nodes) {
                Predicate<Point> near =
                    point -> point.distanceTo(node.position()) <= model.rangeM();
                probe.put(
                    name,
                    (double) nodes.stream().map(Node::position).filter(near).count(),
                    mean(
                        draws,
                        draw ->
                            (double)
                                draw.bench().chargers().stream()
                                    .map(Charger::position)
                                    .filter(near)
                                    .count()));
              }
            });
  }

  private static void bench(SweepRun probe) {
    List<Node> nodes =
        IntStream.range(0, BENCH_NODES.size())
            .mapToObj(i -> new Node("n" + (i + 1), BENCH_NODES.get(i)))
            .toList();
    PlacementProblem problem =
        new PlacementProblem(
            Bench.of(PESA, 140, List.of(), nodes),
            ChargerModel.disc(41.93, 0.6428, 4),
            5,
            new Area(0, 3.6, 0, 3.6),
            List.of(new Exclusion.Rectangle(new Area(0.3, 3.3, 0.3, 3.3))),
            0);
    place(probe, problem, null, PESA, RANDOM)
        .forEach(
            (name, draws) ->
                IntStream.range(0, nodes.size())
                    .forEach(
                        node ->
                            probe.put(
                                name, node + 1, mean(draws, draw -> draw.utilityByNode()[node]))));
  }
}
