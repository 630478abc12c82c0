package org.safecharge.plan.placement.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.Peak;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Lobe;
import org.safecharge.plan.placement.PlacementProblem;

class SafetyCheckTest {
  @Test
  void agreesWithTheCertificateExceptAtTheLimitItself() {
    SplittableRandom random = new SplittableRandom(1);
    int admitted = 0;
    int refused = 0;
    for (int run = 0; run < 40; run++) {
      ChargerModel model =
          new ChargerModel(
              10,
              random.nextDouble(0.3, 10),
              3,
              List.of(360, 60, 250).get(run % 3),
              0.1 * (run % 2),
              0.1 * (run % 5),
              run % 4 == 0 ? List.of(new Lobe(120, 0.5)) : List.of());
      double limit = random.nextDouble(1.05, 3) * model.onAxisMw(0);
      Bench bench = Bench.of("test", limit, List.of(), List.of());
      Area area = new Area(0, 6, 0, 6);
      PlacementContext ground =
          new PlacementContext(new PlacementProblem(bench, model, 20, area, List.of(), 0));
      List<Pose> layout = new ArrayList<>();
      for (int trial = 0; trial < 10; trial++) {
        Pose pose = Objects.requireNonNull(ground.poseIn(area, random));
        List<Charger> chargers =
            Stream.concat(layout.stream(), Stream.of(pose))
                .map(p -> new Charger("c", p.point(), p.headingDeg(), model))
                .toList();
        Peak peak = Exposure.peak(bench.withChargers(chargers), Levels.all(chargers.size(), 1));
        if (new SafetyCheck(ground).admits(layout, pose)) {
          assertThat(peak.lower()).isLessThanOrEqualTo(limit);
          layout.add(pose);
          admitted++;
        } else {
          assertThat(peak.upper()).isGreaterThan(0.995 * limit);
          refused++;
        }
      }
    }
    assertThat(List.of(admitted, refused)).allMatch(count -> count > 50);
  }
}
