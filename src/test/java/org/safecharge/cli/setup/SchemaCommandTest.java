package org.safecharge.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.cli.Cli;
import org.safecharge.cli.FormatFixtures;
import org.safecharge.cli.Schemas;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.model.BadInputException;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;

class SchemaCommandTest {
  private static final String BENCH =
      """
      limit: 125
      model: {alpha: 41.93, beta: 0.6428, range: 4}
      chargers: [{id: c1, x: 0, y: 0}]
      nodes: [{id: n1, x: 1, y: 1}]
      meters: [{id: m1, x: 1, y: 1}]
      """;
  private static final String EXPERIMENT = "{bench: bench.yaml, steps: [ambient]}";
  private static final YAMLMapper YAML = new YAMLMapper();

  private static JsonNode changed(String kind, String change) throws IOException {
    ObjectNode document = (ObjectNode) YAML.readTree(kind.equals("bench") ? BENCH : EXPERIMENT);
    return document.setAll((ObjectNode) YAML.readTree("{" + change + "}"));
  }

  private static String refusal(String kind, JsonNode document) {
    BadInputException refusal =
        catchThrowableOfType(
            BadInputException.class,
            () -> {
              if (kind.equals("bench")) {
                BenchFile.parse(document.toString(), "bench.json");
              } else {
                ExperimentFile.parse(
                    document.toString(), "experiment.json", BenchFile.parse(BENCH, "bench.yaml"));
              }
            });
    assertThat(refusal).isNotNull();
    return refusal.getMessage();
  }

  /** What a reader accepts in place of the word "qqq", as its own refusal lists it. */
  private static List<String> offered(String kind, String change) throws IOException {
    String message = refusal(kind, changed(kind, change));
    assertThat(message).contains("choose from ");
    return List.of(message.replaceFirst(".*choose from ", "").split(", "));
  }

  private static List<String> names(String kind, String pointer) {
    JsonNode node = Schemas.of(kind).requiredAt(pointer);
    return node.isArray()
        ? node.valueStream().map(JsonNode::asText).toList()
        : node.propertyStream().map(Map.Entry::getKey).toList();
  }

