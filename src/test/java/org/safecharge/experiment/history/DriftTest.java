package org.safecharge.experiment.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.experiment.LightBench;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.journal.RunStatus;
import org.safecharge.simulation.VirtualRoom;

class DriftTest {
  private static final int ROOMS = Integer.getInteger("rooms", 2);
  private static final String CHECK = "steps: [ambient, drift, plan: adjustable, apply, measure]";
  private static final String REFIT = "steps: [ambient, sample, refit, plan: adjustable, apply]";

  @TempDir static Path folder;
  private static BenchSetup calibrated;

  @BeforeAll
  static void calibrateOnce() throws Exception {
    try (LightBench bench = fresh(0)) {
      calibrated = calibrate(bench, 0);
    }
  }

  private static LightBench fresh(long seed) throws Exception {
    return new LightBench(
        LightBench.eightChargers(folder), seed, Files.createTempDirectory(folder, "data"));
  }

  private static BenchSetup calibrate(LightBench bench, long seed) throws IOException {
    bench.run("steps: [ambient, sample, refit, save]");
    Path file =
        bench
            .report(Files.createTempDirectory(folder, "room" + seed))
            .resolveSibling("calibration.yaml");
    return LightBench.eightChargers(folder, "\\z", "calibration: " + file + "\n");
  }

  private static LightBench later(BenchSetup setup, long seed) throws Exception {
    LightBench bench = new LightBench(setup, seed, Files.createTempDirectory(folder, "data"));
    // Or the check would meet the very noise that the calibration did.
    bench.room.advance(Duration.ofMinutes(1));
    return bench;
  }

  private static Map<String, Drift.Kind> findings(LightBench bench) {
    assertThat(bench.history().drift()).hasSize(8);
    return bench.history().drift().stream()
        .filter(drift -> drift.kind() != Drift.Kind.STEADY)
        .collect(Collectors.toMap(Drift::chargerId, Drift::kind));
  }

  @Test
  void aSteadyBenchGoesOnAndPredictsWithTheBestFit() throws Exception {
    try (LightBench bench = later(calibrated, 0)) {
      assertThat(bench.run(CHECK).status()).isEqualTo(RunStatus.COMPLETED);
      assertThat(findings(bench)).isEmpty();
      assertThat(bench.history().trials().get(0).bestModel().chargers())
          .isEqualTo(calibrated.bestFit().chargers());
      assertThat(bench.history().began().calibration().text())
          .isEqualTo(calibrated.calibration().orElseThrow().text());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, DEAD, COMPLETED", "0.2, 0, BLOCKED, COMPLETED", "0.7, 0, WEAKER, COMPLETED",
        "1.15, 0, STRONGER, TRIPPED",
    "1, 8, TURNED, TRIPPED", "1, -30, TURNED, TRIPPED", "1, 80, TURNED, TRIPPED",
        "1, 180, TURNED, TRIPPED"
  })
  void namesAFaultAndStopsWhenItMayBeUnsafe(
      double factor, double turnDeg, Drift.Kind kind, RunStatus status) throws Exception {
    try (LightBench bench = later(calibrated, 0)) {
      bench.room.scale(3, factor);
      bench.room.turn(3, turnDeg);
      assertThat(bench.run("steps: [ambient, drift, apply: {levels: {c1: 1}}]").status())
          .isEqualTo(status);
      assertThat(findings(bench)).isEqualTo(Map.of("c4", kind));
      assertThat(bench.history().trials()).hasSize(kind.isUnsafe() ? 0 : 1);
    }
  }

  @Test
  void swappedChannelsStopEvenARunThatRefits() throws Exception {
    try (LightBench bench = later(calibrated, 0)) {
      bench.room.swapSwitches(0, 3);
      assertThat(bench.run(REFIT).reason())
          .contains(
              "c1 is wired to the wrong channel: its switch powers c4",
              "c4 is wired to the wrong channel: its switch powers c1");
      assertThat(bench.history().fieldSamples()).isEmpty();
      assertThat(bench.report(Path.of(System.getProperty("reports", folder.toString()), "drift")))
          .content(StandardCharsets.UTF_8)
          .contains("miswired: powers c4");
    }
  }

