package org.safecharge.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.RandomBenches;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Limit;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.plan.internal.Proposal;

class PlannersTest {
  private static final ChargerModel TX91501 = ChargerModel.disc(41.93, 0.6428, 4);

  @Property(tries = 150, seed = "1")
  void onOffPlansMatchBruteForce(@ForAll long seed) {
    Bench bench = RandomBenches.of(seed, 8);
    int size = bench.chargers().size();
    double best = 0;
    for (int set = 0; set < 1 << size; set++) {
      int bits = set;
      Levels levels =
          Levels.of(IntStream.range(0, size).mapToDouble(i -> (bits >> i) & 1).toArray());
      double utility =
          bench.nodes().stream().mapToDouble(node -> bench.powerMw(levels, node.position())).sum();
      if (utility > best && Exposure.certify(bench, levels).safe()) {
        best = utility;
      }
    }
    Plan plan = solve(bench, Problem.ONOFF);

    assertThat(plan.certificate().safe()).isTrue();
    assertThat(plan.objective()).isBetween(best * (1 - 1e-6), best * (1 + 1e-9));
    assertThat(plan.bound()).isGreaterThanOrEqualTo(best * (1 - 1e-9));
  }

  @Property(tries = 150, seed = "2")
  void adjustablePlansCloseTheirGapAndLowerStatesAreSafeToo(
      @ForAll long seed, @ForAll boolean fair) {
    Bench bench = RandomBenches.of(seed, 12);
    Problem problem = fair ? Problem.FAIR : Problem.ADJUSTABLE;
    Plan plan = solve(bench, problem);

    assertThat(plan.gap().orElseThrow()).isLessThan(1e-4);
    assertThat(Exposure.certify(bench, plan.levels())).isEqualTo(plan.certificate());
    assertThat(plan.certificate().safe()).isTrue();
    Random random = new Random(seed);
    Levels lower = plan.levels().with(random.nextInt(plan.levels().size()), 0);
    assertThat(Exposure.certify(bench, lower).safe()).isTrue();
    Levels rival = Levels.of(random.doubles(lower.size()).toArray());
    double scale = Math.min(1, bench.limit().emr() / Exposure.peak(bench, rival).upper());
    assertThat(plan.bound())
        .isGreaterThanOrEqualTo(scale * Gains.modelled(bench).objective(problem, rival));
  }

  @Property(tries = 100, seed = "3")
  void aStoppedPlannerGivesASafePlanAndAnHonestBound(@ForAll long seed, @ForAll Problem problem) {
    Bench bench = RandomBenches.of(seed, 12);
    AtomicInteger asksLeft = new AtomicInteger(Math.floorMod(seed, 8));
    PlanRequest request =
        PlanRequest.of(bench, problem).withProgress(() -> asksLeft.decrementAndGet() < 0);
    Plan stopped = Planners.solve(request, Planners.DEFAULT);
    double best = solve(bench, problem).objective();

    assertThat(stopped.certificate().safe()).isTrue();
    assertThat(stopped.bound()).isGreaterThanOrEqualTo(best * (1 - 1e-9));
    assertThat(stopped.objective() > 0).isEqualTo(best > 0);
  }

  @ParameterizedTest
  @EnumSource(Problem.class)
  void unsafeProposalsAreLowered(Problem problem) {
    PlanRequest request = PlanRequest.of(row(105, 0, 1), problem);
    Plan plan = Planners.finish(request, Proposal.of(Levels.all(2, 1)));

    assertThat(plan.certificate().safe()).isTrue();
    assertThat(plan.levels().anyOn()).isTrue();
    assertThat(plan.notes()).anyMatch(note -> note.contains("were lowered"));
  }

  @Test
  void fairBreaksTiesByTotalUtilityAndNamesUnreachedNodes() {
    Gains gains = Gains.of(new double[][] {{1, 0, 0}, {0, 50, 90}, {0, 0, 0}});
    PlanRequest request = PlanRequest.of(row(105, 0, 20, 20), Problem.FAIR).withGains(gains);
    Plan plan = Planners.solve(request, Planners.DEFAULT);

    assertThat(plan.objective()).isEqualTo(1);
    assertThat(plan.levels().get(2)).isEqualTo(1);
    assertThat(plan.levels().get(1)).isBetween(0.034, 0.035);
    assertThat(plan.unreachable()).containsExactly("n2");
  }

  @ParameterizedTest
  @EnumSource(Problem.class)
  void nothingAllowedOrNothingToChargeMeansOff(Problem problem) {
    Bench bench = row(105, 0, 1);
    Plan noRoom = solve(bench.withLimit(new Limit(105, 0, 200)), problem);
    Plan noNodes = solve(Bench.of("empty", 105, bench.chargers(), List.of()), problem);

    for (Plan plan : List.of(noRoom, noNodes)) {
      assertThat(plan.levels()).isEqualTo(Levels.off(2));
      assertThat(plan.bound()).isZero();
      assertThat(plan.notes()).hasSize(1);
    }
  }

  @Test
  void equalSaysWhenNoNodeIsInRange() {
    Bench bench =
        Bench.of("far", 105, row(105, 0, 1).chargers(), List.of(new Node("n", new Point(99, 0))));

    assertThat(Planners.solve(PlanRequest.of(bench, Problem.FAIR), "equal").notes())
        .contains(
            "No node is in range of any charger, so nothing is charged, although chargers are on.");
  }

  @Test
  void aTinyLimitIsPlannedAsWellAsAnyOther() {
    double usual = solve(row(10, 0, 1, 2), Problem.FAIR).objective();
    assertThat(solve(row(1e-9, 0, 1, 2), Problem.FAIR).objective() * 1e10)
        .isBetween(usual * 0.9999, usual * 1.0001);
  }

  private static Plan solve(Bench bench, Problem problem) {
    return Planners.solve(PlanRequest.of(bench, problem), Planners.DEFAULT);
  }

  /** Chargers along the x axis, each with a node a metre away. */
  private static Bench row(double limit, double... xs) {
    List<Charger> chargers = new ArrayList<>();
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < xs.length; i++) {
      chargers.add(new Charger("c" + i, new Point(xs[i], 0), 0, TX91501));
      nodes.add(new Node("n" + i, new Point(xs[i], 1)));
    }
    return Bench.of("row", limit, chargers, nodes);
  }
}
