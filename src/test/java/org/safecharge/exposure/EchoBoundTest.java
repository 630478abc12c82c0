package org.safecharge.exposure;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.model.SmoothBeam;

/** No point may lie over the peak of a model with echoes, or of a survey. */
class EchoBoundTest {
  private static final int POINTS = 3000;

  private static Bench bench(SplittableRandom random, boolean surveyed) {
    Bench shipped = BenchFile.read(Path.of("config/survey-bench.yaml")).bench();
    List<Charger> chargers = new ArrayList<>();
    for (Charger listed : shipped.chargers().subList(0, random.nextInt(1, 6))) {
      Charger charger =
          new Charger(
              listed.id(),
              place(random),
              random.nextDouble(360),
              listed.model().withEcho(random.nextDouble(0.6)));
      chargers.add(surveyed ? charger.withSurvey(survey(charger, random)) : charger);
    }
    return shipped.withChargers(chargers);
  }

  private static FieldSurvey survey(Charger charger, SplittableRandom random) {
    SmoothBeam beam =
        new SmoothBeam(charger.position(), charger.headingDeg(), 2.6, 0.02, 60, 0.02, 0.3);
    List<FieldSurvey.Spot> spots = new ArrayList<>();
    for (int i = 0; i < 25; i++) {
      Point point = charger.position().moved(random.nextDouble(0.6, 1.2), random.nextDouble(360));
      spots.add(
          new FieldSurvey.Spot(
              point, Math.abs(beam.direct(point) + 0.4 * random.nextGaussian()), 0.05));
    }
    return new FieldSurvey(beam, 0.3, FieldSurvey.MIN_DEVIATIONS, spots);
  }

  private static Point place(SplittableRandom random) {
    return new Point(random.nextDouble(2.4), random.nextDouble(2.4));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePeakCoversEveryPointOutsideTheDiscs(boolean surveyed) {
    for (int seed = 0; seed < 12; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Bench bench = bench(random, surveyed);
      Levels levels = Levels.of(random.doubles(bench.chargers().size(), 0.1, 1).toArray());
      double upper = Exposure.peak(bench, levels).upper();
      double highest = 0;
      for (int i = 0; i < POINTS; i++) {
        Charger near = bench.chargers().get(i % bench.chargers().size());
        // Peaks lie at the rims, so most of the points do.
        Point point =
            near.position()
                .moved(0.6 + 2 * Math.pow(random.nextDouble(), 6), random.nextDouble(360));
        if (bench.chargers().stream().allMatch(one -> one.position().distanceTo(point) >= 0.6)) {
          highest = Math.max(highest, Exposure.at(bench, levels, point).bound());
        }
      }
      assertThat(highest).as("seed %d", seed).isLessThanOrEqualTo(upper * (1 + 1e-9));
      if (surveyed) {
        assertThat(highest).as("seed %d", seed).isGreaterThan(0.9 * upper);
      }
    }
  }
}
