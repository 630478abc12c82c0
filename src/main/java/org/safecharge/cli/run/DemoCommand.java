package org.safecharge.cli.run;

import java.util.concurrent.Callable;
import org.safecharge.cli.terminal.Bundled;
import org.safecharge.cli.terminal.DataOption;
import org.safecharge.cli.terminal.Output;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.files.experiment.ExperimentSetup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Run the papers' eight-charger experiment on a virtual bench, and write a report.")
public final class DemoCommand implements Callable<Integer> {
  @Mixin private Output output;
  @Mixin private DataOption data;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Picks the virtual bench's hidden truth and noise (default: 1).")
  private long seed = 1;

  @Override
  public Integer call() throws Exception {
    String benchFile = "config/eight-chargers.yaml";
    String experimentFile = "experiments/adjustable.yaml";
    BenchSetup bench = BenchFile.parse(Bundled.text(benchFile), benchFile);
    ExperimentSetup setup =
        ExperimentFile.parse(Bundled.text(experimentFile), experimentFile, bench);
    return new ForegroundRun(output, data.folder(), new Mode.Simulated(seed, false)).run(setup);
  }
}
