package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.simulation.VirtualRoom;

/** How far a person or cabinet that comes in afterwards moves the peak of the best safe plan. */
@EnabledIfSystemProperty(named = "scattererRooms", matches = "[1-9][0-9]*")
class AddedScattererStudyTest {
  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void aScattererAmongTheChargersUsuallyRaisesThePeak() throws IOException {
    double[] changes = new double[Integer.getInteger("scattererRooms")];
    SplittableRandom random = new SplittableRandom(0);
    int besideIt = 0;
    for (int seed = 0; seed < changes.length; seed++) {
      Bench bench = StudyRooms.bench(seed, false).stated();
      VirtualRoom room = new VirtualRoom(bench, seed);
      Levels levels = BestSafePlan.in(bench, room.truth()).levels();
      double before = room.truth().peak(levels);
      Point place = placeAmongTheChargers(bench, random);
      room.addScatterer(place);
      besideIt += room.truth().peakPoint(levels).distanceTo(place) < 0.5 ? 1 : 0;
      changes[seed] = 100 * (room.truth().peak(levels) / before - 1);
    }

    Arrays.sort(changes);
    double median = (changes[(changes.length - 1) / 2] + changes[changes.length / 2]) / 2;
    System.out.printf(
        Locale.ROOT,
        "the true peak in %d simulated rooms moved by: lowest %+.1f%%, median %+.1f%%,"
            + " 95th percentile %+.1f%%, worst %+.1f%%; it rose by over 4%% in %d,"
            + " and lay within 0.5 m of the scatterer in %d%n",
        changes.length,
        changes[0],
        median,
        changes[(int) Math.ceil(0.95 * changes.length) - 1],
        changes[changes.length - 1],
        Arrays.stream(changes).filter(change -> change > 4).count(),
        besideIt);
    assertThat(median).isPositive();
  }

  private static Point placeAmongTheChargers(Bench bench, SplittableRandom random) {
    Area area = Area.around(bench);
    while (true) {
      Point place =
          new Point(
              random.nextDouble(area.minX(), area.maxX()),
              random.nextDouble(area.minY(), area.maxY()));
      if (StudyRooms.isClearOfDiscs(bench.chargers(), place, 0)) {
        return place;
      }
    }
  }
}
