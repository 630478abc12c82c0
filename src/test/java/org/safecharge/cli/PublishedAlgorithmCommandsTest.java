package org.safecharge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedAlgorithmCommandsTest {
  private static final String CASES = "src/test/resources/cases/";
  private static final String EIGHT = CASES + "eight-chargers.yaml";

  @Test
  void solveReportsWhatTheAgentsDidAndNoBound() {
    Cli cli = Cli.run("solve", EIGHT, "--problem", "adjustable", "--algorithm", "scape", "--json");
    JsonNode json = cli.json();

    assertThat(cli.status()).isZero();
    assertThat(json.has("bound")).isFalse();
    assertThat(json.get("rounds").asLong()).isPositive().isLessThan(json.get("messages").asLong());
    assertThat(json.get("constraintsKept").asLong())
        .isPositive()
        .isLessThan(json.get("constraints").asLong());
    assertThat(json.get("notes").toString()).contains("one process");
  }

  @Test
  void scpSaysWhyItLeftEveryChargerOff() {
    Cli cli =
        Cli.run(
            "solve",
            CASES + "room-12.json",
            "--problem",
            "onoff",
            "--algorithm",
            "scp",
            "--epsilon",
            0.2);

    assertThat(cli.out()).contains("keeps to 288", "A smaller epsilon");
  }

  @Test
  void theOnOffBaselinesSwitchSomethingOnJustOverALoneChargersPeak() {
    String bench = CASES + "eight-chargers.yaml";
    JsonNode scp =
        Cli.run(
                "solve",
                bench,
                "--problem",
                "onoff",
                "--algorithm",
                "scp",
                "--limit",
                105,
                "--json")
            .json();
    JsonNode greedy =
        Cli.run(
                "solve",
                bench,
                "--problem",
                "onoff",
                "--algorithm",
                "greedy",
                "--limit",
                105,
                "--epsilon",
                0.5,
                "--json")
            .json();

    assertThat(scp.get("objective").asDouble()).isPositive();
    assertThat(scp.get("notes").toString()).contains("Epsilon was lowered to 0.03");
    assertThat(greedy.get("objective").asDouble()).isPositive();
    assertThat(greedy.get("peak").get("upper").asDouble()).isBetween(101.0, 105.0);
  }

  @ParameterizedTest
  @CsvSource({
    "crowded-100, adjustable, scape, 0.0001, 1",
    "crowded-100, fair, area-division, 0.0001, 1"
  })
  void whatIsTooLargeIsRefusedAndTheAlternativeNamed(
      String bench, String problem, String name, String epsilon, int limit) {
    Cli cli =
        Cli.run(
            "solve",
            CASES + bench + ".json",
            "--problem",
            problem,
            "--algorithm",
            name,
            "--epsilon",
            epsilon,
            "--limit",
            limit);

    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).contains("'default'");
  }

  @Test
  void scpRefusesACrowdWithTooManyActiveSets(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("crowd.yaml");
    Files.writeString(
        file,
        IntStream.range(0, 40)
            .mapToObj(i -> "  - {id: c" + i + ", x: " + i + ", y: 0}\n")
            .collect(
                Collectors.joining(
                    "",
                    "version: 1\nname: crowd\nlimit: 0.2\nmodel: {alpha: 100, beta: 100, range: 50}\nchargers:\n",
                    "nodes: [{id: n1, x: 0, y: 0}]\n")));
    Cli cli = Cli.run("solve", file, "--problem", "onoff", "--algorithm", "scp");

    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).contains("too large for scp", "'default'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mep", "swarm"})
  void anEstimateStandsBesideTheCertificate(String name) {
    Cli cli =
        Cli.run("verify", EIGHT, "--levels", "1,1,1,1,1,1,1,1", "--algorithm", name, "--json");

    assertThat(cli.status()).isEqualTo(1);
    assertThat(cli.json().at("/estimate/emr").asDouble())
        .isBetween(100.0, cli.json().at("/peak/upper").asDouble());
  }

  @Test
  void anEstimateThatMissesThePeakMakesNothingSafe() {
    Cli cli =
        Cli.run(
            "verify",
            CASES + "thin-lens.json",
            "--levels",
            "1,1",
            "--algorithm",
            "swarm",
            "--json");

    assertThat(cli.json().at("/estimate/emr").asDouble()).isLessThan(0.0101);
    assertThat(cli.json().get("safe").asBoolean()).isFalse();
    assertThat(Cli.run("verify", EIGHT, "--levels", "c1=1", "--algorithm", "grid").err())
        .contains("mep, swarm");
  }
}
