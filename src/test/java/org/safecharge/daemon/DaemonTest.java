package org.safecharge.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.cli.Cli;
import org.safecharge.daemon.http.HttpApi;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.telemetry.TestPublisher;

/** The daemon on a real pseudo-terminal, broker, journal and HTTP port, with an emulated board. */
class DaemonTest {
  private static final String BENCH =
      """
      name: lab
      limit: 125
      model: {alpha: 41.93, beta: 0.6428, range: 4}
      chargers:
        - {id: c1, x: 0, y: 0, switch: {device: relays, channel: 0}}
        - {id: c2, x: 0.1, y: 0, switch: {device: relays, channel: 1}, attenuator: {device: foil}}
        - {id: c3, x: 3, y: 0, switch: {device: relays, channel: 5}}
      nodes: [{id: n1, x: 1, y: 0}]
      meters: [{id: m1, x: 1, y: 0}]
      mqtt: {port: 0}
      devices:
        foil: {driver: manual}
        relays: {driver: numato, port: PORT, channels: 8}
      """;

  @TempDir Path data;
  private final NumatoEmulator board = new NumatoEmulator(8);
  private PseudoTerminal terminal;
  private Daemon daemon;
  private HttpApi http;
  private ApiClient api;

  @BeforeEach
  void plugIn() throws IOException {
    terminal = PseudoTerminal.serving(board);
    board.force(1, true);
    start();
  }

  private void start() throws IOException {
    daemon =
        Daemon.start(
            BenchFile.parse(BENCH.replace("PORT", terminal.path()), "lab.yaml"),
            data,
            new Mode.Real());
    http = new HttpApi(daemon, 0);
    api = new ApiClient(http.url(), data);
  }

  private void stop() {
    http.close();
    daemon.close();
  }

  @AfterEach
  void unplug() {
    if (terminal != null) {
      stop();
      terminal.close();
    }
  }

  private List<Integer> relaysOn() {
    return IntStream.range(0, 8).filter(board::isOn).boxed().toList();
  }

  private int put(String levels) {
    return api.call("PUT", "/api/levels", levels).statusCode();
  }

  @Test
  void appliesOnlySafeLevelsAndEndsWithAllOff() {
    assertThat(relaysOn()).isEmpty();
    assertThat(put("{\"c1\": 1, \"c3\": 1}")).isEqualTo(200);
    assertThat(relaysOn()).containsExactly(0, 5);
    assertThat(api.state()).isEqualTo("energised");

    assertThat(put("{\"c1\": 1, \"c2\": 1}")).isEqualTo(409);
    assertThat(put("{\"c2\": 0.5}")).isEqualTo(409);
    for (String bad :
        List.of(
            "{\"c9\": 1}",
            "{\"c1\": 2}",
            "{\"c1\": \"on\"}",
            "[1]",
            "{",
            "",
            "{\"c1\": 0, \"c1\": 1}")) {
      assertThat(put(bad)).as(bad).isEqualTo(400);
    }
    assertThat(relaysOn()).containsExactly(0, 5);

    assertThat(put("{\"c2\": 1}")).isEqualTo(200);
    assertThat(relaysOn()).containsExactly(1);
    daemon.close();
    assertThat(relaysOn()).isEmpty();
  }

