package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.Bench;
import org.safecharge.simulation.field.HiddenTruth;

/** Runs experiments in simulated rooms, and judges what they applied by each room's real field. */
class HiddenTruthPlansTest {
  private static final int ROOMS = Integer.getInteger("rooms", 4);

  @TempDir Path folder;
  private BenchSetup setup;
  private Bench published;

  @BeforeEach
  void readTheBench() throws IOException {
    setup = LightBench.eightChargers(folder);
    published = setup.bench();
  }

  @Test
  void plansUnderTheEnvelopeAreSafeAndNearlyTheBest() throws Exception {
    List<RoomOutcome> calibrated = new ArrayList<>();
    List<RoomOutcome> uncalibrated = new ArrayList<>();
    for (int seed = 0; seed < ROOMS; seed++) {
      BestSafePlan best = BestSafePlan.in(published, new HiddenTruth(published, seed));
      calibrated.add(run("steps: [ambient, sample, refit, plan: adjustable, apply]", seed, best));
      uncalibrated.add(run("steps: [plan: adjustable, apply]", seed, best));
    }
    System.out.println("calibrated: " + RoomOutcome.safetyAndUtility(calibrated));
    System.out.println("published fit: " + RoomOutcome.safetyAndUtility(uncalibrated));
    assertThat(calibrated).allMatch(outcome -> outcome.peakEmr() <= published.limit().emr());
    assertThat(RoomOutcome.medianShare(calibrated)).isGreaterThanOrEqualTo(0.85);
  }

  private RoomOutcome run(String experiment, int seed, BestSafePlan best) throws Exception {
    try (LightBench bench =
        new LightBench(setup, seed, Files.createTempDirectory(folder, "data"))) {
      RoomOutcome outcome = RoomOutcome.of(bench, experiment, best);
      assertThat(outcome.completed()).as("seed %d: %s", seed, outcome.ending().reason()).isTrue();
      return outcome;
    }
  }
}
