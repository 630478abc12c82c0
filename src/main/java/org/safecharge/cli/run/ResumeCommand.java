package org.safecharge.cli.run;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.DataOption;
import org.safecharge.cli.terminal.Output;
import org.safecharge.daemon.run.Mode;
import org.safecharge.daemon.run.StoppedRun;
import org.safecharge.journal.Journal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "resume",
    description =
        "Go on with a run that was paused, tripped or killed, from its last finished point.")
public final class ResumeCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private DataOption data;
  @Mixin private ConsoleOptions console;

  @Parameters(paramLabel = "RUN", description = "The run's number, as `safecharge runs` lists it.")
  private long runId;

  @Option(
      names = "--bench",
      paramLabel = "FILE",
      description = "The bench file, if it has moved since the run began.")
  private @Nullable Path benchFile;

  @Override
  public Integer call() throws Exception {
    StoppedRun run;
    try (Journal journal = Journal.openReadOnly(data.folder())) {
      run = StoppedRun.read(journal, runId);
    }
    Mode mode =
        run.header().simulated() ? new Mode.Simulated(run.header().seed(), false) : new Mode.Real();
    return new ForegroundRun(output, data.folder(), mode, console)
        .run(
            run.bench(benchFile),
            run.header().experimentName(),
            (daemon, listener) -> daemon.resume(runId, listener));
  }
}
