package org.safecharge.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.daemon.http.HttpApi;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.telemetry.TestPublisher;
import org.slf4j.LoggerFactory;

/** Awkward meter messages, through a real broker to an emulated relay board and the journal. */
class MeterMessagesTest {
  private static final String BENCH =
      """
      name: lab
      limit: 125
      model: {alpha: 41.93, beta: 0.6428, range: 4}
      chargers: [{id: c1, x: 0, y: 0, switch: {device: relays, channel: 0}}]
      meters:
        - {id: plain, x: 1, y: 0}
        - {id: capped, x: 1, y: 0.1, ceiling: 200}
        - {id: mapped, x: 1, y: 0.2}
      mqtt:
        port: 0
        map: [{topic: tele/probe/SENSOR, meter: mapped, field: ANALOG.Range}]
      devices:
        relays: {driver: numato, port: PORT, channels: 8}
      """;

  @TempDir Path data;
  private final NumatoEmulator board = new NumatoEmulator(8);
  private PseudoTerminal terminal;
  private Daemon daemon;
  private HttpApi http;
  private ApiClient api;
  private TestPublisher mqtt;

  @BeforeEach
  void start() throws IOException {
    terminal = PseudoTerminal.serving(board);
    daemon =
        Daemon.start(
            BenchFile.parse(BENCH.replace("PORT", terminal.path()), "lab.yaml"),
            data,
            new Mode.Real());
    http = new HttpApi(daemon, 0);
    api = new ApiClient(http.url(), data);
    mqtt = new TestPublisher(daemon.brokerUrl());
    assertThat(api.call("PUT", "/api/levels", "{\"c1\": 1}").statusCode()).isEqualTo(200);
  }

  @AfterEach
  void stop() {
    if (terminal != null) {
      mqtt.close();
      http.close();
      daemon.close();
      terminal.close();
    }
  }

  @Test
  void aHighValueBesideNanTripsAndIsStored() {
    assertThat(tripReason("mapped", "{'ANALOG':{'Range':300},'Room':{'Temperature':nan}}"))
        .contains("mapped read 300 ");
    assertThat(api.get("/api/status").at("/samples/rejected").asInt()).isZero();
    await().until(() -> api.get("/api/status").at("/samples/stored").asInt() == 1);
  }

  @Test
  void aHighValueInATruncatedMessageTripsAndCountsAsRejected() {
    assertThat(tripReason("plain", "{'value':300,'x':1.")).contains("plain read 300 ");
    await().until(() -> api.get("/api/status").at("/samples/rejected").asInt() == 1);
    assertThat(api.get("/api/status").at("/samples/stored").asInt()).isZero();
  }

  @Test
  void overRangeIsShownAsAtLeastTheCeiling() {
    assertThat(tripReason("capped", "{'range':'over'}")).contains("read at least 200 µW/cm²");
    publish("capped", "Infinity");
    publish("plain", "inf");
    await().until(() -> api.get("/api/status").at("/samples/stored").asInt() == 3);
    assertThat(api.get("/api/readings").findParents("censoring"))
        .extracting(
            r -> r.get("id").asText() + " " + r.get("censoring").asText() + " " + r.get("value"))
        .containsExactly("plain at-least null", "capped at-least 200.0");
  }

  @Test
  void overRangeTripsWhenNoCeilingIsKnown() {
    assertThat(tripReason("plain", "{'range':'over'}")).contains("plain is over its range");
  }

  @Test
  void aMeterThatSendsOnlyUnusableMessagesRaisesAnAlarmUntilItRecovers() {
    var log = new ch.qos.logback.core.read.ListAppender<ch.qos.logback.classic.spi.ILoggingEvent>();
    log.list = new CopyOnWriteArrayList<>();
    log.start();
    var logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("org.safecharge");
    logger.addAppender(log);
    try {
      publish("plain", "nan");
      await().until(() -> alarms().contains("meter plain sends only unusable messages"));
      await().until(() -> log.list.toString().contains("meter plain sends only unusable messages"));
      assertThat(api.state()).isEqualTo("energised");

      publish("plain", "{'value':5,'ts':'noon'}");
      await().until(() -> alarms().equals("[]"));
      await().until(() -> log.list.toString().contains("meter plain sends the time 'noon'"));
    } finally {
      logger.detachAppender(log);
    }
  }

  private String alarms() {
    return api.get("/api/status").get("alarms").toString();
  }

  private String tripReason(String meter, String payload) {
    assertThat(board.isOn(0)).isTrue();
    publish(meter, payload);
    await().until(() -> !board.isOn(0));
    return api.get("/api/status").at("/trip/reason").asText();
  }

  private void publish(String meter, String payload) {
    mqtt.publish(
        meter.equals("mapped") ? "tele/probe/SENSOR" : "safecharge/lab/meter/" + meter + "/emr",
        payload.replace('\'', '"'));
  }
}
