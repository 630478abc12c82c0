package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.document.Quantities;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Limit;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The bench file of a command that only computes, and the limit that may replace the file's. */
final class BenchUnderLimit {
  @Parameters(index = "0", paramLabel = "BENCH", description = "The bench file, YAML or JSON.")
  private Path file;

  @Option(
      names = "--limit",
      paramLabel = "R",
      description =
          "Rt in place of the file's: µW/cm², a value with a unit, or a rule such as fcc-general.")
  private @Nullable String limit;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  String fileName() {
    return file.toString();
  }

  Bench read() {
    return underLimit(setup().bench());
  }

  BenchSetup setup() {
    BenchSetup setup = BenchFile.read(file);
    PrintWriter err = command.commandLine().getErr();
    setup
        .calibration()
        .ifPresent(
            named -> named.warnings().forEach(warning -> err.println("Warning: " + warning + ".")));
    return setup;
  }

  Bench underLimit(Bench bench) {
    Double emr = limitEmr();
    return emr == null ? bench : bench.withLimitEmr(emr);
  }

  @Nullable Double limitEmr() {
    try {
      return limit == null ? null : Limit.of(Quantities.limitEmr(limit)).emr();
    } catch (BadInputException | IllegalArgumentException e) {
      throw new BadInputException("--limit: " + e.getMessage(), e);
    }
  }
}
