package org.safecharge.telemetry.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.SystemTools;
import org.safecharge.TestCertificates;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.BadInputException;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.Heard;
import org.safecharge.telemetry.Mosquitto;
import org.safecharge.telemetry.security.Credentials;

/**
 * Logins and TLS against Mosquitto, from the bench file on, with certificates made for the test.
 */
class SecureBrokerTest {
  private static final String PASSWORD = "correct hørse";
  private static final String LOGIN = "username: bench, passwordFile: password";

  @TempDir static Path folder;

  @BeforeAll
  static void makeSecrets() throws Exception {
    TestCertificates.make(folder, "ca", "");
    TestCertificates.make(folder, "stranger", "");
    String signed = " -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE";
    TestCertificates.make(folder, "server", signed + " -addext subjectAltName=IP:127.0.0.1");
    TestCertificates.make(
        folder, "elsewhere", signed + " -addext subjectAltName=DNS:broker.invalid");
    TestCertificates.make(folder, "client", signed);
    Files.writeString(folder.resolve("users"), "bench:" + PASSWORD + "\n");
    assertThat(SystemTools.run(folder, "mosquitto_passwd", "-U users").status()).isZero();
    Files.writeString(folder.resolve("password"), PASSWORD + "\r\n");
    Files.writeString(folder.resolve("wrong"), "hunter2");
  }

  @Test
  void carriesReadingsWithAPasswordOverTls() throws Exception {
    Heard heard = new Heard();
    try (Mosquitto broker =
        broker("server", "allow_anonymous false", "password_file " + folder.resolve("users"))) {
      MqttSettings settings = settings(broker, LOGIN + ", caFile: ca.pem");
      try (Telemetry telemetry = Telemetry.connect("lab", settings, url(broker), heard);
          BrokerClient client = BrokerClient.connect(settings, url(broker), "test")) {
        // Longer than a socket's read time-out, which TLS has to survive.
        await()
            .during(Duration.ofMillis(1200))
            .atMost(Duration.ofSeconds(60))
            .until(client::isConnected);
        client.publish("safecharge/lab/node/n1/power", "9".repeat(1 << 20), Duration.ofSeconds(60));
        client.publish("safecharge/lab/node/n1/power", "1.5", Duration.ofSeconds(60));
        assertThat(telemetry.awaitBacklog(Duration.ofSeconds(60))).isTrue();
      }
      assertThat(heard.readings).extracting(Reading::value).containsExactly(1.5);
      assertThat(heard.rejected).hasSize(1);
      assertThat(heard.connection).containsExactly(true);
      assertThat(settings.toString()).doesNotContain(PASSWORD);
      assertRefused(
          broker, "username: bench, passwordFile: wrong, caFile: ca.pem", "refuses the login");
      assertRefused(broker, LOGIN + ", caFile: stranger.pem", "TLS failed");
      assertRefused(broker, LOGIN, "TLS failed");
    }
  }

  @Test
  void refusesACertificateForAnotherHost() throws IOException {
    try (Mosquitto broker = broker("elsewhere")) {
      assertRefused(broker, "caFile: ca.pem", "subject alternative names");
    }
  }

  @Test
  void showsAClientCertificate() throws IOException {
    try (Mosquitto broker = broker("server", "require_certificate true")) {
      try (BrokerClient client =
          connect(broker, "caFile: ca.pem, certFile: client.pem, keyFile: client.key")) {
        assertThat(client.isConnected()).isTrue();
      }
      assertThatThrownBy(() -> connect(broker, "caFile: ca.pem")).isInstanceOf(IOException.class);
    }
  }

  @Test
  void namesASecretThatIsMissingOrOfTheWrongKind() throws IOException {
    Map<String, String> causes =
        Map.of(
            "username: a, passwordFile: absent", "absent does not exist",
            "username: a, passwordEnv: hunter2", "holds no password",
            "caFile: wrong", "must hold PEM certificates",
            "certFile: client.pem, keyFile: wrong", "openssl pkcs8");
    try (Mosquitto broker = broker("server")) {
      causes.forEach(
          (keys, cause) ->
              assertThatThrownBy(() -> connect(broker, keys))
                  .isInstanceOf(BadInputException.class)
                  .hasMessageContainingAll("lab.yaml:4", cause)
                  .hasMessageNotContaining("hunter2"));
    }
  }

  @Test
  void takesAPasswordFromTheEnvironment() {
    MqttSettings.Login login = new MqttSettings.Login("bench", "LAB_PASSWORD", null, "lab.yaml:4");
    assertThat(Credentials.password(login, Map.of("LAB_PASSWORD", PASSWORD)::get))
        .isEqualTo(PASSWORD.toCharArray());
  }

  private static void assertRefused(Mosquitto broker, String keys, String cause) {
    assertThatThrownBy(() -> connect(broker, keys))
        .isInstanceOf(BrokerRefusedException.class)
        .hasMessageContaining(cause)
        .satisfies(e -> assertThat(e.getMessage()).doesNotContain(PASSWORD, "hunter2"));
  }

  private static BrokerClient connect(Mosquitto broker, String keys) throws IOException {
    return BrokerClient.connect(settings(broker, keys), url(broker), "test");
  }

  private static MqttSettings settings(Mosquitto broker, String keys) throws IOException {
    String text = MappingTest.BENCH + "mqtt: {url: '" + url(broker) + "', " + keys + "}";
    return BenchFile.read(Files.writeString(folder.resolve("lab.yaml"), text)).wiring().mqtt();
  }

  private static String url(Mosquitto broker) {
    return "ssl://127.0.0.1:" + broker.port();
  }

  private static Mosquitto broker(String name, String... more) throws IOException {
    Stream<String> tls =
        Stream.of(
            "cafile " + folder.resolve("ca.pem"),
            "certfile " + folder.resolve(name + ".pem"),
            "keyfile " + folder.resolve(name + ".key"));
    return Mosquitto.start(Stream.concat(tls, Stream.of(more)).toArray(String[]::new));
  }
}
