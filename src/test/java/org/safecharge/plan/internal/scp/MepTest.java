package org.safecharge.plan.internal.scp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.Peak;
import org.safecharge.exposure.RandomBenches;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Bench;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.plan.Progress;

class MepTest {
  @Property(tries = 400, seed = "1")
  void findsARealPointWithinEpsilonOfThePeak(@ForAll long seed) {
    Bench bench = RandomBenches.of(seed, 10);
    Levels levels = Levels.of(new Random(seed).doubles(bench.chargers().size()).toArray());
    double epsilon = new double[] {0.002, 0.05, 0.3}[Math.floorMod(seed, 3)];
    Point point = Mep.find(bench, levels, epsilon, Progress.NONE).point();

    assertThat(bench.emr(levels, point))
        .isGreaterThanOrEqualTo((1 - epsilon) * Exposure.peak(bench, levels).lower());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "thin-lens",
        "just-apart",
        "peak-in-the-middle",
        "crossing-beams",
        "heading-wraps",
        "same-spot",
        "room-12",
        "mixed-24",
        "hall-60",
        "crowded-100"
      })
  void findsPeaksThatHide(String name) {
    Bench bench = BenchFile.read(Path.of("src/test/resources/cases", name + ".json")).bench();
    Levels levels = Levels.all(bench.chargers().size(), 1);
    Peak peak = Exposure.peak(bench, levels);

    assertThat(Mep.find(bench, levels, 0.02, Progress.NONE).emr())
        .isBetween(0.98 * peak.lower(), peak.upper());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.06, 0.4})
  void chordsErrByExactlyEpsilon(double epsilon) {
    ChargerModel model = ChargerModel.disc(41.93, 0.6428, 40);
    Chords.Segment segment = Chords.of(model, epsilon).get(1);
    double worst = 0;
    for (int step = 0; step <= 1000; step++) {
      double pastM = (segment.outerM() - segment.innerM()) * step / 1000;
      worst =
          Math.max(
              worst,
              1
                  - model.onAxisMw(segment.innerM() + pastM)
                      / (segment.innerMw() - segment.slope() * pastM));
    }

    assertThat(worst).isBetween(epsilon * 0.999, epsilon * 1.000001);
  }

  @Test
  void theSwarmClimbsAndRepeatsItself() {
    Bench bench = BenchFile.read(Path.of("src/test/resources/cases/scp-12.json")).bench();
    Levels levels = Levels.all(12, 1);
    Peak peak = Exposure.peak(bench, levels);

    assertThat(Swarm.find(bench, levels, 3).emr()).isBetween(0.9 * peak.lower(), peak.upper());
    assertThat(Swarm.find(bench, levels, 3)).isEqualTo(Swarm.find(bench, levels, 3));
  }
}
