package org.safecharge.simulation.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.simulation.Rooms;

class HiddenTruthTest {
  @Test
  void chargersDifferFromTheFileWithinTheStatedSpread() {
    ChargerModel model = Rooms.MODEL.withKeepOut(0.3);
    Bench bench = Rooms.scattered(200, model, 1);
    HiddenTruth truth = new HiddenTruth(bench, 1);
    DoubleSummaryStatistics peaks = new DoubleSummaryStatistics();
    for (int i = 0; i < 200; i++) {
      Charger filed = bench.chargers().get(i);
      double own = truth.chargerEmr(i, filed.position());
      peaks.accept(own / model.onAxisMw(0));
      assertThat(truth.betaM(i) / model.betaM()).isBetween(0.85, 1.15);
      assertThat(truth.headingDeg(i)).isCloseTo(filed.headingDeg(), within(3.0));
      assertThat(truth.chargerEmr(i, filed.position().moved(0.29, truth.headingDeg(i))))
          .isCloseTo(own, within(1e-9));
    }
    assertThat(peaks.getMin()).isBetween(0.9, 0.92);
    assertThat(peaks.getMax()).isBetween(1.08, 1.1);
    assertThat(truth.emr(Levels.off(200), Rooms.MIDDLE) / 125).isBetween(0.002, 0.005);
  }

  @Test
  void theBeamIsHalfAtTheSectorsEdgeAndHasStrayLobesAndNoRim() {
    for (long seed = 0; seed < 50; seed++) {
      HiddenTruth truth = new HiddenTruth(Rooms.facingPair(), seed);
      assertThat(gainDb(truth, 30)).isBetween(-3.5, -2.5);
      assertThat(gainDb(truth, -96)).isBetween(-20.0, -13.0);
      assertThat(gainDb(truth, 180)).isBetween(-20.0, -13.0);
      assertThat(truth.chargerEmr(0, new Point(10, 0))).isGreaterThan(0.2);
    }
  }

  @Test
  void aFullSectorRadiatesAlikeEverywhere() {
    Charger disc = new Charger("c1", new Point(0, 0), 0, ChargerModel.disc(10, 1, 4));
    HiddenTruth truth = new HiddenTruth(Rooms.facingPair().withChargers(List.of(disc)), 3);
    assertThat(gainDb(truth, 170)).isCloseTo(0, within(1e-9));
  }

  private static double gainDb(HiddenTruth truth, double offAxisDeg) {
    Point origin = new Point(0, 0);
    return 10
        * Math.log10(
            truth.chargerEmr(0, origin.moved(1, truth.headingDeg(0) + offAxisDeg))
                / truth.chargerEmr(0, origin.moved(1, truth.headingDeg(0))));
  }

  @Test
  void noPointOfAFineGridBeatsThePeak() {
    for (long seed = 0; seed < 12; seed++) {
      ChargerModel model = Rooms.MODEL.withKeepOut(0.2 * (seed % 3));
      HiddenTruth truth = new HiddenTruth(Rooms.scattered(6, model, seed), seed);
      Levels levels = Levels.of(new Random(seed).doubles(6, 0.3, 1).toArray());
      double highest = 0;
      for (int column = -40; column < 240; column++) {
        for (int row = -40; row < 240; row++) {
          highest = Math.max(highest, truth.emr(levels, new Point(column / 100.0, row / 100.0)));
        }
      }
      assertThat(truth.peak(levels)).as("seed " + seed).isGreaterThanOrEqualTo(highest * 0.9999);
    }
  }
}
