package org.safecharge.cli.run;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.DataOption;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunHeader;
import org.safecharge.journal.RunSummary;
import org.safecharge.report.RunReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "runs", description = "List past runs, oldest first.")
public final class RunsCommand implements Callable<Integer> {
  @Mixin private DataOption data;
  @Mixin private Output output;

  @Override
  public Integer call() {
    List<RunSummary> runs = read();
    output.result(
        Map.of("runs", runs.stream().map(run -> fields(data.folder(), run)).toList()),
        out -> print(out, runs));
    return Exit.OK;
  }

  /** {@code report} is null while the run has none on disk. */
  static Map<String, @Nullable Object> fields(Path dataDir, RunSummary run) {
    RunHeader header = run.header();
    Path report = RunReport.page(dataDir, run).toAbsolutePath().normalize();
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("run", run.id());
    fields.put("experiment", header.experimentName());
    fields.put("bench", header.benchName());
    fields.put("status", run.status());
    fields.put("reason", run.reason());
    fields.put("verdict", run.verdict());
    fields.put("simulated", header.simulated());
    fields.put("seed", header.seed());
    fields.put("version", header.version());
    fields.put("startedAt", header.startedAt().toString());
    fields.put("endedAt", Objects.toString(run.endedAt(), null));
    fields.put("report", Files.isRegularFile(report) ? report.toString() : null);
    return fields;
  }

  private List<RunSummary> read() {
    if (!Journal.existsIn(data.folder())) {
      return List.of();
    }
    try (Journal journal = Journal.openReadOnly(data.folder())) {
      return journal.runs();
    }
  }

  private void print(PrintWriter out, List<RunSummary> runs) {
    if (runs.isEmpty()) {
      out.println(
          "There are no runs in "
              + data.folder()
              + ". Choose another folder with --data, or try `safecharge demo`.");
      return;
    }
    String row = "%4s  %-16s  %-11s  %-10s  %-9s  %s%n";
    DateTimeFormatter time =
        DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);
    out.printf(row, "Run", "Started (UTC)", "Status", "Verdict", "Data", "Experiment");
    for (RunSummary run : runs) {
      RunHeader header = run.header();
      String what =
          (header.experimentName() + " on " + header.benchName()).replaceAll("\\p{Cc}", " ");
      out.printf(
          row,
          run.id(),
          time.format(header.startedAt()),
          run.status(),
          Objects.toString(run.verdict(), "-"),
          header.simulated() ? "simulated" : "real",
          what);
    }
  }
}
