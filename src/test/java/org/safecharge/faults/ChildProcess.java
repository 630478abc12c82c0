package org.safecharge.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionFactory;
import org.safecharge.SystemTools;
import org.safecharge.cli.Main;
import org.safecharge.daemon.ApiClient;

/** The product in a JVM of its own, which can be sent signals. */
final class ChildProcess implements AutoCloseable {
  private static final Pattern URL = Pattern.compile("http://127\\.0\\.0\\.1:\\d+");

  private final Process process;
  private final Path log;
  private final Path data;

  ChildProcess(Path folder, String... arguments) throws IOException {
    this(List.of(), folder, arguments);
  }

  /** The wrapper is a command, such as nohup, that becomes the JVM. */
  ChildProcess(List<String> wrapper, Path folder, String... arguments) throws IOException {
    data = folder.resolve("data");
    log = Files.createTempFile(folder, "output", ".txt");
    // A job in a shell's background inherits an ignored SIGINT, and a JVM then leaves it ignored.
    List<String> command =
        new ArrayList<>(List.of(SystemTools.require("env").toString(), "--default-signal=INT,HUP"));
    command.addAll(wrapper);
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName()));
    command.addAll(List.of(arguments));
    command.addAll(List.of("--data", data.toString()));
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  static ConditionFactory patiently() {
    return await().pollInterval(Duration.ofMillis(20)).atMost(Duration.ofSeconds(90));
  }

  ApiClient api() throws IOException {
    patiently().until(() -> !process.isAlive() || URL.matcher(output()).find());
    Matcher url = URL.matcher(output());
    assertThat(url.find()).as(output()).isTrue();
    return new ApiClient(url.group(), data);
  }

  void signal(String name) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor())
        .isZero();
  }

  void type(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  int exitCode() {
    patiently().until(() -> !process.isAlive());
    return process.exitValue();
  }

  String output() throws IOException {
    return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
