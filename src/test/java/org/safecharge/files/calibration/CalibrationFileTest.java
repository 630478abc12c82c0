package org.safecharge.files.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.calibration.Calibration;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.FitOptions;
import org.safecharge.calibration.Interval;
import org.safecharge.calibration.PairedSample;
import org.safecharge.calibration.Quantity;
import org.safecharge.calibration.Sample;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.Point;

class CalibrationFileTest {
  private static final String BENCH =
      """
      limit: 125
      model: {alpha: 40, beta: 0.6, range: 2, sector: 60}
      devices: {relays: {driver: numato, port: /dev/null}}
      chargers:
        - {id: c1, x: 0, y: 0, heading: 30, switch: {device: relays, channel: 0}}
        - {id: c2, x: 5, y: 0, heading: 180, switch: {device: relays, channel: 1}}
      calibration: fits/lab.yaml
      """;

  @TempDir Path folder;

  /** A simulated beam that points {@code turnDeg} off the angles' zero. */
  private static List<Sample> samples(String id, double turnDeg) {
    Random random = new Random(1);
    List<Sample> samples = new ArrayList<>();
    for (double distanceM : new double[] {0.3, 0.7, 1.5}) {
      for (double angleDeg = -165; angleDeg <= 180; angleDeg += 15) {
        double share = Math.max(0.02, Math.pow(0.5, Math.pow((angleDeg - turnDeg) / 30, 2)));
        double value =
            42 * share / Math.pow(distanceM + 0.64, 2) * (1 + 0.01 * random.nextGaussian());
        samples.add(new Sample(id, distanceM, angleDeg, value, Censoring.EXACT));
      }
    }
    return samples;
  }

  private static SavedCalibration saved(String id, double turnDeg) {
    return new SavedCalibration(
        Calibrator.fit(samples(id, turnDeg), FitOptions.DEFAULT),
        Quantity.EMR,
        null,
        true,
        "a test");
  }