  @Test
  void aHighReadingTripsUntilAResetEvenAcrossARestart() throws IOException {
    assertThat(put("{\"c1\": 1}")).isEqualTo(200);
    try (TestPublisher mqtt = new TestPublisher(daemon.brokerUrl())) {
      List<String> statuses = mqtt.listenTo("safecharge/lab/status");
      mqtt.publish("safecharge/lab/node/n1/power", "1.85");
      mqtt.publish("safecharge/lab/node/n1/power", "many");
      mqtt.publish("safecharge/lab/meter/m1/emr", "{\"value\": 1.3, \"unit\": \"W/m2\"}");
      await()
          .until(
              () ->
                  relaysOn().isEmpty()
                      && statuses.stream().anyMatch(status -> status.contains("tripped")));
    }
    await().until(() -> api.get("/api/status").at("/samples/stored").asInt() == 2);
    assertThat(api.get("/api/status").at("/samples/rejected").asInt()).isEqualTo(1);
    assertThat(api.callWith("GET", "/metrics", "").body())
        .contains("safecharge_trips_total{cause=\"over-limit\"} 1");

    stop();
    start();
    assertThat(api.state()).isEqualTo("tripped");
    assertThat(put("{\"c1\": 1}")).isEqualTo(409);
    assertThat(api.call("POST", "/api/reset", "").statusCode()).isEqualTo(200);
    assertThat(api.state()).isEqualTo("idle");
    assertThat(relaysOn()).isEmpty();
  }

  @Test
  void samplesThatTheBrokerAcknowledgedOutlastAShutdown() throws IOException {
    try (TestPublisher mqtt = new TestPublisher(daemon.brokerUrl())) {
      mqtt.publishBurst("safecharge/lab/node/n1/power", 5000, Integer::toString);
    }
    stop();
    start();
    assertThat(api.get("/api/status").at("/samples/stored").asInt()).isEqualTo(5000);
  }

  @Test
  void relaysFoundOnGoOffEvenIfTheDataFolderCannotBeWritten() throws IOException {
    stop();
    board.force(5, true);
    Path notAFolder = Files.writeString(data.resolve("file"), "");
    assertThatThrownBy(() -> Daemon.start(daemon.setup(), notAFolder, new Mode.Real()))
        .hasMessageContaining("cannot be written");
    assertThat(relaysOn()).isEmpty();
  }

  @Test
  void everyChangeButStopNeedsTheToken() throws IOException {
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(data.resolve("token"))))
        .isEqualTo("rw-------");
    assertThat(api.callWith("PUT", "/api/levels", "{\"c1\": 1}").statusCode()).isEqualTo(401);
    assertThat(api.callWith("POST", "/api/reset", "", "Authorization", "Bearer guess").statusCode())
        .isEqualTo(401);
    assertThat(put("{\"c1\": 1}")).isEqualTo(200);
    assertThat(api.callWith("POST", "/api/stop", "").statusCode()).isEqualTo(200);
    assertThat(relaysOn()).isEmpty();
    assertThat(api.state()).isEqualTo("tripped");
  }

  @Test
  void anUnpluggedBoardTripsAndRaisesAnAlarm() {
    assertThat(put("{\"c1\": 1}")).isEqualTo(200);
    terminal.unplug();
    await().until(() -> api.get("/api/status").get("alarms").size() == 1);
    assertThat(api.get("/api/status").at("/levels/c1").asDouble()).isEqualTo(1);
    assertThat(api.call("POST", "/api/reset", "").statusCode()).isEqualTo(409);
  }

  @Test
  void aMissingDeviceOrATakenDataFolderIsBadInput(@TempDir Path other) throws IOException {
    Path file =
        Files.writeString(
            other.resolve("lab.yaml"), BENCH.replace("PORT", other.resolve("ttyNone").toString()));
    Cli missing = Cli.run("daemon", file, "--data", other, "--port", 0);
    assertThat(missing.status()).isEqualTo(2);
    assertThat(missing.err()).contains("lab.yaml:13", "relays", "ttyNone");

    Cli taken = Cli.run("daemon", file, "--data", data, "--port", 0);
    assertThat(taken.status()).isEqualTo(2);
    assertThat(taken.err()).contains("another daemon");

    Files.writeString(file, BENCH.replace("PORT", terminal.path()));
    Cli owned = Cli.run("daemon", file, "--data", other, "--port", 0);
    assertThat(owned.status()).isEqualTo(2);
    assertThat(owned.err()).contains("another daemon already owns device relays");
  }
}
