package org.safecharge.cli.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.safecharge.cli.terminal.DataOption;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.journal.Journal;
import org.safecharge.report.RunReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Write a run's report and CSV files again, from the journal.")
public final class ReportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "The run's number, as `runs` lists it.")
  private long runId;

  @Mixin private DataOption data;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    try (Journal journal = Journal.openReadOnly(data.folder())) {
      Path report = RunReport.write(journal, runId, data.folder());
      output.result(
          RunsCommand.fields(data.folder(), journal.run(runId).orElseThrow()),
          out -> out.println(report.toAbsolutePath().normalize()));
    }
    return Exit.OK;
  }
}