  @Test
  void aRefitCoversASmallTurnAndAGainButDoesNotTrustALoss() throws Exception {
    try (LightBench bench = later(calibrated, 0)) {
      bench.room.turn(1, 12);
      bench.room.scale(3, 1.15);
      bench.room.scale(5, 0.4);
      assertThat(bench.run(REFIT).status()).isEqualTo(RunStatus.COMPLETED);
      assertThat(findings(bench)).containsOnlyKeys("c2", "c4", "c6");
      assertThat(bench.history().safetyModel().chargers().get(5))
          .isEqualTo(calibrated.bench().chargers().get(5));
      assertThat(bench.room.highestTruePeak()).isLessThan(125);
    }
  }

  @Test
  void aRefitDoesNotCoverALargeTurnAndABlockedChargerIsNotSaved() throws Exception {
    try (LightBench bench = later(calibrated, 0)) {
      bench.room.turn(1, 110);
      assertThat(bench.run(REFIT).reason()).contains("c2 seems turned", "does not cover");
    }
    try (LightBench bench = later(calibrated, 0)) {
      bench.room.scale(1, 0.3);
      assertThat(bench.run("steps: [ambient, sample, refit, save]").reason())
          .contains("c2 seems blocked");
      assertThat(bench.history().saving()).isEmpty();
    }
  }

  /**
   * Each room is checked as it was calibrated, and then with one of each fault at seeded places.
   */
  @Test
  void steadyRoomsRaiseNoAlarmAndFaultyOnesAreNamed() throws Exception {
    List<String> falseAlarms = new ArrayList<>();
    List<String> misnamed = new ArrayList<>();
    for (int seed = 1; seed <= ROOMS; seed++) {
      BenchSetup setup;
      try (LightBench bench = fresh(seed)) {
        setup = calibrate(bench, seed);
      }
      try (LightBench bench = later(setup, seed)) {
        bench.run("steps: [ambient, drift]");
        if (!findings(bench).isEmpty()) {
          falseAlarms.add(seed + ": " + findings(bench));
        }
        Map<String, Drift.Kind> faults = breakAtRandom(bench.room, new Random(seed));
        bench.run("steps: [ambient, drift]");
        if (!findings(bench).equals(faults)) {
          misnamed.add(seed + ": " + findings(bench) + " for " + faults);
        }
      }
    }
    System.out.printf(
        "%d simulated rooms: false alarms in %d, a fault misnamed in %d%n",
        ROOMS, falseAlarms.size(), misnamed.size());
    assertThat(falseAlarms).isEmpty();
    assertThat(misnamed).isEmpty();
  }

  private static Map<String, Drift.Kind> breakAtRandom(VirtualRoom room, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, 8).boxed().toList());
    Collections.shuffle(order, random);
    room.scale(order.get(0), 0);
    room.scale(order.get(1), random.nextDouble(0.05, 0.4));
    room.scale(order.get(2), random.nextDouble(1.15, 1.5));
    room.turn(order.get(3), (random.nextBoolean() ? 1 : -1) * random.nextDouble(8, 180));
    room.swapSwitches(order.get(4), order.get(5));
    List<Drift.Kind> kinds =
        List.of(
            Drift.Kind.DEAD,
            Drift.Kind.BLOCKED,
            Drift.Kind.STRONGER,
            Drift.Kind.TURNED,
            Drift.Kind.MISWIRED,
            Drift.Kind.MISWIRED);
    return IntStream.range(0, kinds.size())
        .boxed()
        .collect(Collectors.toMap(i -> "c" + (order.get(i) + 1), kinds::get));
  }
}
