package org.safecharge.plan.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.RandomBenches;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Levels;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.model.SmoothBeam;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.Progress;

/** The local search alone, on one thread, beside the exact planner and the certificate. */
class LocalSearchTest {
  @Test
  void reachesTheOptimumOfSmallAwkwardBenches() {
    for (int seed = 0; seed < 60; seed++) {
      assertReachesTheOptimum(RandomBenches.of(seed, 10));
    }
  }

  @Test
  void reachesTheOptimumUnderASurvey() {
    ChargerModel model = ChargerModel.disc(24, 0.02, 2).withKeepOut(0.6);
    List<Charger> chargers = new ArrayList<>();
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      Point place = new Point(0, 0).moved(1.2, 45 * i);
      SmoothBeam beam = new SmoothBeam(place, 45 * i - 180, 4.9, 0.01, 60, 0.02, 0);
      chargers.add(
          new Charger("c" + i, place, 45 * i - 180, model)
              .withSurvey(new FieldSurvey(beam, 0.3, 3, List.of())));
      nodes.add(new Node("n" + i, new Point(0, 0).moved(0.05 * i, 45 * i)));
    }

    Bench ring = Bench.of("ring", 100, chargers, nodes);

    Levels levels =
        assertReachesTheOptimum(ring.withLimitEmr(1.15 * LoneChargers.peakEmr(ring, 0)));

    assertThat(levels.toArray()).contains(0.0, 1.0);
  }

  private static Levels assertReachesTheOptimum(Bench bench) {
    PlanRequest request = PlanRequest.of(bench, Problem.ONOFF);
    double[] utilities = request.gains().totalsByCharger(bench);
    EmrField field = EmrField.of(bench);
    LikelyPeaks peaks =
        new LikelyPeaks(
            bench, field, Arrays.stream(utilities).map(Math::signum).toArray(), Progress.NONE);
    Incumbent incumbent = new Incumbent(utilities.length, 0);
    LocalSearch search =
        new LocalSearch(bench, field, utilities, peaks, incumbent, Progress.NONE, 1);

    search.repair(new double[utilities.length]);
    for (int pass = 0; pass < 40; pass++) {
      search.improve();
    }

    Levels levels = Levels.of(LocalSearch.levelsOf(incumbent.state()));
    assertThat(Exposure.certify(bench, levels).safe()).as(bench.name()).isTrue();
    assertThat(request.gains().objective(Problem.ONOFF, levels))
        .as(bench.name())
        .isGreaterThanOrEqualTo((1 - 1e-6) * Planners.solve(request, Planners.DEFAULT).objective());
    return levels;
  }
}
