package org.safecharge.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.safecharge.experiment.history.Baseline;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunHeader;
import org.safecharge.journal.RunSummary;

/** Writes a run's folder from the journal alone, so it can be written again at any time. */
public final class RunReport {
  private static final int MAX_NAME_LENGTH = 48;
  private static final String PAGE = "report.html";

  private RunReport() {}

  /**
   * Works for a run that is still going or was cut short, too.
   *
   * @return the path of report.html
   * @throws BadInputException when the journal has no such run
   */
  public static Path write(Journal journal, long runId, Path dataDir) throws IOException {
    StoredRun run = StoredRun.read(journal, runId);
    RunHeader header = run.summary().header();
    RunFolder folder = new RunFolder(folder(dataDir, run.summary()), header.simulated());
    folder.text(fileName("bench", header.benchText()), header.benchText());
    folder.text(fileName("experiment", header.experimentText()), header.experimentText());
    JournalCsv.write(journal, run, folder);
    List<HoldSection> holds = HoldCsv.write(journal, run, folder);
    RunHistory history = run.history();
    FigureFiles figures =
        new FigureFiles(
            folder,
            FigureFiles.PREFIX,
            "SafeCharge run "
                + runId
                + " on bench "
                + header.benchName()
                + ", "
                + Wording.time(header.startedAt())
                + ".");
    List<String> saved = List.of();
    if (history != null) {
      ResultCsv.write(history, folder);
      Baseline baseline = history.began().calibration();
      if (baseline != null) {
        folder.text(fileName("calibration-used", baseline.text()), baseline.text());
      }
      saved = new CalibrationExport(run.summary(), history).write(folder, figures);
    }
    return folder.text(PAGE, ReportPage.render(run, holds, folder.names(), saved, figures));
  }

  public static Path folder(Path dataDir, RunSummary run) {
    String name = run.header().experimentName().replaceAll("[^A-Za-z0-9_]+", "-");
    String stem = run.id() + "-" + name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH));
    return dataDir.resolve("runs").resolve(stem.replace("--", "-").replaceAll("-$", ""));
  }

  /** Where the run's report is, once it has been written. */
  public static Path page(Path dataDir, RunSummary run) {
    return folder(dataDir, run).resolve(PAGE);
  }

  private static String fileName(String stem, String text) {
    return stem + (text.stripLeading().startsWith("{") ? ".json" : ".yaml");
  }
}
