package org.safecharge.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.safecharge.faults.ChildProcess.patiently;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.safecharge.SystemTools;
import org.safecharge.daemon.ApiClient;
import org.safecharge.hardware.MqttBus;
import org.safecharge.hardware.PseudoTerminal;
import org.safecharge.hardware.bridge.BridgeFirmware;
import org.safecharge.hardware.bridge.BridgeSpec;
import org.safecharge.hardware.numato.NumatoEmulator;
import org.safecharge.hardware.tasmota.TasmotaEmulator;
import org.safecharge.telemetry.Mosquitto;

/** What the devices do when the real process is ended, killed or frozen. */
class SignalsTest {
  private static final Duration LEASE_BOUND = Duration.ofSeconds(3);

  @TempDir Path folder;
  private Mosquitto broker;
  private MqttBus bus;
  private final NumatoEmulator board = new NumatoEmulator(8);

  @BeforeEach
  void startBroker() throws IOException {
    broker = Mosquitto.start("set_tcp_nodelay true");
    bus = new MqttBus(broker.url());
  }

  @AfterEach
  void stopBroker() throws IOException {
    if (broker != null) {
      bus.close();
      broker.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"daemon, TERM, 143", "daemon, HUP, 129", "run, HUP, 129", "run, INT, 130"})
  void startsAndEndsWithEverythingOff(String command, String signal, int exitCode)
      throws Exception {
    board.force(1, true);
    try (PseudoTerminal terminal = PseudoTerminal.serving(board)) {
      String bench = numatoBench(terminal);
      try (ChildProcess child =
          command.equals("run")
              ? new ChildProcess(folder, "run", sweep())
              : new ChildProcess(folder, "daemon", bench, "--port", "0")) {
        ApiClient api = child.api();
        assertThat(board.isOn(1)).as("the relay that was found on").isFalse();
        if (command.equals("daemon")) {
          api.call("PUT", "/api/levels", "{\"c1\": 1}");
        }
        patiently().until(() -> board.isOn(0));

        child.signal(signal);

        assertThat(child.exitCode()).as(child.output()).isIn(0, 1, exitCode);
        assertThat(board.isOn(0)).isFalse();
        assertThat(folder.resolve("data/latch")).content().startsWith("clear");
      }
    }
  }

  @Test
  void aSignalDuringTheStartStillSwitchesOffWhatWasFoundOn() throws Exception {
    TasmotaEmulator plug = new TasmotaEmulator("plug", 1, () -> 0);
    plug.force(0, true);
    CountDownLatch spokenTo = new CountDownLatch(1);
    try (MqttBus spy = new MqttBus(broker.url())) {
      spy.subscribe("cmnd/plug/Backlog0", (payload, retained) -> spokenTo.countDown());
      String bench =
          bench("{device: plug, channel: 1}", null, "plug: {driver: tasmota, topic: plug}");
      try (ChildProcess child = new ChildProcess(folder, "daemon", bench, "--port", "0")) {
        // The plug misses the first "off", so the start is still waiting for it.
        assertThat(spokenTo.await(90, TimeUnit.SECONDS)).isTrue();
        plug.connect(bus);
        child.signal("TERM");
        child.exitCode();
        assertThat(plug.isOn(0)).as(child.output()).isFalse();
      }
    }
  }

