package org.safecharge.cli.setup;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.safecharge.cli.terminal.Bundled;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.hardware.DriverCatalog;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "schema", description = "Print the JSON Schema of a bench or experiment file.")
public final class SchemaCommand implements Callable<Integer> {
  enum Kind {
    BENCH,
    EXPERIMENT;

    String fileName() {
      return this + ".schema.json";
    }

    String text() throws IOException {
      String bundled = Bundled.text("schemas/" + fileName());
      return this == BENCH
          ? BenchSchema.withDrivers(bundled, DriverCatalog.installed().all())
          : bundled;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Spec private CommandSpec command;

  @Parameters(paramLabel = "KIND", description = "One of: ${COMPLETION-CANDIDATES}.")
  private Kind kind;

  @Option(names = "--json", description = "Changes nothing: a schema is one JSON object.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    command.commandLine().getOut().print(kind.text());
    return Exit.OK;
  }
}
