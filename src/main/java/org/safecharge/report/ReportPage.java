package org.safecharge.report;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Refit;
import org.safecharge.experiment.history.Baseline;
import org.safecharge.experiment.history.Refitting;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.Trial;
import org.safecharge.journal.RunHeader;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.report.chart.FloorMap;

/** Fills in the templates. They escape all text, and the page needs nothing outside itself. */
final class ReportPage {
  private ReportPage() {}

  /**
   * @param files the names of the other files in the run's folder
   * @param saved what became of the run's calibration, in sentences
   */
  static String render(
      StoredRun run,
      List<HoldSection> holds,
      List<String> files,
      List<String> saved,
      FigureFiles figures) {
    RunHeader header = run.summary().header();
    Map<String, Object> page = new HashMap<>();
    page.put("id", run.summary().id());
    page.put("header", header);
    page.put("status", run.summary().status());
    page.put("started", Wording.time(header.startedAt()));
    page.put(
        "ended",
        Optional.ofNullable(run.summary().endedAt()).map(Wording::time).orElse(Wording.NONE));
    page.put("holds", holds);
    page.put("headline", Headline.of(run));
    page.put("files", files.stream().filter(name -> !name.startsWith(FigureFiles.PREFIX)).toList());
    page.put("figureGroup", "");
    page.put("savesFigures", true);
    page.put("figureFile", figures);
    if (run.history() != null) {
      addFindings(page, run.history());
      CalibrationSection.of(run.history(), saved)
          .ifPresent(section -> page.put("calibration", section));
    }
    return fill("report.html", page);
  }

  static String fill(String template, Map<String, Object> values) {
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .withLoader(ReportPage::resource)
        .compile("{{>" + template + "}}")
        .execute(values);
  }

  private static void addFindings(Map<String, Object> page, RunHistory history) {
    List<Trial> trials = history.trials();
    boolean judged = history.began().judged();
    if (!trials.isEmpty()) {
      page.put("overview", TrialSection.overview(trials, judged));
      page.put("trials", trials.stream().map(trial -> TrialSection.of(trial, judged)).toList());
    }
    Bench start = atTheStart(history.began());
    page.put("floor", Map.of("plan", floorPlan(start), "table", equipment(start)));
    history
        .ambient()
        .ifPresent(
            ambient -> page.put("ambient", Wording.reading(ambient) + " " + Wording.EMR_UNIT));
    if (SurveySection.exists(history)) {
      page.put("survey", SurveySection.of(history));
    }
    if (history.refit().isPresent()) {
      page.put("fits", FitSection.of(history));
    }
    if (!history.warnings().isEmpty()) {
      page.put("warningCount", Wording.count(history.warnings().size(), "warning"));
      page.put("warnings", history.warnings());
    }
  }

  /** A calibrated beam is a staircase, and is shown by its width at half power. */
  private static Bench atTheStart(RunEvent.Began began) {
    Baseline baseline = began.calibration();
    if (baseline == null) {
      return began.bench();
    }
    Refit refit = baseline.refit();
    return refit
        .bestFit()
        .withChargers(
            refit.bestFit().chargers().stream()
                .map(
                    charger ->
                        Refitting.fitOf(refit, charger.id())
                            .map(ChargerFit::beam)
                            .map(Beam::sectorDeg)
                            .map(
                                widthDeg ->
                                    charger.withModel(
                                        charger.model().withBeam(widthDeg, 0, List.of())))
                            .orElse(charger))
                .toList());
  }

  private static Figure floorPlan(Bench bench) {
    FloorMap map =
        new FloorMap("Floor plan", FloorMap.areaFor(Area.around(bench)))
            .sectors(bench.chargers())
            .keepOut(bench.chargers())
            .equipment(bench, Levels.all(bench.chargers().size(), 1));
    return new Figure(
        "",
        map.toDrawing(),
        "Sectors are those known at the start. Real beams do not end at their edges.");
  }

  private static Table equipment(Bench bench) {
    Table table = Table.of("", "Equipment", "x (m)", "y (m)", "Heading", "Sector");
    for (Charger charger : bench.chargers()) {
      addPlaced(
          table,
          "charger " + charger.id(),
          charger.position(),
          Numbers.brief(charger.headingDeg()) + "°",
          Numbers.brief(charger.model().sectorDeg()) + "°");
    }
    bench.nodes().forEach(node -> addPlaced(table, "node " + node.id(), node.position(), "", ""));
    bench
        .meters()
        .forEach(meter -> addPlaced(table, "meter " + meter.id(), meter.position(), "", ""));
    return table;
  }

  private static void addPlaced(Table table, String name, Point at, String heading, String sector) {
    table.add(name, Numbers.toMillimetre(at.x()), Numbers.toMillimetre(at.y()), heading, sector);
  }

  private static Reader resource(String name) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(ReportPage.class.getResourceAsStream(name), name)) {
      return new StringReader(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    }
  }
}