  @Test
  void aSignalBeforeAnyPortIsOpenStillSwitchesOffASerialBoard() throws Exception {
    board.force(1, true);
    try (PseudoTerminal terminal = PseudoTerminal.serving(board);
        ChildProcess child =
            new ChildProcess(folder, "daemon", numatoBench(terminal), "--port", "0")) {
      // The journal is still to be opened, and the devices come after that.
      patiently().until(() -> Files.exists(folder.resolve("data/lock")));
      child.signal("TERM");
      child.exitCode();
      assertThat(board.isOn(1)).as(child.output()).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"KILL", "STOP"})
  void leasesRunOutWhenTheDaemonDiesOrFreezes(String signal) throws Exception {
    // The plug's clock stops at the bound, so a slow test cannot help it to switch off.
    AtomicLong lastNanos = new AtomicLong(Long.MAX_VALUE);
    TasmotaEmulator plug =
        new TasmotaEmulator("plug", 1, () -> Math.min(System.nanoTime(), lastNanos.get()));
    plug.connect(bus);
    try (BridgeFirmware bridge = BridgeFirmware.inRealTime(true, BridgeSpec.Chip.PE4302);
        ChildProcess child =
            new ChildProcess(
                folder,
                "daemon",
                bench(
                    "{device: bridge, channel: 0}",
                    "{device: plug, channel: 1}",
                    "plug: {driver: tasmota, topic: plug}, bridge: {driver: bridge, activeLow: true, attenuators: PE4302, port: "
                        + bridge.settings().port()
                        + "}"),
                "--port",
                "0")) {
      ApiClient api = child.api();
      assertThat(api.call("PUT", "/api/levels", "{\"c1\": 1, \"c2\": 1}").statusCode())
          .as(child.output())
          .isEqualTo(200);
      Duration renewedPast = bridge.now().plusMillis(2500);
      patiently().until(() -> bridge.now().compareTo(renewedPast) > 0);
      plug.checkTimers();
      assertThat(bridge.relayMask() == 1 && plug.isOn(0))
          .as("on for longer than one lease: %s", child.output())
          .isTrue();

      child.signal(signal);
      long signalledNanos = System.nanoTime();
      Duration signalledAt = bridge.now();
      lastNanos.set(signalledNanos + LEASE_BOUND.toNanos());
      Map<String, Long> wallMillis = new ConcurrentHashMap<>();
      patiently()
          .until(
              () -> {
                plug.checkTimers();
                long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - signalledNanos);
                if (!plug.isOn(0)) {
                  wallMillis.putIfAbsent("Tasmota", millis);
                }
                if (bridge.relayMask() == 0) {
                  wallMillis.putIfAbsent("bridge", millis);
                }
                return wallMillis.size() == 2;
              });
      System.out.println("Off after SIG" + signal + ", in ms of wall time: " + wallMillis);
      assertThat(bridge.lastRelayChange().at().minus(signalledAt)).isLessThan(LEASE_BOUND);

      if (signal.equals("STOP")) {
        int changes = bridge.relayChanges().size();
        AtomicBoolean toldOn = new AtomicBoolean();
        try (MqttBus spy = new MqttBus(broker.url())) {
          spy.subscribe(
              "cmnd/plug/POWER1",
              (payload, retained) -> toldOn.compareAndSet(false, payload.equals("1")));
          child.signal("CONT");
          patiently().until(() -> api.state().equals("tripped"));
          child.signal("TERM");
          child.exitCode();
        }
        assertThat(bridge.relayChanges()).hasSize(changes);
        assertThat(toldOn).isFalse();
      }
    }
  }

  @Test
  void aKilledSweepGoesOnFromItsLastPoint() throws Exception {
    JournalRows journal = new JournalRows(folder.resolve("data"));
    try (PseudoTerminal terminal = PseudoTerminal.serving(board)) {
      numatoBench(terminal);
      long counted;
      try (ChildProcess child = new ChildProcess(folder, "run", sweep())) {
        ApiClient api = child.api();
        operateUntil(child, 30, () -> !journal.events("PointSwept").isEmpty());
        counted = api.get("/api/status").at("/samples/stored").asLong();
        child.signal("KILL");
        child.exitCode();
      }
      assertThat(board.isOn(0)).as("a board without a timer stays on").isTrue();
      try (Stream<Path> left = Files.walk(folder.resolve("tmp"))) {
        assertThat(left.filter(Files::isRegularFile)).as("temporary files").isEmpty();
      }
      assertThat(counted).isPositive().isLessThanOrEqualTo(journal.samples());
      List<JsonNode> finished = journal.events("PointSwept");
      assertThat(finished).hasSizeLessThan(3);
      int certificates = journal.events("Certified").size();

      try (ChildProcess child = new ChildProcess(folder, "resume", "1")) {
        operateUntil(child, 40, () -> !child.isAlive());
        assertThat(child.exitCode()).as(child.output()).isZero();
      }
      assertThat(journal.events("PointSwept"))
          .containsAll(finished)
          .extracting(point -> point.get("index").asInt())
          .containsExactly(0, 1, 2);
      assertThat(journal.events("Certified")).hasSize(certificates + 1);
      assertThat(journal.column("SELECT verdict FROM runs")).containsExactly("pass");
      assertThat(board.isOn(0)).isFalse();
    }
  }

  private void operateUntil(ChildProcess child, double emr, Callable<Boolean> done) {
    patiently()
        .pollInterval(Duration.ofMillis(100))
        .ignoreExceptionsInstanceOf(IOException.class)
        .until(
            () -> {
              if (done.call()) {
                return true;
              }
              bus.publish(Meters.PROBE, String.valueOf(emr));
              child.type("done");
              return false;
            });
  }

  private String numatoBench(PseudoTerminal terminal) throws IOException {
    return bench(
        "{device: board, channel: 0}",
        "{device: board, channel: 1}",
        "board: {driver: numato, port: " + terminal.path() + "}");
  }

  private String bench(String firstSwitch, String secondSwitch, String devices) throws IOException {
    String second =
        secondSwitch == null ? "" : ", {id: c2, x: 9, y: 0, switch: " + secondSwitch + "}";
    return Files.writeString(
            folder.resolve("lab.yaml"),
            """
        name: lab
        limit: 125
        model: {alpha: 100, beta: 1, range: 4}
        chargers: [{id: c1, x: 0, y: 0, switch: %s}%s]
        meters: [{id: probe, x: 1, y: 1}]
        devices: {%s}
        mqtt: {url: "%s"}
        """
                .formatted(firstSwitch, second, devices, broker.url()))
        .toString();
  }

  /** Close to the charger, where the model allows what the scripted meter reads. */
  private String sweep() throws IOException {
    return Files.writeString(
            folder.resolve("sweep.yaml"),
            """
        bench: lab.yaml
        sampling: {settle: 0.1s, meterSamples: 1}
        steps: [{apply: {levels: {c1: 1}}}, {sweep: {grid: [3, 1], x: [0.2, 0.4], y: [0.2, 0.2], peaks: false}}, judge]
        """)
        .toString();
  }

  @Test
  void underNohupAndWithAStoppedTerminalItStillTripsResetsAndEnds() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(
            new ProcessBuilder(SystemTools.require("mkfifo").toString(), pipe.toString())
                .start()
                .waitFor())
        .isZero();
    // Standard error is a pipe that is full, and that nobody reads.
    String script = "exec 2<>'" + pipe + "'; head -c 65536 /dev/zero >&2; exec nohup \"$@\"";
    try (PseudoTerminal terminal = PseudoTerminal.serving(board);
        ChildProcess child =
            new ChildProcess(
                List.of("sh", "-c", script, "sh"),
                folder,
                "daemon",
                numatoBench(terminal),
                "--port",
                "0")) {
      ApiClient api = child.api();
      child.signal("HUP");

      api.call("POST", "/api/stop", "");
      assertThat(api.call("POST", "/api/reset", "").statusCode()).isEqualTo(200);
      assertThat(new JournalRows(folder.resolve("data")).events("Tripped")).hasSize(1);
      api.call("PUT", "/api/levels", "{\"c1\": 1}");
      assertThat(board.isOn(0)).isTrue();

      child.signal("TERM");
      assertThat(child.exitCode()).isIn(0, 143);
      assertThat(board.isOn(0)).isFalse();
    }
  }
}
