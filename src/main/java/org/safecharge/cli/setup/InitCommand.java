package org.safecharge.cli.setup;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.model.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    description = "Write a starter bench and its first experiments. No file is replaced.")
public final class InitCommand implements Callable<Integer> {
  @Mixin private Output output;

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      defaultValue = ".",
      description = "The folder, made if missing (default: this one).")
  private Path folder;

  @Option(
      names = "--driver",
      paramLabel = "D",
      completionCandidates = StarterDrivers.class,
      description = "What switches the chargers: ${COMPLETION-CANDIDATES} (default: numato).")
  private String driver = "numato";

  @Option(names = "--port", paramLabel = "P", description = "The relay board's serial port.")
  private @Nullable String port;

  @Option(
      names = "--active-low",
      arity = "1",
      paramLabel = "true|false",
      description = "For gpio: whether a low pin closes a relay.")
  private @Nullable Boolean activeLow;

  @Override
  public Integer call() throws IOException {
    Map<String, String> texts =
        new StarterFiles(StarterDrivers.named(driver), port, activeLow).textsByFileName();
    List<String> taken =
        texts.keySet().stream()
            .filter(name -> Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS))
            .toList();
    if (!taken.isEmpty()) {
      throw new BadInputException(
          absolute(folder)
              + " already has "
              + String.join(", ", taken)
              + ", so nothing was written; name another folder");
    }
    write(texts);
    output.result(
        Map.of(
            "bench", absolute(folder.resolve(StarterFiles.BENCH)),
            "experiment", absolute(folder.resolve(StarterFiles.EXPERIMENT)),
            "files", texts.keySet().stream().map(name -> absolute(folder.resolve(name))).toList()),
        out -> printNextSteps(out, texts.keySet()));
    return Exit.OK;
  }

  private void write(Map<String, String> texts) {
    try {
      Files.createDirectories(folder);
      for (Map.Entry<String, String> file : texts.entrySet()) {
        Files.writeString(
            folder.resolve(file.getKey()), file.getValue(), StandardOpenOption.CREATE_NEW);
      }
    } catch (IOException e) {
      throw new BadInputException(
          folder + ": this is not a folder that can be written to (" + e.getMessage() + ")", e);
    }
  }

  private void printNextSteps(PrintWriter out, Collection<String> names) {
    out.println("Wrote " + String.join(", ", names));
    out.println();
    out.println("Next, in " + absolute(folder) + ":");
    out.println("  1. safecharge run experiment.yaml --simulate   Try it, with no hardware.");
    out.println(
        "  2. Edit bench.yaml                             Your limit, positions, relays and meters.");
    out.println(
        "  3. safecharge check bench.yaml                 Finds wiring faults; switches nothing on.");
    out.println(
        "  4. safecharge run switch-on.yaml               One charger. Keep out of its keepOut radius.");
    out.println(
        "  5. safecharge run experiment.yaml              Surveys the room, and plans on what it measured.");
  }

  private static String absolute(Path path) {
    return path.toAbsolutePath().normalize().toString();
  }
}
