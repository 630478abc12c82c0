package org.safecharge.benchmark.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A program that ran to its end, timed from start to exit. */
public record TimedProcess(double seconds, String output) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Fails, with the last line of the program's stderr, unless it exits with 0. */
  public static TimedProcess run(List<String> command, Path scratch)
      throws IOException, InterruptedException {
    Path out = scratch.resolve("stdout");
    Path err = scratch.resolve("stderr");
    long startNanos = System.nanoTime();
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      int status = process.waitFor();
      double seconds = (System.nanoTime() - startNanos) / 1e9;
      if (status != 0) {
        String lastErrorLine = Files.readString(err).lines().reduce("", (before, line) -> line);
        throw new IOException(command.get(0) + " exited with " + status + ": " + lastErrorLine);
      }
      return new TimedProcess(seconds, Files.readString(out));
    } finally {
      process.destroyForcibly();
    }
  }

  public JsonNode json() throws IOException {
    return JSON.readTree(output);
  }

  public double number(String field) throws IOException {
    JsonNode value = json().path(field);
    if (!value.isNumber()) {
      throw new IOException("the answer holds no number '" + field + "'");
    }
    return value.doubleValue();
  }
}
