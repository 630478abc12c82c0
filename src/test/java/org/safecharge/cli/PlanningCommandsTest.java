package org.safecharge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PlanningCommandsTest {
  private static final Path CASES = Path.of("src/test/resources/cases");
  private static final Path EIGHT = CASES.resolve("eight-chargers.yaml");

  static List<JsonNode> peakRows() throws IOException {
    return rows("peak");
  }

  static List<JsonNode> solveRows() throws IOException {
    return rows("solve");
  }

  @ParameterizedTest
  @MethodSource("peakRows")
  void verifyBoundsEachKnownPeak(JsonNode row) {
    String levels = row.get("levels").toString().replaceAll("[\\[\\]]", "");
    Cli run = Cli.run("verify", file(row), "--levels", levels, "--json");
    double peak = row.get("peak").asDouble();

    assertThat(run.json().get("safe")).isEqualTo(row.get("safe"));
    assertThat(run.status()).isEqualTo(row.get("safe").asBoolean() ? 0 : 1);
    assertThat(run.json().at("/peak/upper").asDouble()).isBetween(peak, peak * 1.001);
    assertThat(run.json().at("/peak/lower").asDouble()).isBetween(peak * 0.999, peak * 1.001);
  }

  @Test
  void verifyClaimsNothingInsideKeepOutDiscs(@TempDir Path scratch) throws IOException {
    Path fenced =
        Files.writeString(
            scratch.resolve("fenced.yaml"),
            """
            limit: 125
            model: {alpha: 41.93, beta: 0.6428, range: 4, keepOut: 0.6}
            chargers: [{id: c1, x: 0, y: 0}]
            """);
    assertThat(Cli.run("verify", fenced, "--levels", "1").out())
        .contains("No point outside the keep-out discs exceeds");
    assertThat(Cli.run("verify", EIGHT, "--levels", "1,0,0,0,0,0,0,0").out())
        .contains("No point exceeds");
  }

  @ParameterizedTest
  @MethodSource("solveRows")
  void solveReachesEachKnownBound(JsonNode row) {
    Cli run =
        Cli.run(
            "solve",
            file(row),
            "--problem",
            row.get("problem").asText(),
            "--limit",
            row.get("limit"),
            "--json");
    JsonNode answer = run.json();
    double bound = row.get("bound").asDouble();

    assertThat(run.status()).isZero();
    assertThat(answer.at("/peak/upper").asDouble())
        .isLessThanOrEqualTo(row.get("limit").asDouble());
    assertThat(answer.get("objective").asDouble()).isBetween(bound * 0.999, bound * 1.000001);
    assertThat(answer.get("bound").asDouble())
        .isBetween(answer.get("objective").asDouble(), bound * 1.001);
  }

  @Test
  void aChargerThatAloneBreaksTheLimitIsExplained() {
    String note = "Charger c2 alone breaks the limit: at full level it peaks at 101.5";
    Cli verify = Cli.run("verify", EIGHT, "--levels", "c2=1", "--limit", "0.5 W/m2");
    Cli solve = Cli.run("solve", EIGHT, "--problem", "onoff", "--limit", 50);

    assertThat(verify.status()).isEqualTo(1);
    assertThat(verify.out()).contains("UNSAFE", note, "0.4927 at most").doesNotContain("c1");
    assertThat(solve.out()).contains(note, "Total utility: 0.");
  }

  @Test
  void aTimeLimitStillGivesASafePlan() {
    Cli run =
        Cli.run(
            "solve",
            CASES.resolve("crowded-100.json"),
            "--problem",
            "onoff",
            "--time-limit",
            "1ms",
            "--json");

    assertThat(run.json().get("safe").asBoolean()).isTrue();
    assertThat(run.json().get("objective").asDouble()).isPositive();
    assertThat(run.json().get("bound").asDouble()).isGreaterThan(3.507);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "verify --levels 1,1 | has 8 chargers",
        "verify --levels 1,1,1,NaN,1,1,1,1 | level of c4",
        "verify --levels c1=1.5 | level of c1",
        "verify --levels c1=1,c1=0 | twice",
        "verify --levels c9=1 | no charger c9",
        "verify --levels c1=1 --limit -3 | --limit",
        "solve --problem fair --algorithm magic | choose from default",
        "solve --problem fair --epsilon 1 | epsilon",
        "solve --problem fair --time-limit soon | --time-limit"
      })
  void badArgumentsAreNamed(String words, String cause) {
    Cli run = Cli.run(Stream.concat(Arrays.stream(words.split(" ")), Stream.of(EIGHT)).toArray());

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }

  private static List<JsonNode> rows(String kind) throws IOException {
    List<JsonNode> rows = new ArrayList<>();
    new ObjectMapper()
        .readTree(CASES.resolve("expected.json").toFile())
        .get(kind)
        .forEach(rows::add);
    // The large fields are generated, and belong to the benchmarks.
    rows.removeIf(row -> row.get("case").asText().startsWith("scape-"));
    return rows;
  }

  private static Path file(JsonNode row) {
    Path json = CASES.resolve(row.get("case").asText() + ".json");
    return Files.exists(json) ? json : CASES.resolve(row.get("case").asText() + ".yaml");
  }
}
