package org.safecharge.plan.placement.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.plan.Progress;
import org.safecharge.plan.placement.PlacementProblem;

class PesaTest {
  private static final ChargerModel DISC = ChargerModel.disc(10, 10, 4);

  @Test
  void theConstantsAreThePapers() {
    assertThat(DoublePartition.period(0.8)).isEqualTo(5);
    assertThat(Pesa.gridSideM(new Radiator(DISC), 20, 0.8)).isBetween(0.501, 0.502);
  }

  @Test
  void eachNodeSurvivesAllButTwoKMinusOnePolicies() {
    List<Point> nodes = List.of(new Point(0, 0), new Point(40, 90), new Point(100, 17));

    List<List<List<Point>>> policies = DoublePartition.policies(nodes, 4, 5);

    assertThat(policies).hasSize(25);
    for (Point node : nodes) {
      assertThat(policies.stream().flatMap(List::stream).filter(block -> block.contains(node)))
          .hasSize(16);
    }
  }

  @Test
  void aSmallKnapsackMatchesBruteForce() {
    for (int seed = 0; seed < 6; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      List<Node> nodes =
          Stream.generate(
                  () -> new Node("n", new Point(random.nextDouble(10), random.nextDouble(10))))
              .limit(8)
              .toList();
      Area area = new Area(0, 10, 0, 10);
      Bench bench = Bench.of("test", 0.17 + 0.02 * seed, List.of(), nodes);
      PlacementContext ground =
          new PlacementContext(new PlacementProblem(bench, DISC, 3, area, List.of(), seed % 2 * 3));
      PesaGrid grid = new PesaGrid(ground, ground.nodes, area, 2, random, Progress.NONE);

      PesaKnapsack.Packing packing =
          new PesaKnapsack(ground, grid, random, Progress.NONE).solve(3, 10_000_000_000L);

      double best = bruteForce(new PesaLoad(ground, grid), 0, grid.items.size());
      assertThat(packing.proven()).isTrue();
      assertThat(Pose.utilityOf(packing.poses())).isBetween(best - 1e-9, best + 1e-9);
    }
  }

  private static double bruteForce(PesaLoad load, int first, int items) {
    double best = Pose.utilityOf(load.poses());
    for (int item = first; item < items && load.chosen.size() < 3; item++) {
      if (load.fits(item)) {
        load.add(item);
        best = Math.max(best, bruteForce(load, item, items));
        load.remove(item);
      }
    }
    return best;
  }
}
