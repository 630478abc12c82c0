package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.experiment.history.Events;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.SurveyRecord;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.Peak;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.calibration.CalibrationFile;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;

/** The survey step, mostly on three of the shipped survey bench's chargers, which is quicker. */
class SurveyTest {
  private static final String SURVEY = "steps: [ambient, survey: {spots: 12}]";
  private static final String TRIAL =
      "plan: adjustable, apply, measure, sweep: {grid: [2, 2]}, judge";
  private static final String[] TYPED = {"id: probe,", "id: probe, handheld: true,"};

  @TempDir Path folder;

  /** With each pattern replaced by the text after it. */
  private BenchSetup shipped(String... changes) throws IOException {
    String text = Files.readString(Path.of("config/survey-bench.yaml"));
    for (int i = 0; i < changes.length; i += 2) {
      assertThat(text).containsPattern(changes[i]);
      text = text.replaceAll(changes[i], changes[i + 1]);
    }
    return BenchFile.read(Files.writeString(folder.resolve("bench.yaml"), text));
  }

  private BenchSetup three(String... changes) throws IOException {
    return shipped(
        Stream.concat(Stream.of(".*id: c[4-8].*\\n", ""), Stream.of(changes))
            .toArray(String[]::new));
  }

  private LightBench open(BenchSetup setup) throws Exception {
    return new LightBench(setup, 1, Files.createTempDirectory(folder, "data"));
  }

  private static List<Point> moves(LightBench bench) {
    return bench.promptsDuring("survey").stream()
        .filter(Prompt.MoveMeter.class::isInstance)
        .map(prompt -> ((Prompt.MoveMeter) prompt).to())
        .toList();
  }

  private static List<String> surveyedIds(Bench model) {
    return model.chargers().stream().filter(one -> one.survey() != null).map(Charger::id).toList();
  }

  private static void assertCompleted(ExperimentRunner.Ending ending) {
    assertThat(ending.status()).as(ending.reason()).isEqualTo(RunStatus.COMPLETED);
  }

  /** Steps in at the survey's move of this number, counted from 1. */
  private static void atMove(LightBench bench, int number, LightBench.Intervention intervention) {
    bench.intervention =
        prompt ->
            prompt instanceof Prompt.MoveMeter && moves(bench).size() == number
                ? intervention.to(prompt)
                : null;
  }

  @Test
  void aTypedWalkKeepsToItsBudgetAndItsAreaAndOutOfTheDiscs() throws Exception {
    BenchSetup setup = shipped(TYPED);
    try (LightBench bench = open(setup)) {
      List<Levels> whileWalking = new ArrayList<>();
      bench.intervention =
          prompt -> {
            if (prompt instanceof Prompt.MoveMeter) {
              whileWalking.add(bench.room.trueLevels());
            }
            return null;
          };
      assertCompleted(
          bench.run("steps: [ambient, survey: {spots: 60, x: [0.305, 2.8], y: [-0.4, 2.095]}]"));

      assertThat(moves(bench))
          .hasSizeBetween(50, 60)
          .allMatch(
              point ->
                  point.x() >= 0.305 && point.x() <= 2.8 && point.y() >= -0.4 && point.y() <= 2.095)
          .allMatch(point -> StudyRooms.isClearOfDiscs(setup.bench().chargers(), point, 0.005));
      assertThat(whileWalking).noneMatch(Levels::anyOn);
      Point meter = null;
      int typed = 0;
      for (Prompt prompt : bench.promptsDuring("survey")) {
        if (prompt instanceof Prompt.MoveMeter move) {
          meter = move.to();
        } else if (prompt instanceof Prompt.TypeReading reading) {
          assertThat(reading.at()).isEqualTo(meter);
          typed++;
        }
      }
      assertThat(typed).isBetween(60, 200);
      assertThat(surveyedIds(bench.interlock.model())).hasSize(8);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7})
  void fewSpotsAreNeverExceeded(int spots) throws Exception {
    try (LightBench bench = open(three())) {
      assertCompleted(bench.run("steps: [ambient, survey: {spots: " + spots + "}]"));
      assertThat(moves(bench)).hasSizeBetween(2, spots);
    }
  }

