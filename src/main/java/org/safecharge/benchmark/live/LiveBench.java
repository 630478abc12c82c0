package org.safecharge.benchmark.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.safecharge.benchmark.harness.ChildJvm;
import org.safecharge.benchmark.harness.ChildProcess;
import org.safecharge.benchmark.harness.Timings;

/** The real daemon in a process of its own, with two emulated boards and a publisher. */
public final class LiveBench implements AutoCloseable {
  private static final String NAME = "safecharge-benchmark";
  private static final int PUBLISHER_WINDOW = 1000;
  private static final long POLL_INTERVAL_MILLIS = 10;
  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(20);

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final Feed feed = new Feed(NAME);
  private final Path folder;
  private final TimedBoard first;
  private final TimedBoard second;
  private final ChildProcess daemon;
  private final DaemonApi api;
  private final String brokerUrl;
  private final LeanPublisher publisher;
  private long typedReadings;

  LiveBench(BrokerChoice broker, List<String> jvmOptions, Path scratch)
      throws IOException, InterruptedException {
    folder = Files.createTempDirectory(scratch, "bench");
    try {
      first = closeWithBench(new TimedBoard());
      second = closeWithBench(new TimedBoard());
      Path file = folder.resolve(NAME + ".yaml");
      Files.writeString(
          file, resource("bench.yaml").formatted(first.path(), second.path(), broker.mqttYaml()));
      List<String> command =
          ChildJvm.safecharge(
              jvmOptions, "daemon", file.toString(), "--port=0", "--data=" + folder, "--json");
      daemon = closeWithBench(new ChildProcess(command, folder.resolve("daemon.log")));
      JsonNode addresses = readAnnouncement(daemon);
      api =
          new DaemonApi(
              addresses.path("url").asText(), Files.readString(folder.resolve("token")).strip());
      brokerUrl = addresses.path("broker").asText();
      publisher = closeWithBench(new LeanPublisher(brokerUrl, PUBLISHER_WINDOW));
    } catch (IOException | InterruptedException | RuntimeException e) {
      close();
      throw e;
    }
  }

  static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(LiveBench.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static JsonNode readAnnouncement(ChildProcess daemon)
      throws IOException, InterruptedException {
    StringBuilder json = new StringBuilder();
    do {
      json.append(daemon.nextLine());
    } while (!json.toString().endsWith("}"));
    JsonNode announcement = new ObjectMapper().readTree(json.toString());
    if (announcement.has("error")) {
      throw new IOException("the daemon did not start: " + announcement.path("error").asText());
    }
    return announcement;
  }

  /** Closes the part with the bench, before the daemon and its broker. */
  <T extends AutoCloseable> T closeWithBench(T part) {
    opened.push(part);
    return part;
  }

  Path folder() {
    return folder;
  }

  Path journal() {
    return folder.resolve("journal.db");
  }

  /** The board that the daemon tells first. */
  TimedBoard first() {
    return first;
  }

  TimedBoard second() {
    return second;
  }

  ChildProcess daemon() {
    return daemon;
  }

  DaemonApi api() {
    return api;
  }

  String brokerUrl() {
    return brokerUrl;
  }

  LeanPublisher publisher() {
    return publisher;
  }

  Feed feed() {
    return feed;
  }

  void energise() throws IOException {
    api.send("PUT", "/api/levels", Map.of("c1", 1, "c2", 1));
  }

  /** Makes sure that it was the reading that tripped the bench, and clears the trip. */
  void resetAfterHighReading() throws IOException, InterruptedException {
    JsonNode trip = api.get("/api/status").path("trip");
    if (!trip.path("cause").asText().equals("over-limit")) {
      throw new IOException("the bench went off for another cause than the reading: " + trip);
    }
    api.send("POST", "/api/reset", Map.of());
    awaitStored();
  }

  /** Publishes samples, and returns once they are committed. */
  void store(Feed.Source source, int count) throws IOException, InterruptedException {
    feed.queueSamples(publisher, source, count);
    awaitStored();
  }

  /** Sweeps a square grid with a handheld meter, and gives the time of each point. */
  Timings timeSweep(int side) throws IOException {
    typedReadings += (long) side * side;
    return TypedSweep.timePoints(api, side);
  }

  private void awaitStored() throws IOException, InterruptedException {
    publisher.awaitAcknowledged();
    long progressNanos = System.nanoTime();
    for (long stored = stored(); stored < feed.sent(); ) {
      Thread.sleep(POLL_INTERVAL_MILLIS);
      long before = stored;
      stored = stored();
      if (stored > before) {
        progressNanos = System.nanoTime();
      } else if (System.nanoTime() - progressNanos > STALL_TIMEOUT.toNanos()) {
        throw new IOException((feed.sent() - stored) + " samples never reached the journal");
      }
    }
  }

  /** The daemon counts typed readings too, and they must not stand in for published ones. */
  private long stored() throws IOException {
    daemon.requireAlive();
    return api.get("/api/status").path("samples").path("stored").asLong() - typedReadings;
  }

  @Override
  public void close() throws IOException {
    IOException failure = null;
    for (AutoCloseable part = opened.poll(); part != null; part = opened.poll()) {
      try {
        part.close();
      } catch (Exception e) {
        failure = new IOException("cannot take the bench down: " + e, e);
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
