package org.safecharge.simulation.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;
import org.safecharge.simulation.Rooms;
import org.safecharge.simulation.VirtualOperator;
import org.safecharge.simulation.VirtualRoom;

class EchoRoomTest {
  private static final double WAVELENGTH_M = 0.32764;

  private final Bench bench = BenchFile.read(Path.of("config/survey-bench.yaml")).bench();

  @Test
  void onlyABenchOfRealTransmittersGetsEchoes() {
    ChargerModel real = bench.chargers().get(0).model();

    assertThat(hasEchoesWith(real)).isTrue();
    assertThat(hasEchoesWith(real.withKeepOut(0.29))).isFalse();
    assertThat(hasEchoesWith(real.withFalloff(16, 0.64))).isFalse();
    assertThat(hasEchoesWith(real.withFalloff(10, 0.02))).isFalse();
    assertThat(hasEchoesWith(real.withFalloff(4, 0.02))).isFalse();
    assertThat(new HiddenTruth(Rooms.facingPair(), 0).hasEchoes()).isFalse();
  }

  private boolean hasEchoesWith(ChargerModel lastModel) {
    List<Charger> chargers = new ArrayList<>(bench.chargers());
    chargers.set(7, chargers.get(7).withModel(lastModel));
    return new HiddenTruth(bench.withChargers(chargers), 0).hasEchoes();
  }

  @Test
  void surfacesReflectAsFresnelSays() {
    double headOn = (Math.sqrt(2.9) - 1) / (Math.sqrt(2.9) + 1);
    double brewsterCos = Math.cos(Math.atan(Math.sqrt(2.9)));

    assertThat(Material.PLASTERBOARD.reflection(true).at(1).re()).isCloseTo(-headOn, within(0.005));
    assertThat(Material.PLASTERBOARD.reflection(false).at(brewsterCos).power()).isLessThan(0.001);
    assertThat(Material.CONCRETE.reflection(false).at(0).re()).isCloseTo(-1, within(1e-9));
    assertThat(Material.METAL.reflection(true).at(0.7).re()).isCloseTo(-1, within(0.001));
    assertThat(Enclosure.around(bench, new SplittableRandom(0)).paths()).hasSize(1 + 6 + 18);
  }

  @Test
  void aMetalWallMakesAStandingWave() {
    Enclosure oneWall =
        new Enclosure(
            new Area(-3, 3, -3, 3), List.of(new Enclosure.Surface(Enclosure.X, 3, Material.METAL)));
    Transmitter source =
        new Transmitter(
            new Point(0, 0),
            0,
            AntennaPattern.near(60, new SplittableRandom(0)),
            oneWall,
            List.of());

    for (int quarters = 0; quarters < 12; quarters++) {
      double gapM = quarters * WAVELENGTH_M / 4;
      double amplitude = 1 / (3 - gapM) + (quarters % 2 == 0 ? -1 : 1) / (3 + gapM);
      assertThat(source.power(new Point(3 - gapM, 0), 0))
          .isCloseTo(amplitude * amplitude, within(0.001));
    }
  }

  @Test
  void theDirectWaveIsThreeWattsInASixtyDegreeBeam() {
    for (int seed = 0; seed < 20; seed++) {
      EchoField field = EchoField.around(bench, new SplittableRandom(seed));
      Point from = bench.chargers().get(0).position();
      double aheadMw = field.directPowerMw(0, from.moved(2, field.headingDeg(0)));

      assertThat(aheadMw * bench.emrPerPower() * 4 / 23.87).isBetween(0.899, 1.101);
      assertThat(field.directPowerMw(0, from.moved(2, field.headingDeg(0) + 30)) / aheadMw)
          .isBetween(0.45, 0.55);
    }
  }

  @Test
  void theMainBeamRipplesAsInRealRooms() {
    double[] ripplesDb = IntStream.range(0, 200).mapToDouble(this::rippleDb).sorted().toArray();

    System.out.printf(
        Locale.ROOT,
        "main-beam ripple of 200 simulated rooms: %.2f to %.2f dB RMS, median %.2f%n",
        ripplesDb[0],
        ripplesDb[199],
        ripplesDb[100]);
    assertThat(ripplesDb[0]).isBetween(0.4, 0.8);
    assertThat(ripplesDb[199]).isBetween(1.9, 2.8);
  }

  private double rippleDb(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    EchoField field = EchoField.around(bench, random);
    double sum = 0;
    for (int i = 0; i < 800; i++) {
      Point point =
          bench
              .chargers()
              .get(i % 8)
              .pointAt(random.nextDouble(0.6, 2.4), random.nextDouble(-30, 30));
      double ratio = field.chargerPowerMw(i % 8, point) / field.directPowerMw(i % 8, point);
      sum += Math.pow(10 * Math.log10(ratio), 2);
    }
    return Math.sqrt(sum / 800);
  }

