package org.safecharge.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.experiment.history.HoldInterval;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.journal.Event;
import org.safecharge.journal.EventJson;
import org.safecharge.journal.Journal;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.safety.SafetyEvent;

/** What format version 1 wrote must stay readable, and what a newer one writes must be refused. */
class StoredFormatsTest {
  private static final int CALIBRATING_RUN = 1;
  private static final int TRIPPED_RUN = 3;
  private static final int PAUSED_RUN = 4;

  @TempDir Path copy;
  private JsonNode recorded;

  @BeforeEach
  void copyTheFixture() throws IOException {
    copyFolder(FormatFixtures.VERSION_1, copy);
    recorded = Schemas.tree(copy.resolve("recorded.json"));
  }

  private static void copyFolder(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    for (Path file : list(from)) {
      Files.copy(file, to.resolve(file.getFileName()));
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  private Path report(int run) {
    return Path.of(Cli.run("report", run, "--data", copy, "--json").json().get("report").asText())
        .getParent();
  }

  private static List<Double> column(Path table, String title) throws IOException {
    if (!Files.exists(table)) {
      return List.of();
    }
    return new CsvMapper()
            .readerForMapOf(String.class)
            .with(CsvSchema.emptySchema().withHeader())
            .<Map<String, String>>readValues(table.toFile())
            .readAll()
            .stream()
            .filter(row -> !"trip".equals(row.get("role")) && row.get(title).matches("[\\d.]+"))
            .map(row -> Double.valueOf(row.get(title)))
            .toList();
  }

  private static List<Double> sweepReadings(Path folder) throws IOException {
    List<Double> readings = new ArrayList<>(column(folder.resolve("sweep-1.csv"), "emr_uw_cm2"));
    readings.addAll(column(folder.resolve("sweep-2.csv"), "emr_uw_cm2"));
    return readings;
  }

  private List<Double> recorded(int run, String key) {
    return recorded.get(run - 1).get(key).valueStream().map(JsonNode::asDouble).toList();
  }

  @Test
  void runsAndReportGiveTheRecordedValues() throws IOException {
    JsonNode runs = Cli.run("runs", "--data", copy, "--json").json().get("runs");
    assertThat(runs).hasSize(4);
    for (JsonNode listed : runs) {
      int run = listed.get("run").asInt();
      assertThat(listed.get("status")).isEqualTo(recorded.get(run - 1).get("status"));
      assertThat(listed.get("verdict")).isEqualTo(recorded.get(run - 1).get("verdict"));
      Path folder = report(run);
      assertThat(sweepReadings(folder)).isEqualTo(recorded(run, "sweepReadings"));
      assertThat(column(folder.resolve("nodes.csv"), "measured_utility"))
          .isEqualTo(recorded(run, "measuredUtilities"));
    }
  }

  @Test
  void thePausedRunGoesOnAndKeepsItsPoints() throws IOException {
    List<Double> before = recorded(PAUSED_RUN, "sweepReadings");

    Cli resumed = Cli.run("resume", PAUSED_RUN, "--data", copy, "--json");

    assertThat(resumed.json().get("verdict").asText()).isEqualTo("pass");
    assertThat(sweepReadings(report(PAUSED_RUN)))
        .startsWith(before.toArray(Double[]::new))
        .hasSizeGreaterThan(before.size());
  }

  @Test
  void everyKindOfEventHasAFixtureAndKeepsItsFields() throws IOException, SQLException {
    Map<String, Class<?>> types =
        Stream.of(
                RunEvent.class.getPermittedSubclasses(),
                SafetyEvent.class.getPermittedSubclasses(),
                new Class<?>[] {HoldInterval.class})
            .flatMap(Stream::of)
            .collect(Collectors.toMap(Class::getSimpleName, type -> type));
    Set<String> seen = new HashSet<>();
    ObjectMapper json = new ObjectMapper();
    for (Path fixture : list(FormatFixtures.ROOT)) {
      Path data = copy.resolve(fixture.getFileName());
      copyFolder(fixture, data);
      // By SQL, since a reset belongs to no run.
      try (Connection db =
              DriverManager.getConnection("jdbc:sqlite:" + data.resolve("journal.db"));
          Statement statement = db.createStatement();
          ResultSet rows = statement.executeQuery("SELECT id, kind, json FROM events")) {
        while (rows.next()) {
          Event event =
              new Event(rows.getLong(1), Instant.EPOCH, rows.getString(2), rows.getString(3));
          assertThat(types).containsKey(event.kind());
          seen.add(event.kind());
          assertHolds(
              json.readTree(EventJson.write(EventJson.read(event, types.get(event.kind())))),
              json.readTree(event.json()),
              event.kind());
        }
      }
    }
    assertThat(seen)
        .as("a new event needs a new folder from FormatFixtures")
        .containsAll(types.keySet());
  }

  /**
   * Fields may be added. The reader skips unknown ones, so a renamed field would be lost silently.
   */
  private static void assertHolds(JsonNode now, JsonNode stored, String path) {
    if (stored.isObject()) {
      stored.forEachEntry((key, value) -> assertHolds(now.path(key), value, path + "." + key));
    } else if (stored.isArray()) {
      for (int i = 0; i < stored.size(); i++) {
        assertHolds(now.path(i), stored.get(i), path);
      }
    } else {
      assertThat(now.toString()).as(path).isEqualTo(stored.toString());
    }
  }

  @Test
  void theFrozenFilesGiveTheModelThatTheirRunBeganWith() {
    ExperimentSetup setup = ExperimentFile.readForSimulation(copy.resolve("experiment.yaml"));
    try (Journal journal = Journal.openReadOnly(copy)) {
      Bench then = RunRecord.read(journal, 2).history().began().bench();
      for (Point point : List.of(new Point(0.7, 0), new Point(1, 1), new Point(-1, 0))) {
        assertThat(setup.bench().bench().emr(Levels.of(1), point))
            .isCloseTo(then.emr(Levels.of(1), point), withinPercentage(1e-6));
      }
    }
    assertThat(setup.experiment().steps()).hasSize(6);
  }

  @Test
  void aStoredSurveyGivesTheBoundThatItsRunCertified() throws IOException {
    Path survey = copy.resolve("survey");
    copyFolder(FormatFixtures.ROOT.resolve("1-survey"), survey);

    Bench stored = BenchFile.read(survey.resolve("calibrated-bench.yaml")).bench();

    try (Journal journal = Journal.openReadOnly(survey)) {
      Certificate then =
          RunRecord.read(journal, 1)
              .history()
              .trials()
              .get(0)
              .applied()
              .orElseThrow()
              .certificate();
      assertThat(stored.hasSurvey()).isTrue();
      assertThat(Exposure.peak(stored, then.levels()).upper())
          .isCloseTo(then.peak().upper(), withinPercentage(0.01));
    }
  }

  @Test
  void calibrateRepeatsARunsFitFromItsSamples() throws IOException {
    Path folder = report(CALIBRATING_RUN);

    JsonNode fit = Cli.run("calibrate", folder.resolve("charger-samples.csv"), "--json").json();

    assertThat(fit.at("/chargers/c1/alpha").asDouble())
        .isCloseTo(
            column(folder.resolve("fits.csv"), "alpha_uw_cm2_m2").get(0), withinPercentage(0.01));
  }

  @Test
  void judgeFailsTheSweepOfATrippedRun() {
    Cli judged =
        Cli.run("judge", report(TRIPPED_RUN).resolve("sweep-1.csv"), "--limit", 70, "--json");

    assertThat(judged.status()).isEqualTo(1);
    assertThat(judged.json().get("verdict").asText()).isEqualTo("fail");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bench.yaml | verify @bench.yaml --levels 1
          bench.yaml | run @replan.yaml --simulate --data @data
          bench.yaml | daemon @bench.yaml --simulate --port 0 --data @data
          replan.yaml | run @replan.yaml --simulate --data @data
          calibration.yaml | solve @calibrated-bench.yaml --problem onoff
          place.yaml | place @place.yaml
          budget.yaml | allocate @budget.yaml
          """)
  void aNewerFileIsRefused(String name, String command) throws IOException {
    Files.copy(Path.of("config/place-room.yaml"), copy.resolve("place.yaml"));
    Files.copy(Path.of("config/budget-grid.yaml"), copy.resolve("budget.yaml"));
    Path file = copy.resolve(name);
    assertThat(file).content().contains("version: 1");
    Files.writeString(
        file, Files.readString(file).replace("version: 1", "version: 2\nfutureKey: 1"));

    assertRefused(command, name, "a newer SafeCharge is needed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"runs", "report 1", "resume 4", "demo"})
  void aNewerJournalIsRefusedAndLeftAsItIs(String command) throws IOException, SQLException {
    Path journal = copy.resolve("journal.db");
    try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + journal);
        Statement statement = db.createStatement()) {
      statement.execute("PRAGMA user_version = 2");
    }
    byte[] before = Files.readAllBytes(journal);

    assertRefused(command + " --data @", "journal.db", "a newer SafeCharge wrote this journal");
    assertThat(journal).hasBinaryContent(before);
  }

  /** In the command, @ stands for the copy's folder. */
  private void assertRefused(String command, String... message) {
    Cli result =
        Cli.run(Stream.of(command.split(" ")).map(word -> word.replace("@", copy + "/")).toArray());
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }
}
