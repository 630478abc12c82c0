package org.safecharge.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.safecharge.gateway.AccessPointText.BANNER;
import static org.safecharge.gateway.AccessPointText.DASHES;
import static org.safecharge.gateway.AccessPointText.bytes;
import static org.safecharge.gateway.AccessPointText.packet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.cli.Cli;
import org.safecharge.hardware.Connections;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.Heard;
import org.safecharge.telemetry.Mosquitto;
import org.safecharge.telemetry.client.Telemetry;

/** From an emulator on a pseudo-terminal, through Mosquitto, to the daemon's listener. */
class GatewayTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  @TempDir Path folder;
  private final Heard heard = new Heard();
  private final List<String> notices = new CopyOnWriteArrayList<>();

  @Test
  void relaysTheAccessPointThroughUnpluggingAndABrokerRestart() throws Exception {
    Path port = folder.resolve("ttyAP");
    Tally tally = new Tally(notices::add);
    try (Mosquitto broker = Mosquitto.start();
        Telemetry telemetry = listenTo(broker);
        Uplink uplink = new Uplink("lab", MqttSettings.outside(broker.url()), broker.url(), tally);
        PseudoTerminal first = PseudoTerminal.deaf();
        PseudoTerminal second = PseudoTerminal.deaf()) {
      Gateway gateway =
          new Gateway(
              new Powercast(Map.of(2, "n1", 0, "n2")),
              new Gateway.Port(Connections.real().serial(), port.toString(), 19_200),
              uplink,
              tally);
      java.util.concurrent.FutureTask<Long> running =
          new java.util.concurrent.FutureTask<>(
              () -> {
                gateway.run(Long.MAX_VALUE);
                return tally.of(Tally.Count.DROPPED);
              });
      new Thread(running).start();
      try {
        awaitNotice("no such port");
        first.send(bytes(packet(5, 2, "9.99")));
        Files.createSymbolicLink(port, Path.of(first.path()));
        awaitNotice("Reading ");
        sendAndAwait(first, packet(99_998, 5, "1.00") + packet(99_999, 2, "1.85"), 1);
        sendAndAwait(first, packet(0, 0, DASHES), 2);
        awaitNotice("add --node 5=ID");

        Files.delete(port);
        first.unplug();
        awaitNotice("Waiting for ");
        Files.createSymbolicLink(port, Path.of(second.path()));
        awaitNotice("Reading ");
        sendAndAwait(second, BANNER + packet(1, 2, "2.50"), 3);
        assertThat(heard.readings)
            .extracting(
                r -> r.sourceId() + " " + r.value() + " " + r.censoring() + " " + r.freshness())
            .containsExactly("n1 1.85 EXACT FRESH", "n2 0.0 UNKNOWN FRESH", "n1 2.5 EXACT FRESH");

        broker.stop();
        second.send(bytes(packet(2, 2, "7.77")));
        awaitNotice("readings are dropped");
        broker.resume();
        await()
            .atMost(TIMEOUT)
            .until(
                () -> {
                  second.send(bytes(packet(3, 2, "3.00")));
                  return telemetry.received() > 3;
                });
        assertThat(heard.readings).extracting(Reading::value).contains(3.0).doesNotContain(7.77);
      } finally {
        gateway.stop();
      }
      assertThat(running.get()).isPositive();
    }
  }

  @Test
  void theCommandPublishesAMeterOnTheUrgentPath() throws Exception {
    NardaEmulator meter = new NardaEmulator();
    try (Mosquitto broker = Mosquitto.start();
        Telemetry telemetry = listenTo(broker);
        PseudoTerminal terminal = PseudoTerminal.serving(meter)) {
      Cli cli =
          Cli.run(
              "gateway",
              bench(),
              "--narda",
              terminal.path(),
              "--url",
              broker.url(),
              "--count",
              3,
              "--json");
      assertThat(cli.status()).as(cli.err()).isZero();
      assertThat(cli.json().get("published").asInt()).isEqualTo(3);
      await().atMost(TIMEOUT).until(() -> telemetry.received() >= 3 && heard.urgent.size() >= 3);
      // 19.41 V/m is 1 W/m².
      assertThat(heard.urgent)
          .allMatch(r -> r.sourceId().equals("m1") && Math.abs(r.value() - 100) < 0.1);
      await().atMost(TIMEOUT).until(() -> !meter.remote);
    }
  }

  @Test
  void theCommandEndsWhenItsLoginIsRefused() throws IOException {
    try (Mosquitto broker = Mosquitto.start("allow_anonymous false")) {
      Cli cli =
          Cli.run("gateway", bench(), "--narda", folder.resolve("tty"), "--url", broker.url());
      assertThat(cli.status()).isEqualTo(1);
      assertThat(cli.err()).contains("refuses the login");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --count 1 | either --powercast PORT or --narda PORT
          --powercast p | --node 0=n1
          --powercast p --node 8=n1 | from 0 to 7
          --powercast p --node 1=n9 | no node n9; the bench has n1, n2
          --powercast p --node 1=n1,2=n1 | n1 twice
          --powercast p --node 1=n1 --node 1=n2 | number 1 twice
          --narda p --meter m2 | the bench has m1
          --narda p --rate 0 | --rate must
          --narda p | give --url
          --narda p --url tcp://me:hunter2@127.0.0.1 | with no user or password
          """)
  void theCommandRefusesBadInput(String options, String cause) throws IOException {
    Cli cli =
        Cli.run(
            Stream.concat(Stream.of("gateway", bench()), Arrays.stream(options.split(" ", -1)))
                .toArray());
    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).contains(cause).doesNotContain("hunter2");
  }

  private Path bench() throws IOException {
    return Files.writeString(
        folder.resolve("lab.yaml"),
        """
        limit: 125
        model: {alpha: 41.93, beta: 0.6428, range: 4}
        chargers: [{id: c1, x: 0, y: 0}]
        nodes: [{id: n1, x: 1, y: 0}, {id: n2, x: 2, y: 0}]
        meters: [{id: m1, x: 1, y: 1}]
        mqtt: {port: 0}
        """);
  }

  private Telemetry listenTo(Mosquitto broker) throws IOException {
    return Telemetry.connect("lab", MqttSettings.outside(broker.url()), broker.url(), heard);
  }

  private void sendAndAwait(PseudoTerminal terminal, String text, int readings) {
    terminal.send(bytes(text));
    await().atMost(TIMEOUT).until(() -> heard.readings.size() == readings);
  }

  private void awaitNotice(String part) {
    await()
        .atMost(TIMEOUT)
        .untilAsserted(() -> assertThat(notices).anyMatch(n -> n.contains(part)));
    notices.clear();
  }
}
