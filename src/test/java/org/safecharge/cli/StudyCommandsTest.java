package org.safecharge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.plan.placement.Placements;

class StudyCommandsTest {
  private static final String CASES = "src/test/resources/cases/";
  private static final String BENCH = CASES + "eight-chargers.yaml";

  @TempDir private Path folder;

  @Test
  void compareGivesWhatSolveGivesForEveryProblem() {
    Cli compared = Cli.run("compare", BENCH, "--limit", 115, "--epsilon", 0.3, "--json");

    assertThat(compared.status()).isZero();
    assertThat(compared.json().findValuesAsText("problem"))
        .containsExactly("onoff", "adjustable", "fair");
    assertThat(compared.json().findValues("algorithm")).hasSize(12);
    for (JsonNode problem : compared.json().get("problems")) {
      for (JsonNode row : problem.get("algorithms")) {
        JsonNode solved =
            Cli.run(
                    "solve",
                    BENCH,
                    "--limit",
                    115,
                    "--epsilon",
                    0.3,
                    "--json",
                    "--problem",
                    problem.get("problem").asText(),
                    "--algorithm",
                    row.get("algorithm").asText())
                .json();
        for (String field : List.of("objective", "peak", "rounds", "messages")) {
          assertThat(row.get(field)).as(field).isEqualTo(solved.get(field));
        }
        assertThat(row.get("gap").asDouble())
            .isEqualTo(1 - solved.get("objective").asDouble() / problem.get("bound").asDouble());
      }
    }
  }

  @Test
  void aRefusedAlgorithmIsARow() {
    Cli compared = Cli.run("compare", BENCH, "--problem", "fair", "--epsilon", 0.0001);

    assertThat(compared.status()).isZero();
    assertThat(compared.out())
        .containsPattern("area-division +refused")
        .containsPattern("equal +done")
        .contains("raise epsilon");
  }

  @Test
  void compareTakesBudgetFiles() {
    JsonNode rows =
        Cli.run("compare", CASES + "budget-example.yaml", "--json")
            .json()
            .at("/problems/0/algorithms");

    assertThat(rows.at("/1/algorithm").asText()).isEqualTo("tca");
    assertThat(rows.at("/1/gap").asDouble()).isBetween(0.0557, 0.0559);
  }

  @Test
  void compareTakesPlacementFilesUnderAnotherLimit() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("place.yaml"),
            """
        version: 1
        name: pair
        limit: 1
        model: {alpha: 10, beta: 10, range: 4}
        nodes: [{id: n1, x: 1, y: 1}]
        placement: {count: 2, area: {x: [0, 2], y: [0, 2]}}
        """);

    JsonNode problem = Cli.run("compare", file, "--limit", 0.15, "--json").json().at("/problems/0");

    assertThat(problem.findValuesAsText("algorithm")).isEqualTo(Placements.ALGORITHMS);
    assertThat(problem.findValues("upper")).hasSize(4).allMatch(upper -> upper.asDouble() <= 0.15);
    assertThat(problem.findValues("gap")).isEmpty();
  }

  @Test
  void reproduceWritesEveryLayoutsValueAndAPage() throws IOException {
    Cli run =
        Cli.run("reproduce", "P3", "--figure", "6", "--layouts", 2, "--out", folder, "--json");

    assertThat(run.status()).isZero();
    assertThat(run.json().get("status").asText()).isEqualTo("completed");
    assertThat(run.json().at("/claims/0/published").asDouble()).isEqualTo(4.5);
    assertThat(run.json().at("/claims/0/ours").asDouble())
        .isGreaterThanOrEqualTo(run.json().at("/claims/1/ours").asDouble());
    List<String> lines = Files.readAllLines(folder.resolve("p3-fig6a.csv"));
    assertThat(lines.get(0)).endsWith(",complete,simulated");
    assertThat(lines.subList(1, lines.size()))
        .hasSize(2 * 5 * 4)
        .allMatch(line -> line.endsWith(",true,true"));
    assertThat(Path.of(run.json().get("report").asText()))
        .content(StandardCharsets.UTF_8)
        .contains("SIMULATED", Files.readString(folder.resolve("p3-fig6d.svg")))
        .doesNotContain("INCOMPLETE");
  }

  @Test
  void reproduceOutOfTimeWritesWhatItHasAndFails() {
    Cli run =
        Cli.run("reproduce", "scape", "--layouts", 100, "--time-limit", "1ms", "--out", folder);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("INCOMPLETE", "no data");
    assertThat(folder.resolve("scape.html")).content(StandardCharsets.UTF_8).contains("INCOMPLETE");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "reproduce scpe | choose from scp, scape",
        "reproduce scp --figure 1 | choose from 13, 14",
        "reproduce scp --layouts 0 | from 1 to 1000",
        "reproduce scp --out pom.xml | not a folder",
        "compare config/place-room.yaml --problem fair | is a placement file",
        "compare config/budget-grid.yaml --epsilon 0.1 | no algorithm for a budget",
        "compare config/eight-chargers.yaml --epsilon 2 | epsilon must be",
        "compare config/eight-chargers.yaml --time-limit soon | --time-limit",
      })
  void badInputIsNamed(String command, String cause) {
    Cli run = Cli.run(Pattern.compile(" ").splitAsStream(command).toArray());

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
