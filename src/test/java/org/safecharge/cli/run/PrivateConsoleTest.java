package org.safecharge.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.TestCertificates;
import org.safecharge.cli.Cli;
import org.safecharge.daemon.DataFolder;
import org.safecharge.daemon.http.HttpOptions;
import org.safecharge.daemon.http.ServedBench;
import org.safecharge.telemetry.security.Pem;
import org.safecharge.telemetry.security.SecretFile;

/** A console with TLS that only holders of the token may read, and the commands that use it. */
class PrivateConsoleTest {
  @TempDir static Path folder;
  private static ServedBench bench;
  private static HttpClient client;
  private static String url;
  private static String bearer;

  @BeforeAll
  static void serve() throws Exception {
    TestCertificates.make(folder, "bench", " -addext subjectAltName=IP:127.0.0.1");
    Pem.Identity identity = new Pem.Identity(file("bench.pem"), file("bench.key"));
    bench =
        new ServedBench(
            folder, new HttpOptions(HttpOptions.LOOPBACK, 0, List.of(), null, true, identity));
    client = HttpClient.newBuilder().sslContext(Pem.context(null, file("bench.pem"))).build();
    url = bench.http().url();
    bearer = "Bearer " + Files.readString(DataFolder.tokenFile(bench.data()));
  }

  @AfterAll
  static void close() {
    if (bench != null) {
      bench.close();
    }
  }

  @Test
  void readingNeedsTheTokenOrTheCookieButThePageDoesNot() throws Exception {
    for (String path :
        List.of(
            "/api/status",
            "/api/events",
            "/api/runs",
            "/api/runs/1/files/report.html",
            "/metrics")) {
      assertThat(send("GET", url + path).statusCode()).as(path).isEqualTo(401);
    }
    assertThat(send("GET", url + "/").body()).contains("STOP");
    assertThat(send("GET", url + "/console/main.js").statusCode()).isEqualTo(200);
    assertThat(send("GET", url + "/metrics", "Authorization", bearer).statusCode()).isEqualTo(200);

    String given =
        send("GET", url + "/api/token", "Authorization", bearer)
            .headers()
            .firstValue("Set-Cookie")
            .orElseThrow();
    assertThat(given).contains("HttpOnly", "Secure", "SameSite=Strict");
    String cookie = given.substring(0, given.indexOf(';'));
    assertThat(send("GET", url + "/api/status", "Cookie", cookie).statusCode()).isEqualTo(200);
    assertThat(send("GET", url + "/api/status", "Cookie", cookie + "0").statusCode())
        .isEqualTo(401);
    assertThat(send("POST", url + "/api/reset", "Cookie", cookie).statusCode()).isEqualTo(401);
    assertThat(
            send("POST", url + "/api/reset", "Authorization", bearer, "Origin", url).statusCode())
        .isEqualTo(200);
  }

  @Test
  void stopAloneWorksWithoutTlsAndTellsAStrangerLittle() throws Exception {
    String plain = url.replace("https:", "http:");
    assertThat(send("GET", plain + "/api/status", "Authorization", bearer).statusCode())
        .isEqualTo(403);
    assertThat(send("GET", plain + "/").headers().firstValue("Location")).contains(url + "/");
    for (String address : List.of(plain, url)) {
      assertThat(send("POST", address + "/api/stop").body())
          .contains("tripped", "alarms")
          .doesNotContain("levels", "reason");
    }
  }

  @Test
  void theCommandsFindTheCertificateAndTokenAndStopNeedsNeither() throws Exception {
    Path elsewhere = folder.resolve("elsewhere");
    int port = URI.create(url).getPort();
    bench.daemon().reset();
    assertThat(Cli.run("status", "--data", bench.data(), "--json").json().has("levels")).isTrue();
    assertThat(Cli.run("status", "--data", elsewhere, "--url", url).err()).contains("--ca-file");
    assertThat(
            Cli.run(
                    "status",
                    "--data",
                    elsewhere,
                    "--url",
                    url,
                    "--ca-file",
                    folder.resolve("bench.pem"))
                .err())
        .contains("--token-file");
    assertThat(Cli.run("stop", "--data", elsewhere, "--url", url).out()).contains("is tripped");
    assertThat(Cli.run("reset", "--data", bench.data(), "--port", port).out()).contains("is idle");
    assertThat(Cli.run("stop", "--data", elsewhere, "--port", port).out()).contains("is tripped");
    // The certificate does not name localhost, but it is the very one that the daemon noted.
    assertThat(Cli.run("reset", "--data", bench.data(), "--url", "https://localhost:" + port).out())
        .contains("is idle");
  }

  @Test
  void aRunPrintsAQrCodeThatHoldsItsLink() throws Exception {
    Path data = folder.resolve("run");
    Path experiment =
        Files.writeString(
            folder.resolve("on.yaml"),
            "bench: config/lab.yaml\nsteps: [{apply: {levels: {c4: 1}}}]\n");
    Cli run =
        Cli.run(
            "run",
            experiment,
            "--simulate",
            "--json",
            "--data",
            data,
            "--host",
            "127.0.0.1",
            "--port",
            0,
            "--private",
            "--tls-cert",
            folder.resolve("bench.pem"),
            "--tls-key",
            folder.resolve("bench.key"));
    assertThat(run.json().path("status").asText()).as(run.err()).isEqualTo("completed");
    String link = scan(run.err());
    assertThat(link)
        .startsWith("https://127.0.0.1:")
        .endsWith("/#token=" + Files.readString(DataFolder.tokenFile(data)));
    assertThat(run.err()).contains("Console, with STOP: " + link);
  }

  @Test
  void refusesHalfAnIdentityOrAMissingFileBeforeItTouchesTheBench() {
    Path data = folder.resolve("untouched");
    Path lab = folder.resolve("config/lab.yaml");
    assertThat(Cli.run("daemon", lab, "--simulate", "--data", data, "--tls-cert", "a.pem").err())
        .contains("together");
    Cli missing =
        Cli.run(
            "daemon",
            lab,
            "--simulate",
            "--data",
            data,
            "--tls-cert",
            "a.pem",
            "--tls-key",
            "a.key");
    assertThat(missing.status()).isEqualTo(2);
    assertThat(missing.err()).contains("--tls-cert a.pem does not exist");
    assertThat(data).doesNotExist();
  }

  /** Paints the block characters as a terminal does, and decodes the picture. */
  private static String scan(String screen) throws Exception {
    List<String> lines = screen.replaceAll("\033\\[[\\d;]*m", "").lines().toList();
    int cell = 4;
    int width = 80 * cell;
    int[] pixels = new int[width * lines.size() * 2 * cell];
    for (int i = 0; i < pixels.length; i++) {
      int column = i % width / cell;
      int halfRow = i / width / cell;
      String line = lines.get(halfRow / 2);
      char shown = column < line.length() ? line.charAt(column) : ' ';
      pixels[i] = shown == '█' || shown == (halfRow % 2 == 0 ? '▀' : '▄') ? 0 : 0xFFFFFF;
    }
    RGBLuminanceSource picture = new RGBLuminanceSource(width, pixels.length / width, pixels);
    return new QRCodeReader()
        .decode(
            new BinaryBitmap(new HybridBinarizer(picture)),
            Map.of(DecodeHintType.PURE_BARCODE, true))
        .getText();
  }

  private static HttpResponse<String> send(String method, String address, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(address))
            .version(HttpClient.Version.HTTP_1_1)
            .method(method, HttpRequest.BodyPublishers.noBody());
    return client.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private static SecretFile file(String name) {
    return new SecretFile("the test", folder.resolve(name).toString());
  }
}
