package org.safecharge.cli.run;

import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.DataOption;
import org.safecharge.cli.terminal.Output;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.files.experiment.ExperimentSetup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Run an experiment on its bench, and write a report.")
public final class RunCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private DataOption data;
  @Mixin private ConsoleOptions console;

  @Parameters(paramLabel = "EXPERIMENT", description = "The experiment file.")
  private Path file;

  @Option(names = "--simulate", description = "Use a virtual bench, and touch no device.")
  private boolean simulate;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The virtual bench's seed, instead of the file's.")
  private @Nullable Long seed;

  @Override
  public Integer call() throws Exception {
    ExperimentSetup setup =
        simulate ? ExperimentFile.readForSimulation(file) : ExperimentFile.read(file);
    Mode mode =
        simulate
            ? new Mode.Simulated(Objects.requireNonNullElse(seed, setup.experiment().seed()), false)
            : new Mode.Real();
    return new ForegroundRun(output, data.folder(), mode, console).run(setup);
  }
}