  @Test
  void noOpenPointOfAFineGridBeatsThePeak() {
    for (int seed = 0; seed < Integer.getInteger("rooms", 3); seed++) {
      Bench layout =
          seed % 3 == 0
              ? bench
              : Rooms.scattered(3, new ChargerModel(26, 0.02, 9, 60, 0, 0.6, List.of()), seed);
      EchoField field = EchoField.around(layout, new SplittableRandom(seed));
      Levels levels =
          Levels.of(new Random(seed).doubles(layout.chargers().size(), 0.3, 1).toArray());
      Area room = field.floorPlan();
      double highestMw = 0;
      for (double x = room.minX(); x < room.maxX(); x += 0.019) {
        for (double y = room.minY(); y < room.maxY(); y += 0.019) {
          Point point = new Point(x, y);
          if (isOpen(layout, point)) {
            highestMw = Math.max(highestMw, field.powerMw(levels, point));
          }
        }
      }
      for (Charger charger : layout.chargers()) {
        for (int step = 0; step < 3600; step++) {
          Point point = charger.pointAt(0.600001, step / 10.0);
          if (isOpen(layout, point)) {
            highestMw = Math.max(highestMw, field.powerMw(levels, point));
          }
        }
      }

      Point peak = field.peakPoints(levels).get(0);
      assertThat(isOpen(layout, peak)).isTrue();
      assertThat(field.powerMw(levels, peak)).as("seed " + seed).isGreaterThan(0.999 * highestMw);
    }
  }

  private static boolean isOpen(Bench layout, Point point) {
    return layout.chargers().stream().allMatch(each -> each.position().distanceTo(point) >= 0.6);
  }

  @Test
  void theShippedLimitAllowsOneBareChargerAndNotAllEight() {
    DoubleSummaryStatistics alone = new DoubleSummaryStatistics();
    DoubleSummaryStatistics together = new DoubleSummaryStatistics();
    for (int seed = 0; seed < Integer.getInteger("rooms", 4); seed++) {
      HiddenTruth truth = new HiddenTruth(bench, seed);
      together.accept(truth.peak(Levels.all(8, 1)));
      for (int i = 0; i < 8; i++) {
        alone.accept(truth.peak(Levels.off(8).with(i, 1)));
      }
    }

    System.out.println("simulated peaks: one charger " + alone + ", all eight " + together);
    assertThat(alone.getMax()).isLessThan(bench.limit().emr());
    assertThat(together.getMin()).isGreaterThan(1.1 * bench.limit().emr());
  }

  @Test
  void faultsChangeTheField() {
    VirtualRoom room = new VirtualRoom(bench, 1);
    Point ahead = bench.chargers().get(0).pointAt(0.8, 0);
    double before = room.truth().chargerEmr(0, ahead);

    room.scale(0, 0.5);
    assertThat(room.truth().chargerEmr(0, ahead)).isCloseTo(before / 2, within(1e-9));
    room.turn(0, 90);
    assertThat(room.truth().chargerEmr(0, ahead)).isLessThan(before / 10);
    room.swapSwitches(0, 1);
    room.setPowered(0, true);
    assertThat(room.trueLevels()).isEqualTo(Levels.off(8).with(1, 1));

    double peak = room.highestTruePeak();
    room.addScatterer(bench.chargers().get(1).pointAt(0.75, 0));
    assertThat(room.truth().peak(room.trueLevels())).isNotCloseTo(peak, within(0.05 * peak));
    assertThatThrownBy(() -> room.addScatterer(new Point(50, 0))).hasMessageContaining("walls");
    assertThatThrownBy(() -> new VirtualRoom(Rooms.facingPair(), 1).addScatterer(ahead))
        .hasMessageContaining("without echoes");
  }

  @Test
  void theHandMissesOncePerMoveAndTheMeterReportsTheAskedPlace() {
    VirtualRoom room = new VirtualRoom(bench, 2);
    VirtualOperator operator = new VirtualOperator(room, 2);
    Point asked = bench.chargers().get(0).pointAt(0.6, 0);
    room.setPowered(0, true);
    DoubleSummaryStatistics missesM = new DoubleSummaryStatistics();

    for (int move = 0; move < 50; move++) {
      operator.ask(new Prompt.MoveMeter("probe", asked));
      Point actual = room.scene().meters().get("probe").actual();
      missesM.accept(actual.distanceTo(asked));
      double typed = 0;
      for (int i = 0; i < 100; i++) {
        typed += ((Answer.Value) operator.ask(new Prompt.TypeReading("probe", asked))).emr();
      }
      assertThat(typed / 100 / room.truth().emr(room.trueLevels(), actual)).isBetween(0.995, 1.005);
    }

    assertThat(missesM.getAverage()).isBetween(0.01, 0.015);
    assertThat(room.advance(Duration.ofSeconds(2)))
        .filteredOn(report -> report.id().equals("probe"))
        .isNotEmpty()
        .allMatch(report -> asked.equals(report.position()));
  }
}
