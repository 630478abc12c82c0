package org.safecharge.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Builds the driver in {@code examples/lab-relay} as docs/contributing.md says to. */
final class ExampleDriver {
  private static final Path SOURCE = Path.of("examples/lab-relay");

  private ExampleDriver() {}

  static Path buildJar(Path folder) throws IOException {
    String classes = folder.resolve("classes").toString();
    List<String> options =
        new ArrayList<>(
            List.of(
                "-Xlint:all,-path,-classfile",
                "-Werror",
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                classes));
    try (Stream<Path> files = Files.walk(SOURCE.resolve("src"))) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(options::add);
    }
    run("javac", options.toArray(String[]::new));
    Path jar = folder.resolve("lab-relay.jar");
    run(
        "jar",
        "cf",
        jar.toString(),
        "-C",
        classes,
        ".",
        "-C",
        SOURCE.resolve("resources").toString(),
        ".");
    return jar;
  }

  static void run(String tool, String... arguments) {
    StringWriter log = new StringWriter();
    PrintWriter out = new PrintWriter(log, true);
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(out, out, arguments))
        .as("%s", log)
        .isZero();
  }
}