  @Test
  void everyShippedBenchAndExperimentIsValid(@TempDir Path starter) throws IOException {
    Cli.run("init", starter);
    List<Path> checked = new ArrayList<>();
    for (Path folder :
        List.of(
            Path.of("config"),
            Path.of("experiments"),
            Path.of("src/test/resources/cases"),
            FormatFixtures.VERSION_1,
            starter)) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file :
            files.filter(path -> path.toString().matches(".*\\.(yaml|json)")).toList()) {
          JsonNode tree = Schemas.tree(file);
          if (tree.has("steps") || tree.has("chargers")) {
            assertThat(Schemas.faults(tree.has("steps") ? "experiment" : "bench", tree))
                .as("%s", file)
                .isEmpty();
            checked.add(file);
          }
        }
      }
    }
    assertThat(checked).hasSizeGreaterThan(20);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bench | version: 2
          bench | limit: fcc
          bench | limit: -1
          bench | margin: 1
          bench | chargers: []
          bench | chargers: [{id: c1, x: 0}]
          bench | chargers: [{id: c/1, x: 0, y: 0}]
          bench | chargers: [{id: c1, x: 0, y: 0, haeding: 5}]
          bench | devices: {r: {driver: numato}}
          bench | devices: {r: {driver: gpio}}
          bench | devices: {r: {driver: numato, port: p, channels: 33}}
          bench | devices: {r: {driver: numato, port: p, topic: t}}
          bench | mqtt: {password: x}
          bench | mqtt: {port: 1, url: "tcp://broker"}
          experiment | steps: [swep]
          experiment | steps: [plan]
          experiment | steps: [{survey: {spots: 1}}]
          experiment | steps: [{plan: best}]
          experiment | steps: [{ambient: null, sample: null}]
          experiment | steps: [{apply: {levels: {c1: 2}}}]
          experiment | steps: [{sweep: {grid: [9]}}]
          experiment | algorithms: [magic]
          """)
  void schemaAndReaderBothRefuse(String kind, String change) throws IOException {
    assertThat(Schemas.faults(kind, changed(kind, ""))).isEmpty();
    assertThat(Schemas.faults(kind, changed(kind, change))).isNotEmpty();
    assertThat(refusal(kind, changed(kind, change))).startsWith(kind + ".json:");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bench | /properties | qqq: 1
          bench | /definitions/model/properties | model: {qqq: 1}
          bench | /definitions/shoulder/properties | model: {shoulders: [{qqq: 1}]}
          bench | /definitions/charger/properties | chargers: [{qqq: 1}]
          bench | /definitions/node/properties | nodes: [{qqq: 1}]
          bench | /definitions/meter/properties | meters: [{qqq: 1}]
          bench | /definitions/link/properties | master: {qqq: 1}
          bench | /definitions/mqtt/properties | mqtt: {qqq: 1}
          bench | /definitions/mapping/properties | mqtt: {map: [{qqq: 1}]}
          bench | /definitions/device/properties/driver/enum | devices: {r: {driver: qqq}}
          bench | /definitions/bridge/properties/attenuators/enum | devices: {r: {driver: bridge, port: p, attenuators: qqq}}
          experiment | /properties | qqq: 1
          experiment | /definitions/sampling/properties | sampling: {qqq: 1}
          experiment | /definitions/step/else/properties | steps: [qqq]
          experiment | /definitions/drift/properties | steps: [{drift: {qqq: 1}}]
          experiment | /definitions/survey/properties | steps: [{survey: {qqq: 1}}]
          experiment | /definitions/sample/properties | steps: [{sample: {qqq: 1}}]
          experiment | /definitions/save/properties | steps: [{save: {qqq: 1}}]
          experiment | /definitions/plan/properties | steps: [{plan: {qqq: 1}}]
          experiment | /definitions/problem/enum | steps: [{plan: qqq}]
          experiment | /definitions/apply/properties | steps: [{apply: {qqq: 1}}]
          experiment | /definitions/sweep/properties | steps: [{sweep: {qqq: 1}}]
          experiment | /definitions/point/properties | steps: [{sweep: {exclude: [{qqq: 1}]}}]
          """)
  void schemaAndReaderKnowTheSameWords(String kind, String pointer, String change)
      throws IOException {
    assertThat(names(kind, pointer)).containsExactlyInAnyOrderElementsOf(offered(kind, change));
  }

  @Test
  void eachDriverHasTheReadersKeys() throws IOException {
    for (String driver : offered("bench", "devices: {r: {driver: qqq}}")) {
      String change = "devices: {r: {driver: " + driver + ", qqq: 1}}";
      assertThat(names("bench", "/definitions/" + driver + "/properties"))
          .containsExactlyInAnyOrderElementsOf(offered("bench", change));
      assertThat(Schemas.faults("bench", changed("bench", change)))
          .anyMatch(fault -> fault.contains("qqq"));
    }
  }

  @Test
  void theAlgorithmsAreThePlanners() {
    assertThat(names("experiment", "/definitions/algorithm/enum"))
        .hasSameElementsAs(
            Stream.of(Problem.values())
                .flatMap(problem -> Planners.names(problem).stream())
                .toList());
  }

  @Test
  void everyStepWithoutARequiredOptionMayBeABareWord() {
    assertThat(names("experiment", "/definitions/step/then/enum"))
        .hasSameElementsAs(
            names("experiment", "/definitions/step/else/properties").stream()
                .filter(step -> !step.equals("plan") && !step.equals("hold"))
                .toList());
  }

  @Test
  void bothSchemasKnowTheExposureRules() throws IOException {
    List<String> rules = names("bench", "/definitions/limit/anyOf/1/enum");
    assertThat(rules)
        .hasSameElementsAs(
            Pattern.compile("[a-z0-9]+-[a-z]+")
                .matcher(refusal("bench", changed("bench", "limit: qqq")))
                .results()
                .map(match -> match.group())
                .toList());
    assertThat(names("experiment", "/definitions/limit/anyOf/1/enum")).isEqualTo(rules);
  }
}
