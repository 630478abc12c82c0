package org.safecharge.cli.remote;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;

/**
 * Calls a running daemon's routes. It uses the JDK's older HTTP client, which needs no set-up of
 * TLS or threads before it sends a stop.
 */
final class DaemonClient {
  private static final int CONNECT_MILLIS = 3_000;
  private static final int ANSWER_MILLIS = 60_000;

  private final String url;
  private final Path tokenFile;

  DaemonClient(String url, Path tokenFile) {
    this.url = url;
    this.tokenFile = tokenFile;
  }

  static Map<String, Object> fields(JsonNode answer) {
    return new ObjectMapper().convertValue(answer, new TypeReference<Map<String, Object>>() {});
  }

  String url() {
    return url;
  }

  JsonNode get(String path) throws IOException {
    return call(path, null, null);
  }

  JsonNode stop() throws IOException {
    return call("/api/stop", "", null);
  }

  JsonNode post(String path, Map<String, String> body) throws IOException {
    return call(path, new ObjectMapper().writeValueAsString(body), token());
  }

  private String token() throws IOException {
    try {
      String token = Files.readString(tokenFile).strip();
      if (!token.matches("\\p{Graph}+")) {
        throw new BadInputException(tokenFile + " holds no token");
      }
      return token;
    } catch (IOException e) {
      throw new IOException(
          "cannot read the token "
              + tokenFile
              + "; name a running daemon's folder with --data, or give --token-file",
          e);
    }
  }

  private JsonNode call(String path, @Nullable String body, @Nullable String token)
      throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(url + path).toURL().openConnection(Proxy.NO_PROXY);
    int status;
    byte[] answer;
    try {
      send(http, body, token);
      status = http.getResponseCode();
      try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
        answer = in == null ? new byte[0] : in.readAllBytes();
      }
    } catch (IOException e) {
      throw new IOException("no daemon answers at " + url + " (" + e.getMessage() + ")", e);
    }
    return interpret(status, answer);
  }

  private static void send(HttpURLConnection http, @Nullable String body, @Nullable String token)
      throws IOException {
    http.setConnectTimeout(CONNECT_MILLIS);
    http.setReadTimeout(ANSWER_MILLIS);
    http.setInstanceFollowRedirects(false);
    if (token != null) {
      http.setRequestProperty("Authorization", "Bearer " + token);
    }
    if (body != null) {
      byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
      http.setRequestProperty("Content-Type", "application/json");
      http.setDoOutput(true);
      // Without a fixed length the JDK may silently send a POST twice.
      http.setFixedLengthStreamingMode(bytes.length);
      try (OutputStream out = http.getOutputStream()) {
        out.write(bytes);
      }
    }
  }

  private JsonNode interpret(int status, byte[] answer) throws IOException {
    if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
      throw new IOException("the daemon at " + url + " does not accept the token in " + tokenFile);
    }
    String stranger = "what answers at " + url + " is no SafeCharge daemon";
    JsonNode json;
    try {
      json = new ObjectMapper().readTree(answer);
    } catch (JsonProcessingException e) {
      throw new IOException(stranger, e);
    }
    if (status < 300 && json.isObject()) {
      return json;
    }
    String error = json.path("error").asText(stranger);
    if (json.has("error") && Set.of(400, 404, 413).contains(status)) {
      throw new BadInputException(error);
    }
    throw new IOException(error);
  }
}
