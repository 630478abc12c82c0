package org.safecharge.daemon.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.cli.Cli;
import org.safecharge.experiment.history.Events;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.RunRecord;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.exposure.Estimate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.report.Figure;
import org.safecharge.report.SurveySection;

/** One simulated survey, as the routes, the report and the console show it. */
class SurveyedBenchTest {
  private static final String BENCH =
      """
      name: pair
      limit: 100
      margin: 0.04
      model: {alpha: 7.5, beta: 0.02, emrPerPower: 4, range: 10, sector: 60, leakage: 0.12, keepOut: 0.6,
              shoulders: [{sector: 90, share: 0.6}, {sector: 120, share: 0.3}]}
      chargers:
        - {id: c1, x: 0, y: 0, heading: 45, switch: {device: relays, channel: 0}}
        - {id: c2, x: 1.6, y: 0, heading: 135, switch: {device: relays, channel: 1}}
      nodes:
        - {id: n1, x: 0.8, y: 0.8}
      meters:
        - {id: probe, x: 0.8, y: 1.2, uncertainty: 2%}
      devices:
        relays: {driver: numato, port: /dev/ttyACM0, channels: 8}
      mqtt: {port: 0}
      """;
  private static final String SURVEY =
      """
      name: survey
      bench: lab.yaml
      steps:
        - ambient
        - survey: {spots: 14, x: [-0.2, 1.8], y: [0, 1.6]}
        - save
        - apply: {levels: {c1: 1}}
        - measure
        - sweep: {grid: [2, 2], x: [0.6, 1.0], y: [0.7, 1.2]}
        - judge
      """;

  @TempDir static Path folder;
  private static Cli surveyed;
  private static Path runFolder;
  private static RunHistory history;
  private static ServedBench bench;

  /** The daemon that serves the run also starts from the survey that it saved. */
  @BeforeAll
  static void surveyAndServe() throws IOException {
    Path benchFile = Files.writeString(folder.resolve("lab.yaml"), BENCH);
    Path experiment = Files.writeString(folder.resolve("survey.yaml"), SURVEY);
    surveyed =
        Cli.run(
            "run",
            experiment.toString(),
            "--simulate",
            "--data",
            folder.resolve("data").toString());
    runFolder = folder.resolve("data/runs/1-survey");
    Files.writeString(benchFile, BENCH + "calibration: data/runs/1-survey/calibration.yaml\n");
    bench = new ServedBench(folder, HttpOptions.onLoopback(0), benchFile);
    history = RunRecord.read(bench.daemon().journal(), 1).history();
  }

  @AfterAll
  static void stop() {
    if (bench != null) {
      bench.close();
    }
  }

  @Test
  void reportCallsTheBoundStatisticalAndCountsTheReadingsAboveIt() throws IOException {
    List<SurveyRecord.Check> checks = history.survey().checks();
    long over =
        checks.stream()
            .filter(
                check ->
                    check.prediction().amplitudeSd() != null
                        && check.emr().value() > check.prediction().boundEmr())
            .count();

    assertThat(Files.readString(runFolder.resolve("report.html")))
        .contains(
            "Statistical bound from the survey",
            "99.87% at each place",
            "Surveyed EMR",
            "Uncertainty",
            "Measured against predicted",
            checks.size() + " readings at 14 spots",
            "taken, " + over + " exceeded the bound",
            "keep-out discs are not covered")
        .doesNotContainIgnoringCase("proven");
    assertThat(Files.readAllLines(runFolder.resolve("survey.csv"))).hasSize(1 + checks.size());
  }

  @Test
  void terminalCallsTheBoundStatistical() {
    assertThat(surveyed.out() + surveyed.err())
        .contains(
            "spot 14 of 14: 2 read",
            "outside the keep-out discs by a statistical bound",
            "not a proof")
        .doesNotContain("Proven", "anywhere");
    assertThat(Cli.run("verify", folder.resolve("lab.yaml").toString(), "--levels", "c1=1").out())
        .contains("statistical, not a proof", "99.87%", "outside the keep-out discs")
        .doesNotContain("No point");
  }

  @Test
  void mapHoldsTheFieldThatIsCertified() {
    Bench model = bench.daemon().interlock().model();
    JsonNode map = bench.api().get("/api/map?levels=1,0.5");
    int columns = map.path("columns").asInt();
    assertThat(map.path("bound")).hasSize(columns * map.path("rows").asInt());
    for (int i = 0; i < map.path("bound").size(); i += 97) {
      Estimate certified = Exposure.at(model, Levels.of(1, 0.5), pointOf(map, i));
      assertThat(map.path("bound").get(i).asDouble())
          .isCloseTo(certified.bound(), withinPercentage(0.01));
      assertThat(map.path("expected").get(i).asDouble())
          .isCloseTo(certified.expected(), withinPercentage(0.01));
    }
  }

  @Test
  void refusesLevelsThatDoNotFitTheBench() {
    for (String levels : List.of("", "1", "1,2", "1,NaN", "1,x", "1,1,1")) {
      assertThat(bench.api().call("GET", "/api/map?levels=" + levels, "").body())
          .as(levels)
          .contains("2 numbers from 0 to 1");
    }
  }