  @Test
  void aSavedSurveyIsRefusedAtAnotherHeight() throws Exception {
    Path file;
    try (LightBench bench = open(three("\\z", "height: 1.1\n"))) {
      assertCompleted(bench.run("steps: [ambient, survey: {spots: 20}, save]"));
      file = bench.report(folder).resolveSibling("calibration.yaml");
    }
    String naming = "calibration: " + file + "\n";

    assertThat(three("\\z", naming + "height: 1.1\n").bench().hasSurvey()).isTrue();
    assertThatThrownBy(() -> three("\\z", naming + "height: 1.4\n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("height of 1.1 m", "survey the room again");
  }

  @Test
  void anAreaInsideADiscSendsNobodyAnywhere() throws Exception {
    try (LightBench bench = open(three())) {
      assertThat(bench.run("steps: [survey: {x: [1.1, 1.3], y: [2.1, 2.3]}]").reason())
          .contains("within its x and y");
      assertThat(moves(bench)).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"onoff", "adjustable", "fair"})
  void oneSurveyServesEachProblemUnderSeveralLimits(String problem) throws Exception {
    try (LightBench bench = open(three())) {
      ExperimentRunner.Ending ending =
          bench.run(
              "{limits: [95, 85], steps: [ambient, survey: {spots: 20}, "
                  + TRIAL.replace("adjustable", problem)
                  + "]}");

      assertThat(ending.verdict()).as(ending.reason()).isEqualTo(Verdict.PASS);
      assertThat(moves(bench)).hasSizeLessThanOrEqualTo(20);
      assertThat(bench.history().trials()).hasSize(2);
      assertThat(bench.room.truth().peak(bench.trueAppliedLevels())).isBetween(55.0, 85.0);
    }
  }

  @Test
  void aPausedSurveyGoesOnWhereItWasAlsoAfterARestart() throws Exception {
    String experiment = "steps: [ambient, survey: {spots: 12}, plan: adjustable, apply]";
    List<RunEvent> events;
    try (LightBench bench = open(three())) {
      atMove(
          bench,
          6,
          prompt -> {
            throw new InterruptedException();
          });
      assertThat(bench.run(experiment).status()).isEqualTo(RunStatus.INTERRUPTED);
      assertThat(bench.room.trueLevels().anyOn()).isFalse();
      events = bench.history().events().list();

      assertCompleted(bench.resume());
      assertThat(moves(bench)).hasSize(13);
      assertThat(moves(bench).get(6)).isEqualTo(moves(bench).get(5));
    }
    try (LightBench restarted = open(three())) {
      assertCompleted(restarted.runFrom(experiment, events));
      assertThat(moves(restarted)).hasSize(7);
      assertThat(restarted.history().survey().visits()).hasSize(12);
      assertThat(surveyedIds(restarted.interlock.model())).hasSize(3);
    }
  }

  @Test
  void aSkippedSpotIsNotAskedForAgain() throws Exception {
    try (LightBench bench = open(three())) {
      atMove(bench, 2, prompt -> new Answer.Skip());
      assertCompleted(bench.run(SURVEY));

      Point skipped = moves(bench).get(1);
      assertThat(moves(bench).subList(3, 12)).allMatch(point -> point.distanceTo(skipped) > 0.1);
      assertThat(bench.history().survey().checks())
          .noneMatch(check -> check.point().equals(skipped));
      assertThat(surveyedIds(bench.interlock.model())).hasSize(3);
    }
  }

  /** Move 4 is the first of the second round. */
  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void redoReplacesTheSpotBefore(int move) throws Exception {
    try (LightBench bench = open(three())) {
      atMove(bench, move, prompt -> new Answer.Redo());
      assertCompleted(bench.run(SURVEY));

      List<Point> moves = moves(bench);
      assertThat(moves.subList(move, move + 2)).isEqualTo(moves.subList(move - 2, move));
      assertThat(bench.history().events().all(RunEvent.SpotSurveyed.class)).hasSize(13);
      assertThat(bench.history().survey().visits()).hasSize(12);
    }
  }

  @Test
  void skippingEverythingCertifiesNothing() throws Exception {
    try (LightBench bench = open(three())) {
      bench.intervention = prompt -> prompt instanceof Prompt.MoveMeter ? new Answer.Skip() : null;
      assertThat(bench.run("steps: [survey, " + TRIAL + "]").reason())
          .contains("every spot was skipped");
      assertThat(bench.history().trials()).isEmpty();
    }
  }

  @Test
  void aSilentMeterStopsTheRunAndCostsNoSpot() throws Exception {
    try (LightBench bench = open(three())) {
      bench.delivered = report -> !report.id().equals("probe") || moves(bench).isEmpty();
      assertThat(bench.run(SURVEY).reason()).contains("meter probe gave no reading", "resume");

      bench.delivered = report -> true;
      assertCompleted(bench.resume());
      assertThat(bench.history().survey().visits().values())
          .hasSize(12)
          .noneMatch(visit -> visit.emrByCharger().isEmpty());
    }
  }

  @Test
  void aSaturatedMeterLowersNoModel() throws Exception {
    BenchSetup setup = three("id: probe,", "id: probe, ceiling: 30,");
    try (LightBench bench = open(setup)) {
      assertCompleted(bench.run(SURVEY));

      assertThat(bench.history().warnings()).anyMatch(text -> text.contains("over its range"));
      assertNoLowerThanStated(bench.interlock.model(), setup, 0, 1, 2);
    }
  }

  private static void assertNoLowerThanStated(Bench model, BenchSetup setup, int... chargers) {
    for (int charger : chargers) {
      Levels alone = Levels.off(3).with(charger, 1);
      assertThat(Exposure.peak(model, alone).upper())
          .isGreaterThan(0.99 * Exposure.peak(setup.stated(), alone).lower());
    }
  }

  @Test
  void aDeadChargerIsNamedAndMayComeBack() throws Exception {
    BenchSetup setup = three();
    try (LightBench bench = open(setup)) {
      bench.room.scale(1, 0);
      assertCompleted(bench.run("steps: [ambient, survey: {spots: 12}, plan: adjustable, apply]"));

      assertThat(bench.history().warnings())
          .anyMatch(text -> text.startsWith("c2:") && text.contains("dead"));
      assertThat(surveyedIds(bench.interlock.model())).containsExactly("c1", "c3");
      assertNoLowerThanStated(bench.interlock.model(), setup, 1);
    }
  }

  @Test
  void aBenchWithoutNodesCanBeSurveyed() throws Exception {
    try (LightBench bench = open(three("nodes:\\n(.*id: n.*\\n)+", ""))) {
      assertCompleted(bench.run(SURVEY));
      assertThat(moves(bench)).hasSize(12);
      assertThat(surveyedIds(bench.interlock.model())).hasSize(3);
    }
  }

  /** The bench's own limit leaves room for a bound that is extrapolated to the charger itself. */
  @Test
  void aBenchWithoutKeepOutStaysUnderItsLimit() throws Exception {
    BenchSetup setup =
        LightBench.eightChargers(folder, ".*id: c[4-8].*\\n", "", "limit: 125", "limit: 150");
    try (LightBench bench = open(setup)) {
      ExperimentRunner.Ending ending =
          bench.run("{limits: [105], steps: [ambient, survey: {spots: 20}, " + TRIAL + "]}");

      assertThat(ending.verdict()).as(ending.reason()).isEqualTo(Verdict.PASS);
      assertThat(moves(bench))
          .allMatch(point -> StudyRooms.isClearOfDiscs(setup.bench().chargers(), point, 0.19));
      assertThat(bench.room.truth().peak(bench.trueAppliedLevels())).isBetween(60.0, 105.0);
    }
  }

  @Test
  void aSurveyThatPutsEveryChargerOutOfUseDoesNotPass() throws Exception {
    try (LightBench bench = open(LightBench.eightChargers(folder, ".*id: c[4-8].*\\n", ""))) {
      ExperimentRunner.Ending ending =
          bench.run("steps: [ambient, survey: {spots: 6}, " + TRIAL + "]");
      assertThat(bench.trueAppliedLevels().anyOn()).isFalse();
      assertThat(ending.verdict()).as(ending.reason()).isEqualTo(Verdict.INCOMPLETE);
      assertThat(bench.history().trials().get(0).judgement().orElseThrow().reasons())
          .singleElement()
          .asString()
          .contains("Every charger was off", "c1, c2, c3", "keepOut");
    }
  }

  @Test
  void theReportSaysWhatTheDriftCheckFoundOfTheRoom() throws Exception {
    Path file;
    try (LightBench bench = open(three())) {
      assertCompleted(bench.run("steps: [ambient, survey: {spots: 12}, save]"));
      file = bench.report(folder).resolveSibling("calibration.yaml");
    }
    try (LightBench bench = open(three("\\z", "calibration: " + file + "\n"))) {
      assertCompleted(bench.run("steps: [drift]"));
      int readings = bench.history().survey().rechecks().size();
      assertThat(readings).isPositive();
      assertThat(Files.readString(bench.report(folder)))
          .contains(
              "The room shows no change since its survey: " + readings + " readings",
              "Surveyed spots, read again");
    }
  }

  @Test
  void aSavedSurveyCertifiesAsInItsRunAndOnlyWholeAndInPlace() throws Exception {
    Bench surveyed;
    Path file;
    try (LightBench bench = open(three())) {
      assertCompleted(bench.run("steps: [ambient, survey: {spots: 20}, save]"));
      surveyed = bench.interlock.model();
      file = bench.report(folder).resolveSibling("calibration.yaml");
    }
    String naming = "calibration: " + file + "\n";
    BenchSetup later = three("\\z", naming);

    for (Levels levels : List.of(Levels.of(1, 1, 1), Levels.of(0.3, 0, 0.8))) {
      assertThat(Exposure.peak(later.bench(), levels).upper())
          .isCloseTo(Exposure.peak(surveyed, levels).upper(), Percentage.withPercentage(1e-4));
    }
    assertThat(later.bench().limit()).isEqualTo(surveyed.limit());
    assertThat(CalibrationFile.read(file).calibration().chargers().values())
        .hasSize(3)
        .allSatisfy(
            fit -> {
              assertThat(fit.alpha())
                  .isStrictlyBetween(fit.alphaInterval().low(), fit.alphaInterval().high());
              assertThat(fit.beta()).isBetween(fit.betaInterval().low(), fit.betaInterval().high());
            });

    assertThatThrownBy(() -> three("\\z", naming, "c2, x: 1.2", "c2, x: 1.25"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("charger c2 was surveyed at", "survey the room again");

    String whole = Files.readString(file);
    Files.writeString(
        file, whole.substring(0, whole.lastIndexOf('\n', whole.lastIndexOf("amplitude")) + 1));
    assertThatThrownBy(() -> three("\\z", naming))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("calibration.yaml");
  }

  @Test
  void aNewSurveyOfADimmedChargerKeepsItsEarlierStrengthButNotItsEarlierEchoes() throws Exception {
    Path file;
    try (LightBench bench = open(three())) {
      assertCompleted(bench.run("steps: [ambient, survey: {spots: 12}, save]"));
      file = bench.report(folder).resolveSibling("calibration.yaml");
    }
    try (LightBench bench = open(three("\\z", "calibration: " + file + "\n"))) {
      Levels alone = Levels.of(0, 1, 0);
      double fullEmr = bench.room.truth().peak(alone);
      bench.room.scale(1, 0.4);
      assertCompleted(bench.run("steps: [ambient, survey: {spots: 24}]"));

      Bench model = bench.interlock.model();
      assertThat(Exposure.peak(model, alone).upper()).isGreaterThan(fullEmr);
      assertThat(model.chargers().get(1).survey().spots())
          .hasSize(
              bench.history().refit().orElseThrow().calibration().chargers().get("c2").samples());
    }
  }

  @Test
  void theBoundWidensWhenTooManyReadingsAreOverTheirPredictions() throws Exception {
    try (LightBench bench = open(three())) {
      assertCompleted(bench.run("steps: [ambient, survey: {spots: 24}]"));
      assertThat(bench.history().survey().deviations()).isEqualTo(3);

      // The same readings, had each been foretold with a fifth of the deviation.
      List<RunEvent> events = new ArrayList<>(bench.history().events().list());
      events.replaceAll(
          event ->
              event instanceof RunEvent.SurveyPlanned planned
                  ? new RunEvent.SurveyPlanned(
                      planned.stops().stream().map(SurveyTest::overconfident).toList())
                  : event);
      SurveyRecord record = new RunHistory(new Events(events)).survey();
      assertThat(record.deviations()).isGreaterThan(3.5);
      Levels all = Levels.of(1, 1, 1);
      assertThat(Exposure.peak(record.fit().envelope(), all).upper())
          .isGreaterThan(1.01 * Exposure.peak(bench.interlock.model(), all).upper());
    }
  }

  private static SurveyRecord.Stop overconfident(SurveyRecord.Stop stop) {
    return new SurveyRecord.Stop(
        stop.point(),
        stop.chargers().stream()
            .map(
                one ->
                    new SurveyRecord.Prediction(
                        one.chargerId(),
                        one.expectedEmr(),
                        one.boundEmr(),
                        one.amplitudeSd() == null ? null : one.amplitudeSd() / 5))
            .toList());
  }

  @Test
  void aSweepVisitsTheHighestPointOfTheSurveyedBound() throws Exception {
    BenchSetup setup = three();
    try (LightBench bench = open(setup)) {
      assertCompleted(
          bench.run("{limits: [80], steps: [ambient, survey: {spots: 12}, " + TRIAL + "]}"));

      Trial trial = bench.history().trials().get(0);
      Peak peak = trial.applied().orElseThrow().certificate().peak();
      assertThat(
              trial.sweep().stream()
                  .filter(point -> point.role() == SweepPoint.Role.PEAK)
                  .map(SweepPoint::point))
          .anyMatch(point -> point.distanceTo(peak.point()) < 0.04)
          .allMatch(point -> StudyRooms.isClearOfDiscs(setup.bench().chargers(), point, 0.005));
    }
  }
}
