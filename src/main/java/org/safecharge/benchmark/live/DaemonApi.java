package org.safecharge.benchmark.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** The daemon's HTTP routes, called on the caller's thread so that no other disturbs a timing. */
final class DaemonApi {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int TIMEOUT_MILLIS = 60_000;

  private final String url;
  private final String token;

  DaemonApi(String url, String token) {
    this.url = url;
    this.token = token;
  }

  JsonNode get(String path) throws IOException {
    return JSON.readTree(text(path));
  }

  String text(String path) throws IOException {
    return responseBody(open("GET", path));
  }

  JsonNode send(String method, String path, Map<String, ?> body) throws IOException {
    HttpURLConnection request = open(method, path);
    request.setRequestProperty("Content-Type", "application/json");
    request.setDoOutput(true);
    try (OutputStream out = request.getOutputStream()) {
      out.write(JSON.writeValueAsBytes(body));
    }
    return JSON.readTree(responseBody(request));
  }

  private HttpURLConnection open(String method, String path) throws IOException {
    HttpURLConnection request =
        (HttpURLConnection) URI.create(url + path).toURL().openConnection(Proxy.NO_PROXY);
    request.setRequestMethod(method);
    request.setRequestProperty("Authorization", "Bearer " + token);
    request.setReadTimeout(TIMEOUT_MILLIS);
    return request;
  }

  private static String responseBody(HttpURLConnection request) throws IOException {
    boolean refused = request.getResponseCode() >= HttpURLConnection.HTTP_BAD_REQUEST;
    try (InputStream in = refused ? request.getErrorStream() : request.getInputStream()) {
      String answer = in == null ? "" : new String(in.readAllBytes(), StandardCharsets.UTF_8);
      if (refused) {
        throw new IOException(request.getURL().getPath() + " answered " + answer);
      }
      return answer;
    }
  }
}