  @Test
  void whatIfIsStatisticalAndUsesTheSurveyedGains() throws IOException {
    Bench model = bench.daemon().interlock().model();
    JsonNode answer =
        new ObjectMapper()
            .readTree(bench.api().call("POST", "/api/what-if", "{\"levels\": {\"c1\": 1}}").body());
    double surveyedMw =
        Exposure.at(model, Levels.of(1, 0), new Point(0.8, 0.8)).expected() / model.emrPerPower();

    assertThat(answer.at("/utilities/n1").asDouble())
        .isCloseTo(model.utilityPerPower() * surveyedMw, withinPercentage(0.01));
    for (JsonNode json :
        List.of(
            answer,
            bench.api().get("/api/status"),
            bench.api().get("/api/runs/1").at("/trials/0"))) {
      assertThat(json.path("statistical").asBoolean()).isTrue();
      assertThat(json.path("confidence").asDouble()).isEqualTo(0.9987);
    }
  }

  @Test
  void aRefusalSaysThatItsPeakIsStatistical(@TempDir Path other) throws IOException {
    Path strict =
        Files.writeString(
            other.resolve("lab.yaml"),
            BENCH.replace("limit: 100", "limit: 50")
                + "calibration: "
                + runFolder.resolve("calibration.yaml"));
    HttpResponse<String> answer;
    try (ServedBench served = new ServedBench(other, HttpOptions.onLoopback(0), strict)) {
      answer = served.api().call("PUT", "/api/levels", "{\"c1\": 1}");
    }
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(409);
    JsonNode refusal = new ObjectMapper().readTree(answer.body());
    assertThat(refusal.at("/peak/upper").asDouble()).isGreaterThan(50);
    assertThat(refusal.path("statistical").asBoolean()).isTrue();
    assertThat(refusal.path("confidence").asDouble()).isEqualTo(0.9987);
  }

  @Test
  void drawsASurveyThatHasNotEnded() {
    List<RunEvent> events = history.events().list();
    List<RunEvent.SpotSurveyed> visits = history.events().all(RunEvent.SpotSurveyed.class);
    IntFunction<SurveySection> before =
        visit ->
            SurveySection.of(
                new RunHistory(new Events(events.subList(0, events.indexOf(visits.get(visit))))));

    assertThat(before.apply(0).figures())
        .extracting(Figure::heading)
        .containsExactly("Survey spots");
    assertThat(before.apply(1).sentences()).anyMatch(sentence -> sentence.contains("untested"));
    assertThat(before.apply(13).figures())
        .extracting(Figure::heading)
        .containsExactly("Surveyed EMR", "Uncertainty", "Measured against predicted");
  }

  @Test
  void consoleDrawsTheSurveyAndPaintsTheDaemonsBound() throws Exception {
    try (Browser browser = new Browser()) {
      browser.open(bench.http().consoleLink());
      browser.awaitText("#survey", "exceeded the bound");
      assertThat(browser.count("#survey img")).isEqualTo(3);

      bench.daemon().applyLevels(Map.of("c1", 1.0));
      browser.awaitText(
          "#why", "by a statistical bound (99.87% at each place) outside the keep-out discs");
      browser.awaitText("#map-title", "Surveyed bound");
      browser.find("#map[aria-busy=false]");
      browser.photograph("surveyed");

      browser.click("#tab-what-if");
      browser.click("#levels-now");
      browser.awaitText("#certificate", "not a proof");
      browser.photograph("surveyed-what-if");
      browser.click("#tab-runs");
      browser.click("#run-list input[value='1']");
      browser.awaitText("#comparison", "statistical bound");
      browser.awaitText("#run-cards", "Measured against predicted");
      browser.photograph("surveyed-run");
      assertThat(browser.errors()).isEmpty();
    } finally {
      bench.daemon().applyLevels(Map.of());
    }
  }

  @Test
  void saysWhenReadingsWidenedTheBound() {
    Map<String, Observation> high =
        Map.of("c1", Observation.exactly(500), "c2", Observation.exactly(500));
    List<RunEvent> events = new ArrayList<>(history.events().list());
    events.add(new RunEvent.SpotSurveyed(13, high));

    assertThat(SurveySection.of(new RunHistory(new Events(events))).sentences())
        .anyMatch(sentence -> sentence.contains("widened from 3 to 6 standard deviations"));
  }

  @Test
  void modelsFileHoldsTheEchoAmplitude() throws IOException {
    double echo = history.refit().orElseThrow().envelope().chargers().get(0).model().echo();

    assertThat(echo).isPositive();
    assertThat(Files.readAllLines(runFolder.resolve("models.csv")))
        .anyMatch(line -> line.startsWith("c1,envelope,") && line.contains("," + echo + ",true,"));
  }

  private static Point pointOf(JsonNode map, int index) {
    int columns = map.path("columns").asInt();
    double stepM = map.path("step").asDouble();
    return new Point(
        map.path("x").asDouble() + stepM * (index % columns),
        map.path("y").asDouble() + stepM * Math.floorDiv(index, columns));
  }
}
