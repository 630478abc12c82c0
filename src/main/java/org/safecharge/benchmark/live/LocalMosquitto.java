package org.safecharge.benchmark.live;

import java.io.File;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.safecharge.benchmark.harness.ChildProcess;

/** A Mosquitto on a free loopback port, with the shipped configuration. */
final class LocalMosquitto implements AutoCloseable {
  private static final long POLL_INTERVAL_MILLIS = 20;
  private static final int MAX_POLLS = 1000;

  private final int port = freePort();
  private final ChildProcess process;

  LocalMosquitto(Path program, Path scratch) throws IOException {
    Path file = scratch.resolve("mosquitto.conf");
    Files.writeString(file, LiveBench.resource("mosquitto.conf").formatted(port));
    process =
        new ChildProcess(
            List.of(program.toString(), "-c", file.toString()), scratch.resolve("mosquitto.log"));
  }

  /** Debian puts it in a folder that is not on an ordinary user's PATH. */
  static Optional<Path> program() {
    String folders = System.getenv().getOrDefault("PATH", "") + File.pathSeparator + "/usr/sbin";
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(folders)
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, "mosquitto"))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  /** Waits until it listens. */
  String url() throws IOException, InterruptedException {
    for (int polls = 0; polls < MAX_POLLS; polls++) {
      process.requireAlive();
      try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
        return "tcp://127.0.0.1:" + probe.getPort();
      } catch (ConnectException e) {
        Thread.sleep(POLL_INTERVAL_MILLIS);
      }
    }
    throw new IOException("Mosquitto does not listen on port " + port);
  }

  @Override
  public void close() {
    process.close();
  }
}
