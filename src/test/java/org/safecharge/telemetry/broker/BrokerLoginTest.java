package org.safecharge.telemetry.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.SystemTools;
import org.safecharge.TestCertificates;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.intake.DeviceBus;
import org.safecharge.daemon.run.Mode;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.hardware.shelly.ShellyEmulator;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.client.BrokerClient;
import org.safecharge.telemetry.client.BrokerRefusedException;

/** The embedded broker's login and TLS, from the bench file on, against Mosquitto's own clients. */
class BrokerLoginTest {
  private static final String METER = "safecharge/lab/meter/m1/emr";
  private static final String LOGIN = "-u lab -P open-up ";
  private static final List<Reading> TAPPED = new CopyOnWriteArrayList<>();

  @TempDir static Path folder;
  private static MqttSettings settings;
  private static EmbeddedBroker broker;
  private static int plainPort;

  @BeforeAll
  static void start() throws Exception {
    TestCertificates.make(folder, "broker", " -addext subjectAltName=IP:127.0.0.1");
    Files.writeString(folder.resolve("secret"), "open-up\n");
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      plainPort = probe.getLocalPort();
    }
    settings =
        read(
            "port: 0, plainPort: "
                + plainPort
                + ", username: lab, passwordFile: secret, certFile: broker.pem, keyFile: broker.key");
    broker = EmbeddedBroker.start(settings);
    broker.tap(new MeterTap("lab", settings, TAPPED::add));
  }

  @AfterAll
  static void stop() {
    if (broker != null) {
      broker.close();
    }
  }

  @BeforeEach
  void forget() {
    TAPPED.clear();
  }

  @ParameterizedTest
  @CsvSource({"mqttv31, false", "mqttv311, false", "mqttv5, false", "mqttv311, true"})
  void mosquittoGetsInWithTheRightLoginAndNotWithout(String version, boolean tls) throws Exception {
    String options =
        "-h 127.0.0.1 -V "
            + version
            + " -q 1 -t "
            + METER
            + (tls ? " --cafile broker.pem -p " + broker.port() : " -p " + plainPort)
            + " ";
    for (String wrong : List.of("", "-u lab ", "-u lab -P open-u ", "-u other -P open-up ")) {
      for (SystemTools.Result refused :
          List.of(
              SystemTools.run(folder, "mosquitto_pub", options + wrong + "-m 999"),
              SystemTools.run(folder, "mosquitto_sub", options + wrong + "-C 1 -W 30"))) {
        assertThat(refused.status()).isNotZero();
        assertThat(refused.output()).containsIgnoringCase("not authori");
      }
    }
    assertThat(SystemTools.run(folder, "mosquitto_pub", options + LOGIN + "-r -m 61.5").status())
        .isZero();
    assertThat(SystemTools.run(folder, "mosquitto_sub", options + LOGIN + "-C 1 -W 30").output())
        .isEqualTo("61.5\n");
    assertThat(TAPPED).extracting(Reading::value).containsExactly(61.5);
  }

  /** Small MQTT libraries publish without waiting for the broker's answer to their login. */
  @Test
  void aReadingSentRightBehindTheLoginCountsOnlyIfTheLoginIsRight() throws Exception {
    List<String> routed = new CopyOnWriteArrayList<>();
    try (BrokerClient listener = BrokerClient.connect(settings, broker.url(), "test")) {
      listener.subscribe(METER, (topic, payload, retained) -> routed.add(payload));
      assertThat(sendAtOnce("wrong", "999")).containsExactly(0x20, 2, 0, 5);
      assertThat(sendAtOnce("open-up", "7")).containsExactly(0x20, 2, 0, 0);
      await().atMost(Duration.ofSeconds(30)).until(() -> routed.contains("7"));
    }
    assertThat(routed).doesNotContain("999");
    assertThat(TAPPED).extracting(Reading::value).containsExactly(7.0);
  }

  @Test
  void aGatewayTrustsTheBrokersOwnCertificateAndTheDaemonsPortNeedsTheLoginToo()
      throws IOException {
    try (BrokerClient gateway =
        BrokerClient.connect(settings, settings.withPort(broker.port()).localUrl(), "test")) {
      assertThat(gateway.isConnected()).isTrue();
    }
    assertThatThrownBy(() -> BrokerClient.connect(MqttSettings.embedded(0), broker.url(), "test"))
        .isInstanceOf(BrokerRefusedException.class);
  }

  /** Artemis upgrades a connection to WebSockets on any port, before it sees MQTT. */
  @Test
  void aWebSocketClientNeedsTheLoginToo() throws Exception {
    try (MqttClient client =
        new MqttClient("ws://127.0.0.1:" + plainPort, "browser", new MemoryPersistence())) {
      MqttConnectOptions options = new MqttConnectOptions();
      options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
      assertThatThrownBy(() -> client.connect(options)).hasMessageContaining("Not authorized");
    }
  }

  /** {@link Acceptors} opens nothing until it is given a server. */
  @Test
  void refusesToLeaveLoopbackWithoutALoginOrToUseTheWrongKey() throws Exception {
    MqttSettings open =
        new MqttSettings(
            null, 0, null, null, List.of(), new MqttSettings.Listener("0.0.0.0", null, null));
    assertThatThrownBy(() -> new Acceptors(open)).hasMessageContaining("needs a login");
    TestCertificates.make(folder, "other", "");
    assertThatThrownBy(() -> new Acceptors(read("certFile: broker.pem, keyFile: other.key")))
        .hasMessageContainingAll("lab.yaml:5", "other.key is not the EC key");
  }

  @Test
  void aDaemonSwitchesAShellyThroughItsOwnBrokerWithALogin() throws Exception {
    BenchSetup bench = bench("port: 0, username: lab, passwordFile: secret");
    ShellyEmulator plug = new ShellyEmulator("plug", 1, System::nanoTime);
    try (Daemon daemon = Daemon.start(bench, folder.resolve("data"), new Mode.Real());
        DeviceBus wifi = new DeviceBus(bench.wiring().mqtt(), daemon.brokerUrl())) {
      plug.connect(wifi);
      daemon.awaitDevices(Duration.ofSeconds(30));
      daemon.applyLevels(Map.of("c1", 1.0));
      assertThat(plug.isOn(0)).isTrue();
      wifi.publish(METER, "999");
      await().atMost(Duration.ofSeconds(30)).until(() -> !plug.isOn(0));
      assertThat(daemon.interlock().status().trip().reason()).contains("999");
    }
  }

  private static byte[] sendAtOnce(String password, String reading) throws IOException {
    String connect = text("MQTT") + "\4\u00c2\0\0" + text("node") + text("lab") + text(password);
    String publish = text(METER) + reading;
    String packets =
        "\u0010" + (char) connect.length() + connect + "0" + (char) publish.length() + publish;
    try (Socket node = new Socket(InetAddress.getLoopbackAddress(), plainPort)) {
      node.setSoTimeout(30_000);
      node.getOutputStream().write(packets.getBytes(StandardCharsets.ISO_8859_1));
      return node.getInputStream().readNBytes(4);
    }
  }

  private static String text(String value) {
    return "\0" + (char) value.length() + value;
  }

  private static MqttSettings read(String keys) throws IOException {
    return bench(keys).wiring().mqtt();
  }

  private static BenchSetup bench(String mqttKeys) throws IOException {
    String text =
        """
        name: lab
        limit: 125
        model: {alpha: 41.93, beta: 0.6428, range: 4}
        chargers: [{id: c1, x: 0, y: 0, switch: {device: plug}}]
        mqtt: {%s}
        meters: [{id: m1, x: 1, y: 1}]
        devices: {plug: {driver: shelly, topic: plug}}
        """
            .formatted(mqttKeys);
    return BenchFile.read(Files.writeString(folder.resolve("lab.yaml"), text));
  }
}
