package org.safecharge;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;

/** Finds the programs that system tests need. */
public final class SystemTools {
  private SystemTools() {}

  /** The tool's path. Without the tool the test is skipped, or fails when {@code CI=true}. */
  public static Path require(String name) {
    String searchPath = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(searchPath)
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow();
  }

  /** Skips the test unless the machine has what it needs, or fails it when {@code CI=true}. */
  public static void require(boolean available, String otherwise) {
    if (!available && "true".equals(System.getenv("CI"))) {
      throw new AssertionError(otherwise);
    }
    Assumptions.assumeTrue(available, otherwise);
  }

  /** A program's exit status, and all that it printed. */
  public record Result(int status, String output) {}

  /** Runs a tool in a folder. The arguments are separated by spaces. */
  public static Result run(Path folder, String tool, String arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(require(tool).toString()));
    command.addAll(List.of(arguments.split(" ", -1)));
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Result(process.waitFor(), output);
  }
}
