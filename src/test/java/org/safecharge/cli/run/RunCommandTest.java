package org.safecharge.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.cli.Cli;

/** Whole experiments on the virtual bench. */
class RunCommandTest {
  @TempDir Path folder;

  private Cli simulate(String benchChanges, String experiment) throws IOException {
    String bench = Files.readString(Path.of("config/eight-chargers.yaml"));
    Files.writeString(
        folder.resolve("bench.yaml"),
        benchChanges.isEmpty() ? bench : bench.replace("limit: 125", benchChanges));
    Path file = Files.writeString(folder.resolve("test.yaml"), "bench: bench.yaml\n" + experiment);
    return Cli.run("run", file, "--simulate", "--data", folder.resolve("data"), "--json");
  }

  private static void assertPassesAndPredicts(JsonNode run) {
    assertThat(run.get("status").asText()).isEqualTo("completed");
    assertThat(run.get("verdict").asText()).isEqualTo("pass");
    assertThat(run.get("trials"))
        .extracting(trial -> trial.get("limit").asDouble())
        .containsExactly(105.0, 115.0, 125.0);
    for (JsonNode trial : run.get("trials")) {
      assertThat(trial.at("/sweep/points").asInt()).isGreaterThanOrEqualTo(81);
      assertThat(trial.at("/sweep/max").asDouble()).isLessThan(trial.get("limit").asDouble());
      assertThat(trial.get("predictedUtility").asDouble())
          .isCloseTo(trial.get("measuredUtility").asDouble(), withinPercentage(6.5));
    }
    assertThat(run.get("measuredUtility").asDouble()).isPositive();
    assertThat(Path.of(run.get("report").asText()))
        .content(StandardCharsets.UTF_8)
        .contains("SIMULATED");
  }

  @Test
  void theDemoPassesItsSweepsAndPredictsItsUtility() {
    Cli demo = Cli.run("demo", "--data", folder, "--seed", 7, "--json");
    assertThat(demo.status()).as(demo.err()).isZero();
    assertPassesAndPredicts(demo.json());
    assertThat(demo.err()).contains("SIMULATED", "has no timer", "nearer to");
  }

  @ParameterizedTest
  @ValueSource(strings = {"onoff", "fair"})
  void theOtherBenchExperimentsPass(String name) {
    Cli run =
        Cli.run("run", "experiments/" + name + ".yaml", "--simulate", "--data", folder, "--json");
    assertThat(run.status()).as(run.err()).isZero();
    assertPassesAndPredicts(run.json());
  }

  @Test
  void theShippedCalibrationServesALaterRun() throws IOException {
    for (String file : List.of("config/eight-chargers.yaml", "experiments/calibrate.yaml")) {
      Files.createDirectories(folder.resolve(file).getParent());
      Files.copy(Path.of(file), folder.resolve(file));
    }
    Cli run =
        Cli.run(
            "run",
            folder.resolve("experiments/calibrate.yaml"),
            "--simulate",
            "--data",
            folder.resolve("data"),
            "--json");
    assertThat(run.status()).as(run.err()).isZero();
    String saved = "calibration/eight-chargers.simulated.yaml";
    assertThat(Path.of(run.json().get("calibration").asText())).isEqualTo(folder.resolve(saved));
    Cli later = simulate("limit: 125\ncalibration: " + saved, "steps: [drift]");
    assertThat(later.status()).as(later.err()).isZero();
    assertThat(later.json().get("drift").findValuesAsText("finding"))
        .hasSize(8)
        .containsOnly("steady");
  }

  @Test
  void aSeedGivesTheSameRunAgain() throws IOException {
    String experiment =
        "steps: [ambient, {apply: {levels: {c1: 0.5, c4: 1}}}, measure, {sweep: {grid: [2, 2]}}, judge]";
    assertThat(simulate("", experiment).json().get("trials"))
        .hasSize(1)
        .isEqualTo(simulate("", experiment).json().get("trials"));
  }

  @Test
  void unsafeLevelsAreRefusedAndTheRunIsIncomplete() throws IOException {
    Cli run =
        simulate(
            "",
            "steps: [{apply: {levels: {c2: 1, c4: 1, c5: 1, c6: 1, c7: 1, c8: 1}}}, sweep, judge]");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json().get("reason").asText()).contains("128.9");
    assertThat(run.json().get("verdict").asText()).isEqualTo("incomplete");
    assertThat(Path.of(run.json().get("report").asText())).exists();
  }

  @Test
  void aRoomStrongerThanItsModelTripsAndFails() throws IOException {
    // The model cuts each field off at 5 cm, and the virtual room does not.
    Files.writeString(
        folder.resolve("bench.yaml"),
        """
        name: short-range
        limit: 112
        model: {alpha: 100, beta: 1, range: 0.05, sector: 360}
        chargers: [{id: a, x: 0, y: 0}, {id: b, x: 0.2, y: 0}]
        meters: [{id: probe, x: 5, y: 5}]
        """);
    Path file =
        Files.writeString(
            folder.resolve("test.yaml"),
            "bench: bench.yaml\nsteps: [{apply: {levels: {a: 1, b: 1}}}, {sweep: {grid: [3, 3]}}, judge]");
    Cli run = Cli.run("run", file, "--simulate", "--data", folder.resolve("data"), "--json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json().get("status").asText()).isEqualTo("tripped");
    assertThat(run.json().get("verdict").asText()).isEqualTo("fail");
    assertThat(run.json().at("/sweep/verdict").asText()).isEqualTo("fail");
    assertThat(run.json().at("/sweep/max").asDouble()).isGreaterThan(112);
  }

  @Test
  void aLimitThatEveryChargerBreaksAloneIsExplained() throws IOException {
    Cli run = simulate("limit: 60", "steps: [sample, refit]");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("c1 alone would break the limit", "101.5");
  }
}
