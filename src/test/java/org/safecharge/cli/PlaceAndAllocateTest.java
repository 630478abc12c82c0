package org.safecharge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.PlacementFile;
import org.safecharge.model.Bench;

class PlaceAndAllocateTest {
  private static final String PLACE = "config/place-room.yaml";

  @TempDir Path folder;

  private Path edited(String file, String from, String to) throws IOException {
    String text = Files.readString(Path.of(file));
    assertThat(text).contains(from);
    return Files.writeString(folder.resolve("edited.yaml"), text.replace(from, to));
  }

  @ParameterizedTest
  @ValueSource(strings = {"room.yaml", "room.json"})
  void placeWritesAWiredBenchWithTheSameCertificate(String name) throws IOException {
    Path out = folder.resolve(name);
    Cli placed =
        Cli.run(
            "place",
            edited(PLACE, "id: n1", "id: '007'"),
            "--effort",
            0.02,
            "--out",
            out,
            "--json");

    assertThat(placed.status()).isZero();
    assertThat(placed.json().get("chargers")).hasSize(5);
    assertThat(Cli.run("verify", out, "--levels", "1,1,1,1,1", "--json").json().get("peak"))
        .isEqualTo(placed.json().get("peak"));
    Bench bench = BenchFile.readWired(out).bench();
    assertThat(bench.withChargers(List.of()))
        .isEqualTo(PlacementFile.read(folder.resolve("edited.yaml")).problem().bench());
    assertThat(bench.limit().margin()).isEqualTo(0.04);
    assertThat(bench.nodes().get(0).id()).isEqualTo("007");
    assertThat(bench.meters()).hasSize(1);
  }

  @Test
  void aBenchInAnotherFolderStillFindsTheBrokersFiles() throws IOException {
    Path file =
        edited(PLACE, "devices:", "mqtt: {url: 'ssl://127.0.0.1:8883', caFile: ca.pem}\ndevices:");
    Path out = Files.createDirectory(folder.resolve("elsewhere")).resolve("room.yaml");

    assertThat(Cli.run("place", file, "--algorithm", "random", "--out", out).status()).isZero();
    assertThat(out).content().contains(folder.resolve("ca.pem").toString());
  }

  @Test
  void placeExplainsALimitThatOneChargerBreaks() throws IOException {
    Path out = folder.resolve("room.yaml");
    Cli placed = Cli.run("place", edited(PLACE, "limit: 125", "limit: 90"), "--out", out);

    assertThat(placed.status()).isEqualTo(1);
    assertThat(placed.out()).contains("One charger alone breaks the limit");
    assertThat(out).doesNotExist();
  }

  @Test
  void placeDoesNotOverwriteItsInput() throws IOException {
    Path file = Files.copy(Path.of(PLACE), folder.resolve("copy.yaml"));

    assertThat(Cli.run("place", file, "--out", file).status()).isEqualTo(2);
    assertThat(file).hasSameTextualContentAs(Path.of(PLACE));
  }

  @Test
  void allocateWritesABenchAndLevelsThatVerify() {
    Path out = folder.resolve("bench.yaml");
    JsonNode answer =
        Cli.run("allocate", "config/budget-bench.yaml", "--limit", 80, "--out", out, "--json")
            .json();

    StringJoiner levels = new StringJoiner(",");
    answer.get("benchLevels").forEach(level -> levels.add(level.asText()));
    Cli verified = Cli.run("verify", out, "--levels", levels, "--json");
    assertThat(answer.get("levels")).hasSize(4).allMatch(JsonNode::isInt);
    assertThat(answer.get("objective").asDouble()).isPositive();
    assertThat(verified.status()).isZero();
    assertThat(verified.json().get("peak")).isEqualTo(answer.get("peak"));
    assertThat(verified.json().get("limit").asDouble()).isEqualTo(80);
  }

  @Test
  void allocateReconfiguresAndRefinesFromItsFile() {
    JsonNode change =
        Cli.run("allocate", "config/budget-mobile.yaml", "--algorithm", "iaa", "--json")
            .json()
            .get("reconfiguration");
    assertThat(change.get("turnover").asDouble()).isEqualTo(0.5);
    assertThat(change.get("cost").asDouble()).isBetween(50.0, 200.0);

    Path out = folder.resolve("grid.json");
    JsonNode grid =
        Cli.run("allocate", "config/budget-grid.yaml", "--limit", 0.08, "--out", out, "--json")
            .json();
    assertThat(grid.at("/grid/objectives")).hasSize(12);
    assertThat(BenchFile.read(out).bench().chargers()).hasSize(grid.get("levels").size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "place | place-room | count: 5 | count: 0 | 9: count must be a whole number",
        "place | place-room | minSpacing | minSpacng | 14: unknown key",
        "place | place-room | x: [0, 4] | x: [4, 0] | 10: x must give its lower end first",
        "place | place-room | radius: 0.9 | radius: -1 | 13: radius must be greater than 0",
        "place | place-room | channel: 4 | channel: 3 | 20: the switch of charger c5",
        "place | place-room | id: n3 | id: n1 | 24: duplicate node id",
        "place | place-room | staleAfter: 5s | staleAfter: soon | 27: staleAfter",
        "place | place-room | margin: 0.04 | margin: | 6: margin must be",
        "allocate | budget-bench | step: 0.75 | step: 0 | 8: step must be greater than 0",
        "allocate | budget-bench | sector: 60 | sector: 400 | 7: sector must be",
        "allocate | budget-bench | , heading: 45 | '' | 14: a site needs the key",
        "allocate | budget-bench | limit: 110 | '' | 6: margin means nothing without a limit",
        "allocate | budget-mobile | [post] | [pots] | 22: there is no node",
        "allocate | budget-mobile | time: 60 | time: 0 | 20: time must be later",
        "allocate | budget-mobile | precision: 5 | precision: 1e-6 | 20: the path needs more than",
      })
  void badInputNamesItsLineAndCause(
      String command, String file, String from, String to, String message) throws IOException {
    Cli result = Cli.run(command, edited("config/" + file + ".yaml", from, to));

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("edited.yaml:" + message);
  }
}
