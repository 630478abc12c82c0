package org.safecharge.plan.internal.scape;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.safecharge.exposure.RandomBenches;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.agents.Region;

class DrrTest {
  @Test
  void figureThreeKeepsOnlyConstraintNine() {
    double[][] powers = {{2, 0}, {4, 0}, {2, 2}, {2, 2}, {4, 2}, {2, 4}, {0, 2}, {0, 4}, {4, 4}};
    List<SparseRow> rows =
        Arrays.stream(powers).map(row -> SparseRow.of(row).times(1 / 5.0)).toList();

    assertThat(Redundancy.reduce(rows, Progress.NONE)).containsExactly(rows.get(8));
  }

  @Test
  void figureThreeComesOutOfItsGeometry() {
    ChargerModel model = ChargerModel.disc(4, 1, 0.8);
    List<Charger> chargers =
        List.of(
            new Charger("s1", new Point(0, 0), 0, model),
            new Charger("s2", new Point(0.7, 0), 0, model));
    Drr drr =
        Drr.run(PlanRequest.of(Bench.of("figure", 5, chargers, List.of()), Problem.ADJUSTABLE), 1);

    assertThat(drr.constraints()).as("nine faces, of which two are alike").isEqualTo(8);
    assertThat(drr.kept()).hasSize(1);
    SparseRow kept = drr.kept().iterator().next().times(5);
    assertThat(List.of(kept.at(0), kept.at(1))).allMatch(power -> Math.abs(power - 4) < 1e-4);
  }

  @Property(tries = 80, seed = "1")
  void distributedEqualsCentralised(@ForAll long seed) {
    PlanRequest request = PlanRequest.of(RandomBenches.of(seed, 9), Problem.ADJUSTABLE);

    assertThat(Drr.run(request, 0.3).kept()).isEqualTo(Drr.centralised(request, 0.3));
  }

  @Test
  void distributedEqualsCentralisedWhereFewAreNeighbours() {
    Bench bench = BenchFile.read(Path.of("src/test/resources/cases/crowded-100.json")).bench();
    PlanRequest request = PlanRequest.of(bench, Problem.ADJUSTABLE);

    assertThat(Drr.run(request, 0.1).kept()).isNotEmpty().isEqualTo(Drr.centralised(request, 0.1));
  }

  @Property(tries = 100, seed = "2")
  void ringsAreNeverUnderTheModelNorOverItByMoreThanEpsilon(@ForAll long seed) {
    Charger charger = RandomBenches.of(seed, 1).chargers().get(0);
    Rings rings = new Rings(0, charger, 0.1, 1);
    Random random = new Random(seed);
    for (int i = 0; i < 200; i++) {
      Point point = charger.pointAt(random.nextDouble(5), random.nextDouble(360));
      double powerMw = charger.powerMw(point);
      assertThat(rings.load(point.x(), point.y(), 0)).isBetween(powerMw, powerMw * 1.1000001);
    }
  }

  @Test
  void thePolicyThatLosesLeastIsChosen() {
    double[][] utilityByColumnThenRow = {{5, 1, 5}, {5, 1, 5}, {1, 4, 1}};
    List<Scape.LocalUtility> reports = new ArrayList<>();
    for (int column = 0; column < 3; column++) {
      for (int row = 0; row < 3; row++) {
        reports.add(
            new Scape.LocalUtility(
                0, new Region(0, column - 3, row + 6), utilityByColumnThenRow[column][row]));
      }
    }

    assertThat(Scape.minLossPolicy(reports, 3)).isEqualTo(new Scape.Policy(3, 2, 1));
    assertThat(Scape.gridSide(0.4)).isEqualTo(40);
  }
}
