package org.safecharge.benchmark.harness;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Command lines that start this same build in a JVM of its own. */
public final class ChildJvm {
  private ChildJvm() {}

  /** Runs {@code safecharge} with these arguments. */
  public static List<String> safecharge(List<String> jvmOptions, String... arguments) {
    return running("org.safecharge.cli.Main", jvmOptions, arguments);
  }

  public static List<String> running(
      String mainClass, List<String> jvmOptions, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
    command.addAll(List.of(arguments));
    return command;
  }
}
