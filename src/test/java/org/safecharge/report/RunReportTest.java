package org.safecharge.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Censoring;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.safety.Contradiction;
import org.safecharge.safety.SafetyEvent;

class RunReportTest {
  @TempDir Path data;
  private Journal journal;
  private Path folder;

  @BeforeEach
  void open() {
    journal = Journal.open(data, failure -> {});
  }

  @AfterEach
  void close() {
    journal.close();
  }

  private long run(List<Object> events, RunStatus status) {
    long id = SampleRun.start(journal, "trial run", true);
    SampleRun.append(journal, id, events);
    journal.updateRun(id, status, null, null);
    return id;
  }

  private String page(long id) throws IOException {
    Path page = RunReport.write(journal, id, data);
    folder = page.getParent();
    return Files.readString(page).replace('\u00a0', ' ');
  }

  private List<String> lines(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file));
  }

  private static List<Object> passing() {
    return SampleRun.events(Observation.exactly(20), Observation.exactly(61.5));
  }

  @Test
  void aPassSaysSoFirstAndKeepsProofApartFromMeasurement() throws IOException {
    String page = page(run(passing(), RunStatus.COMPLETED));

    assertThat(page.substring(page.indexOf("<body>")).replaceAll("<[^>]*>", "").strip())
        .startsWith("PASS SIMULATED");
    assertThat(page)
        .contains(
            "The highest reading was 61.5 µW/cm² at (0.5, 1) m",
            "no point of the plane exceeds 101.5 µW/cm²",
            "SafeCharge 1.2.3",
            "<dd>42</dd>",
            "<li>A note.</li>");
    assertThat(page)
        .as("a silent node is not counted as zero")
        .contains("10 (1 of 2 nodes)", "+5.0%", "not heard");
  }

  @Test
  void aContradictedCertificateIsNotCalledProvenAndTheHeadlineSaysWhyTheRunFailed()
      throws IOException {
    List<Object> events = passing();
    Contradiction found = new Contradiction("probe", new Point(0.5, 1), 85, 52, 166, true);
    events.add(events.size() - 1, new SafetyEvent.Contradicted(found));
    events.add(
        events.size() - 1,
        new RunEvent.ModelContradicted(found, ((RunEvent.Began) events.get(0)).bench()));
    String page = page(run(events, RunStatus.TRIPPED));

    assertThat(page.substring(page.indexOf("<header"), page.indexOf("</header>")))
        .contains("FAIL", "A reading was above its certificate")
        .containsOnlyOnce(found.sentence());
    assertThat(page)
        .contains("Certified, but contradicted", "101.5 (contradicted)")
        .doesNotContain("Proven under the model");
    assertThat(lines("commands.csv"))
        .anyMatch(line -> line.contains("raise model") && line.contains("allowed 52"));
  }

  @Test
  void thePageIsSmallSelfContainedAndShowsTextAsText() throws IOException {
    String page = page(run(passing(), RunStatus.COMPLETED));

    assertThat(page)
        .doesNotContain("<script", "<i>", "<link", "url(", "src=")
        .contains("Mind &lt;script&gt;this")
        .hasSizeLessThan(80_000);
    assertThat(
            Pattern.compile("href=\"([^\"]*)\"").matcher(page).results().map(link -> link.group(1)))
        .isNotEmpty()
        .allMatch(
            link ->
                link.startsWith("data:")
                    || link.startsWith("#")
                    || Files.exists(folder.resolve(link)));
  }

  @Test
  void theFolderHoldsTheFilesAsTheyWereAndEveryTable() throws IOException {
    page(run(passing(), RunStatus.COMPLETED));

    assertThat(folder).isEqualTo(data.resolve("runs/1-trial-run"));
    assertThat(folder.toFile().list((parent, file) -> !file.startsWith("figure-")))
        .containsExactlyInAnyOrder(
            "report.html",
            "bench.yaml",
            "experiment.yaml",
            "samples.csv",
            "commands.csv",
            "certificates.csv",
            "charger-samples.csv",
            "fits.csv",
            "models.csv",
            "plans.csv",
            "nodes.csv",
            "sweep-1.csv");
    assertThat(Files.readString(folder.resolve("bench.yaml"))).isEqualTo("name: lab # µ\n");
    assertThat(Files.readString(folder.resolve("experiment.yaml"))).isEqualTo("steps: []\r\n");
    assertThat(lines("nodes.csv"))
        .contains("1,125,default,n1,10.5,10,true", "1,125,default,'=<i>n</i>,7,,true");
    assertThat(lines("plans.csv"))
        .contains(
            "1,planned,adjustable,default,20,20.001,c2,0.5,true,125,0,0,125,101.4,101.41,0,0,true");
    assertThat(lines("commands.csv").get(1)).endsWith(",on,relays,0,,,true");
    for (String name : folder.toFile().list((parent, file) -> file.endsWith(".csv"))) {
      List<String> rows = lines(name);
      assertThat(rows)
          .as(name)
          .allMatch(row -> row.split(",", -1).length == rows.get(0).split(",", -1).length);
    }
  }

  @Test
  void everyFigureIsAlsoAFileThatExplainsItselfWithItsData() throws IOException {
    String page =
        page(
            run(
                SampleRun.events(
                    null, new Observation(110, Censoring.AT_LEAST, 1, 0), Observation.exactly(20)),
                RunStatus.COMPLETED));

    String[] drawings = folder.toFile().list((parent, file) -> file.endsWith(".svg"));
    assertThat(drawings)
        .hasSize(page.split("<figure>", -1).length - 1)
        .contains("figure-floor-plan.svg");
    for (String drawing : drawings) {
      assertThat(Files.readString(folder.resolve(drawing)))
          .contains("(SIMULATED)", "SafeCharge run 1 on bench");
      assertThat(lines(drawing.replace(".svg", ".csv"))).hasSizeGreaterThan(1);
    }
    assertThat(lines("figure-trial-1-measured-emr.csv"))
        .contains(
            "layer,id,x (m),y (m),EMR (µW/cm²),simulated",
            "grid,,0,1,,true",
            "grid,,0.5,1,>110.0,true",
            "grid,,1,1,20,true");
  }

  @Test
  void holesAndBoundsAreNeverWrittenAsValues() throws IOException {
    String page =
        page(
            run(
                SampleRun.events(
                    null,
                    new Observation(110, Censoring.AT_LEAST, 1, 0),
                    new Observation(0.5, Censoring.AT_MOST, 1, 0)),
                RunStatus.COMPLETED));

    assertThat(lines("sweep-1.csv"))
        .containsExactly(
            "x_m,y_m,emr_uw_cm2,role,simulated",
            "0,1,,grid,true",
            "0.5,1,>110,grid,true",
            "1,1,<0.5,grid,true",
            "-0.5,1,excluded,excluded,true");
    assertThat(page)
        .contains(">INCOMPLETE", "no reading<", "meter out of range<", "left out on purpose<");
  }

  @Test
  void theReadingThatTrippedTheBenchFailsTheRunAndIsInItsSweep() throws IOException {
    List<Object> events = SampleRun.events(Observation.exactly(20), null);
    events.set(events.size() - 1, new RunEvent.LimitExceeded("m1", new Point(0.5, 1), 140, false));

    assertThat(page(run(events, RunStatus.TRIPPED)))
        .contains(">FAIL", "The bench tripped", "The highest reading was 140 µW/cm²");
    assertThat(lines("sweep-1.csv")).contains("0.5,1,140,trip,true");
  }

  @Test
  void aRunCutShortAnywhereGetsAReportThatIsNoPass() throws IOException {
    List<Object> events = passing();
    long id = run(List.of(), RunStatus.ABORTED);
    assertThat(page(id)).contains(">NO VERDICT", "The run was aborted.");
    for (Object event : events.subList(0, events.size() - 2)) {
      SampleRun.append(journal, id, List.of(event));
      assertThat(page(id)).as("after %s", event).contains(">INCOMPLETE", "The run was aborted.");
    }
  }

  @Test
  void anOverRangeSampleIsWrittenAsItsCeiling() throws IOException {
    long id = SampleRun.start(journal, "real", false);
    Reading infinite =
        new Reading(
            Reading.Kind.METER_EMR,
            "m1",
            Reading.OVERFLOW,
            Censoring.AT_LEAST,
            Reading.Freshness.FRESH,
            null,
            0,
            SampleRun.START,
            null,
            null);
    journal.addSample(id, infinite.withCeiling(200.0), false);
    journal.addSample(id, infinite.withCeiling(null), false);
    journal.flush();

    page(id);
    assertThat(lines("samples.csv").stream().skip(1).map(line -> line.split(",", -1)[4]))
        .containsExactly(">200", "over");
  }

  @Test
  void everySampleIsWrittenInOrderAndRealDataIsNotCalledSimulated() throws IOException {
    long id = SampleRun.start(journal, "real", false);
    for (int i = 0; i < 12_000; i++) {
      journal.addSample(
          id, Reading.fresh(Reading.Kind.METER_EMR, "m1", i / 4.0, i, SampleRun.START), false);
    }
    journal.flush();

    assertThat(page(id)).doesNotContain("SIMULATED").contains("had not ended");
    assertThat(lines("samples.csv"))
        .hasSize(12_001)
        .last()
        .isEqualTo("2026-03-01T10:00:00Z,11999,m1,,2999.75,,,fresh,,,false");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"../../up|1-up", "实验|1", "a/b: c.|1-a-b-c"})
  void anyNameGivesAFolderInsideRuns(String name, String expected) throws IOException {
    page(SampleRun.start(journal, name, true));
    assertThat(folder).isEqualTo(data.resolve("runs").resolve(expected));
  }

  @Test
  void textCannotBecomeAFormulaButNumbersKeepTheirSign() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Csv csv = new Csv(out, "a", false)) {
      csv.row("=1+1", "+1", "-x", "@x", " =1", "a;=1", "a,\"b\"", -1.5, 1e-7);
    }
    assertThat(out.toString(StandardCharsets.UTF_8))
        .endsWith("'=1+1,'+1,'-x,'@x,' =1,a;'=1,\"a,\"\"b\"\"\",-1.5,0.0000001,false\n");
  }

  @Test
  void theDriftSectionShowsAChangedRoomAndOneThatWasNotReadAgain() throws IOException {
    SurveyRecord.Check high =
        new SurveyRecord.Check(
            new Point(0.5, 1),
            new SurveyRecord.Prediction("c1", 25, 42, 0.5),
            Observation.exactly(64));
    assertThat(calibrationSection(new RunEvent.SurveyRechecked(List.of(high, high))))
        .contains(
            "The room has changed since its survey: 2 readings",
            "(0.5, 1)",
            ">25<",
            ">64<",
            "+6.0");
    assertThat(calibrationSection(new RunEvent.SurveyRechecked(List.of())))
        .contains("No spot of the saved survey was read again")
        .doesNotContain("<table");
  }

  private String calibrationSection(RunEvent event) throws IOException {
    List<Object> events = passing();
    events.add(1, event);
    String page = page(run(events, RunStatus.COMPLETED));
    assertThat(page).contains("<h2>Calibration</h2>");
    int start = page.indexOf("<h2>Calibration</h2>");
    return page.substring(start, page.indexOf("</section>", start));
  }
}
