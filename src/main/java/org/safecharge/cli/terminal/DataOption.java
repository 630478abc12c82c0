package org.safecharge.cli.terminal;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The {@code --data} option. */
public final class DataOption {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      defaultValue = "safecharge-data",
      description = "The folder for the journal and the reports (default: ${DEFAULT-VALUE}).")
  private Path folder;

  public Path folder() {
    return folder;
  }
}