  private Path bench(SavedCalibration saved, String text) throws IOException {
    CalibrationFile.write(folder.resolve("fits/lab.yaml"), saved);
    return Files.writeString(folder.resolve("bench.yaml"), text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lab.yaml", "lab.json"})
  void anyFitReadsBackTheSame(String name) {
    Random random = new Random(2);
    List<Sample> samples = new ArrayList<>(samples("no", 5));
    samples.add(new Sample("no", 0.7, 0.0, 90, Censoring.EXACT));
    for (int i = 0; i < 600; i++) {
      samples.add(
          new Sample(
              "0" + random.nextInt(100),
              random.nextInt(4) * 0.7,
              random.nextBoolean() ? null : random.nextInt(12) * 30.0,
              Math.pow(10, 3 * random.nextDouble()),
              random.nextBoolean()
                  ? Censoring.EXACT
                  : List.of(Censoring.values()).get(random.nextInt(4))));
    }
    SavedCalibration saved =
        new SavedCalibration(
            Calibrator.fit(samples, FitOptions.DEFAULT.withAmbient(0.1)),
            Quantity.POWER,
            Calibrator.fitEmrPerPower(
                List.of(PairedSample.exact(1, 50), PairedSample.exact(2, 104)), 0),
            false,
            "mesures: été #2.csv",
            Map.of("no", new SavedCalibration.Heading(30, 33)),
            1.1);
    CalibrationFile.write(folder.resolve(name), saved);
    assertThat(CalibrationFile.read(folder.resolve(name))).isEqualTo(saved);
  }

  @Test
  void anEarlierFileIsKept() {
    Path file = folder.resolve("lab.yaml");
    assertThat(CalibrationFile.write(file, saved("c1", 0))).isEmpty();
    assertThat(CalibrationFile.write(file, saved("c1", 0))).isEmpty();
    assertThat(CalibrationFile.write(file, saved("c1", 5))).contains(folder.resolve("lab.1.yaml"));
    assertThat(CalibrationFile.write(file, saved("c1", 9))).contains(folder.resolve("lab.2.yaml"));
    assertThat(CalibrationFile.read(folder.resolve("lab.1.yaml"))).isEqualTo(saved("c1", 0));
    assertThat(CalibrationFile.read(file)).isEqualTo(saved("c1", 9));
  }

  @Test
  void aDamagedOrNewerFileIsRefusedWithItsLine() throws IOException {
    Path file = folder.resolve("lab.yaml");
    CalibrationFile.write(file, saved("c1", 0));
    String text = Files.readString(file);
    assertThatThrownBy(() -> CalibrationFile.parse(text.replace("version: 1", "version: 2"), "f"))
        .hasMessageContainingAll("f:1:", "a newer SafeCharge");
    assertThatThrownBy(
            () -> CalibrationFile.parse(text.replace("ambient: 0.0", "ambient: -1"), "f"))
        .hasMessageContaining("f:5: ambient must be 0 or more");
    assertThatThrownBy(
            () -> CalibrationFile.parse(text.substring(0, text.lastIndexOf("    - {")), "f"))
        .hasMessageContaining("cut short");
  }

  @Test
  void aBenchTakesTheEnvelopeForSafetyAndTheBestFitForUtility() throws IOException {
    BenchSetup setup = BenchFile.read(bench(saved("c1", 10), BENCH));
    Point ahead = new Point(0, 0).moved(4, 40);
    double truth = 42 / Math.pow(4.64, 2);
    assertThat(setup.stated().chargers().get(0).powerMw(ahead)).isZero();
    assertThat(setup.bestFit().chargers().get(0).powerMw(ahead))
        .isCloseTo(truth, within(0.03 * truth));
    assertThat(setup.bench().chargers().get(0).powerMw(ahead))
        .isGreaterThan(truth)
        .isGreaterThan(setup.bestFit().chargers().get(0).powerMw(ahead));
    assertThat(setup.bench().chargers().get(1)).isEqualTo(setup.stated().chargers().get(1));
    assertThat(setup.calibration().orElseThrow().text())
        .isEqualTo(Files.readString(folder.resolve("fits/lab.yaml")));
  }

  @Test
  void aCommonFitServesEveryChargerWithoutTurningItsEnvelope() throws IOException {
    BenchSetup setup = BenchFile.read(bench(saved("all", 10), BENCH));
    assertThat(setup.bench().chargers())
        .extracting(Charger::headingDeg)
        .containsExactly(30.0, 180.0);
    for (Charger charger : setup.bench().chargers()) {
      for (double angleDeg : new double[] {-10, 0, 10}) {
        assertThat(charger.powerMw(charger.pointAt(3, angleDeg)))
            .isGreaterThan(42 / Math.pow(3.64, 2));
      }
    }
  }

  @Test
  void calibratingAgainTurnsAChargerOnce() throws IOException {
    BenchSetup first = BenchFile.read(bench(saved("c1", 10), BENCH));
    SavedCalibration fromCorrected = saved("c1", 0).takenOn(first.stated(), first.bench());
    SavedCalibration fromStated = saved("c1", 10).takenOn(first.stated(), first.stated());
    for (SavedCalibration again : List.of(fromCorrected, fromStated)) {
      assertThat(BenchFile.read(bench(again, BENCH)).bench().chargers().get(0).headingDeg())
          .isCloseTo(40, within(1.0));
    }
    Path correctedByHand = bench(fromStated, BENCH.replace("heading: 30", "heading: 40"));
    assertThatThrownBy(() -> BenchFile.read(correctedByHand))
        .hasMessageContainingAll("bench.yaml:7", "put the old value back");
  }

  @Test
  void powerSamplesTakeTheHighEndOfTheRatioAndItsAmbientField() throws IOException {
    Calibration fits = new Calibration(saved("c1", 0).calibration().chargers(), 0.5);
    EmrPerPowerFit ratio = new EmrPerPowerFit(0.5, new Interval(0.4, 0.6), 0.1, 9, List.of());
    BenchSetup setup =
        BenchFile.read(
            bench(new SavedCalibration(fits, Quantity.POWER, ratio, true, "a test"), BENCH));
    assertThat(setup.bestFit().emrPerPower()).isEqualTo(0.5);
    assertThat(setup.bench().emrPerPower()).isEqualTo(0.6);
    assertThat(setup.bench().limit().ambientEmr()).isEqualTo(0.3);
    assertThat(0.6 * setup.bench().chargers().get(1).model().alpha()).isCloseTo(40, within(1e-9));
  }

  @Test
  void aSimulatedCalibrationCannotSwitchRealChargers() throws IOException {
    Path bench = bench(saved("c1", 0), BENCH);
    assertThatThrownBy(() -> BenchFile.readWired(bench))
        .hasMessageContainingAll("bench.yaml:7", "simulated");
  }

  @Test
  void aCalibrationOfAnotherBenchIsRefused() throws IOException {
    Path bench = bench(saved("c9", 0), BENCH);
    assertThatThrownBy(() -> BenchFile.read(bench)).hasMessageContainingAll("bench.yaml:7", "c9");
  }
}
