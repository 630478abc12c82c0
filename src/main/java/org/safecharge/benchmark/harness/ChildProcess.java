package org.safecharge.benchmark.harness;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A program that runs beside a benchmark, and ends with it even after Ctrl-C or SIGTERM. */
public final class ChildProcess implements AutoCloseable {
  private static final int TIMEOUT_SECONDS = 120;

  private final Process process;
  private final Path errors;
  private final Thread exitHook;
  private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();

  public ChildProcess(List<String> command, Path errors) throws IOException {
    this.errors = errors;
    process = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    exitHook = new Thread(process::destroy);
    Runtime.getRuntime().addShutdownHook(exitHook);
    Thread reader = new Thread(this::readLines, "child-output");
    reader.setDaemon(true);
    reader.start();
  }

  public String nextLine() throws IOException, InterruptedException {
    Optional<String> line = lines.poll(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    if (line == null || line.isEmpty()) {
      throw failure(line == null ? "fell silent" : "ended");
    }
    return line.get();
  }

  public void requireAlive() throws IOException {
    if (!process.isAlive()) {
      throw failure("ended");
    }
  }

  public void awaitSuccess() throws IOException, InterruptedException {
    if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
      throw failure("failed");
    }
  }

  public long pid() {
    return process.pid();
  }

  public double cpuSeconds() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO).toNanos() / 1e9;
  }

  private IOException failure(String what) throws IOException {
    String lastErrorLine = Files.readString(errors).lines().reduce("", (before, line) -> line);
    return new IOException("a process of the benchmark " + what + ": " + lastErrorLine);
  }

  private void readLines() {
    try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
      output.lines().forEach(line -> lines.add(Optional.of(line)));
    } catch (IOException | UncheckedIOException e) {
      // Ending the process closes the stream.
    } finally {
      lines.add(Optional.empty());
    }
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, TIMEOUT_SECONDS, TimeUnit.SECONDS).join();
    process.destroyForcibly();
    Runtime.getRuntime().removeShutdownHook(exitHook);
  }
}
