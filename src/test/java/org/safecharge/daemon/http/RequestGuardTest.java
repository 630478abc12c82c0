package org.safecharge.daemon.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.SystemTools;
import org.safecharge.model.BadInputException;

class RequestGuardTest {
  private static final String LOCAL = "Host: 127.0.0.1";

  @TempDir Path folder;

  @Test
  void everyChangeButStopNeedsTheToken() throws IOException {
    try (ServedBench bench = new ServedBench(folder)) {
      for (String path :
          List.of(
              "reset",
              "what-if",
              "plan",
              "queue",
              "queue/hold",
              "queue/start",
              "queue/pause",
              "queue/abort",
              "runs/1/resume",
              "runs/1/abort",
              "prompts/1")) {
        assertThat(bench.api().callWith("POST", "/api/" + path, "{}").statusCode())
            .as(path)
            .isEqualTo(401);
      }
      assertThat(bench.api().callWith("DELETE", "/api/queue/1", "").statusCode()).isEqualTo(401);
      assertThat(bench.api().callWith("GET", "/api/token", "").statusCode()).isEqualTo(401);
      assertThat(bench.api().call("GET", "/api/token", "").statusCode()).isEqualTo(200);
      assertThat(bench.api().callWith("GET", "/api/stop", "").statusCode()).isEqualTo(405);
      assertThat(bench.api().state()).isEqualTo("idle");

      HttpResponse<String> page = bench.api().callWith("GET", "/", "");
      assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
          .contains("default-src 'none'", "frame-ancestors 'none'")
          .doesNotContain("unsafe");
      assertThat(page.body()).doesNotContain(Files.readString(bench.data().resolve("token")));
    }
  }

  @Test
  void refusesOtherOriginsAndNames() throws IOException {
    HttpOptions options = new HttpOptions("127.0.0.1", 0, List.of("Bench.Local"), null);
    try (ServedBench bench = new ServedBench(folder, options)) {
      String url = bench.http().url();
      String stop = "POST /api/stop HTTP/1.1";
      String status = "GET /api/status HTTP/1.1";
      assertThat(RawRequest.statusOf(url, stop, "Host: other.example")).isEqualTo(403);
      assertThat(RawRequest.statusOf(url, stop, LOCAL, "Origin: http://other.example"))
          .isEqualTo(403);
      assertThat(RawRequest.statusOf(url, stop, LOCAL, "Origin: null")).isEqualTo(403);
      assertThat(RawRequest.statusOf(url, status, LOCAL, "Sec-Fetch-Site: cross-site"))
          .isEqualTo(403);
      assertThat(RawRequest.statusOf(url, status, "Host: 127.0.0.2")).isEqualTo(403);
      assertThat(bench.api().state()).isEqualTo("idle");
      assertThat(
              RawRequest.statusOf(
                  url, stop, "Host: bench.local:80", "Origin: http://bench.local:80"))
          .isEqualTo(200);
    }
  }

  @Test
  void listensWhereItIsTold() throws IOException {
    SystemTools.require(System.getProperty("os.name").equals("Linux"), "127.0.0.2 needs Linux");
    try (ServedBench bench =
        new ServedBench(folder, new HttpOptions("127.0.0.2", 0, List.of(), null))) {
      assertThat(URI.create(bench.http().consoleLink()).getHost()).isEqualTo("127.0.0.2");
      assertThat(bench.http().beyondLoopback()).isFalse();
      assertThat(bench.api().state()).isEqualTo("idle");
    }
    assertThatThrownBy(() -> new HttpOptions("127.0.0.1", 0, List.of("http://x/"), null))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void refusesLargeBodiesWhetherOrNotTheyStateALength() throws IOException {
    try (ServedBench bench = new ServedBench(folder)) {
      String url = bench.http().url();
      String put = "PUT /api/levels HTTP/1.1";
      int tooMany = JsonBody.MAX_BYTES + 1;
      try (RawRequest stated =
          new RawRequest(url, put, LOCAL, bearer(bench), "Content-Length: " + tooMany)) {
        stated.send("{");
        assertThat(stated.status()).isEqualTo(413);
      }
      try (RawRequest chunked =
          new RawRequest(url, put, LOCAL, bearer(bench), "Transfer-Encoding: chunked")) {
        chunked.send(Integer.toHexString(tooMany) + "\r\n" + " ".repeat(tooMany) + "\r\n");
        assertThat(chunked.status()).isEqualTo(413);
      }
      assertThat(bench.api().call("PUT", "/api/levels", "[".repeat(100_000)).statusCode())
          .isEqualTo(400);
    }
  }

  @Test
  void stopGetsThroughWhenClientsHaveStalled() throws IOException {
    List<RawRequest> stalled = new ArrayList<>();
    try (ServedBench bench = new ServedBench(folder)) {
      String url = bench.http().url();
      String events = "GET /api/events HTTP/1.1";
      for (int i = 0; i < EventStream.MAX_STREAMS; i++) {
        stalled.add(new RawRequest(url, events, LOCAL));
        assertThat(stalled.get(i).status()).isEqualTo(200);
      }
      assertThat(RawRequest.statusOf(url, events, LOCAL)).isEqualTo(429);
      for (int i = 0; i < HttpApi.MAX_THREADS + 20; i++) {
        RawRequest upload =
            new RawRequest(
                url, "PUT /api/levels HTTP/1.1", LOCAL, bearer(bench), "Content-Length: 9");
        stalled.add(upload);
        upload.send("{");
      }
      await().until(() -> RawRequest.statusOf(url, "GET /api/status HTTP/1.1", LOCAL) == 503);

      assertThat(RawRequest.statusOf(url, "POST /api/stop HTTP/1.1", LOCAL)).isEqualTo(200);
      assertThat(stalled.get(0).nextLine("data: {\"state\":\"tripped\""))
          .contains("someone pressed stop");

      for (RawRequest request : stalled) {
        request.close();
      }
      await()
          .atMost(Duration.ofSeconds(30))
          .until(() -> RawRequest.statusOf(url, events, LOCAL) == 200);
    }
  }

  private static String bearer(ServedBench bench) throws IOException {
    return "Authorization: Bearer " + Files.readString(bench.data().resolve("token"));
  }
}
