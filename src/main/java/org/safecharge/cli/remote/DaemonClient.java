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
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.telemetry.security.Pem;
import org.safecharge.telemetry.security.SecretFile;

/**
 * Calls a running daemon's routes. It uses the JDK's older HTTP client, which needs no set-up of
 * TLS or threads before it sends a stop.
 */
final class DaemonClient {
  private static final int CONNECT_MILLIS = 3_000;
  private static final int ANSWER_MILLIS = 60_000;

  private static final String STOP_PATH = "/api/stop";

  private record Reply(int status, String body) {}

  private final String url;
  private final Path tokenFile;
  private final @Nullable Path trusted;

  /** {@code trusted} holds the certificates to trust; null trusts the JDK's own authorities. */
  DaemonClient(String url, Path tokenFile, @Nullable Path trusted) {
    this.trusted = trusted;
    this.url = url;
    this.tokenFile = tokenFile;
  }

  static Map<String, Object> fields(JsonNode answer) {
    return new ObjectMapper().convertValue(answer, new TypeReference<Map<String, Object>>() {});
  }

  String url() {
    return url;
  }

  /** The token is read and sent only if the daemon turns out to be private. */
  JsonNode get(String path) throws IOException {
    Reply reply = call(url + path, null, null);
    return interpret(
        reply.status() == HttpURLConnection.HTTP_UNAUTHORIZED
            ? call(url + path, null, token())
            : reply);
  }

  /** A daemon with TLS also takes a plain stop, which is quicker and needs no certificate. */
  JsonNode stop() throws IOException {
    String plainUrl = url.replaceFirst("^https:", "http:");
    try {
      return interpret(call(plainUrl + STOP_PATH, "", null));
    } catch (IOException | BadInputException e) {
      if (plainUrl.equals(url)) {
        throw e;
      }
      // A proxy in front of the daemon may speak TLS alone.
      return interpret(call(url + STOP_PATH, "", null));
    }
  }

  JsonNode post(String path, Map<String, String> body) throws IOException {
    return interpret(call(url + path, new ObjectMapper().writeValueAsString(body), token()));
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

  private Reply call(String address, @Nullable String body, @Nullable String token)
      throws IOException {
    HttpURLConnection http =
        (HttpURLConnection) URI.create(address).toURL().openConnection(Proxy.NO_PROXY);
    if (http instanceof HttpsURLConnection https && trusted != null) {
      trust(https, trusted);
    }
    int status;
    String answer;
    try {
      send(http, body, token);
      status = http.getResponseCode();
      try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
        answer = in == null ? "" : new String(in.readAllBytes(), StandardCharsets.UTF_8);
      }
    } catch (SSLException e) {
      throw new IOException(
          "TLS with "
              + url
              + " failed ("
              + e.getMessage()
              + "); give the daemon's certificate with --ca-file, or use http:// if it has none",
          e);
    } catch (IOException e) {
      throw new IOException("no daemon answers at " + url + " (" + e.getMessage() + ")", e);
    }
    return new Reply(status, answer);
  }

  /**
   * A server that shows the very certificate in the file is trusted under any name, such as
   * 127.0.0.1.
   */
  private static void trust(HttpsURLConnection https, Path trusted) {
    SecretFile file = new SecretFile("--ca-file", trusted.toString());
    https.setSSLSocketFactory(Pem.context(null, file).getSocketFactory());
    https.setHostnameVerifier(
        (name, session) -> {
          try {
            return Pem.certificates(file).contains(session.getPeerCertificates()[0]);
          } catch (SSLPeerUnverifiedException e) {
            return false;
          }
        });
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

  private JsonNode interpret(Reply reply) throws IOException {
    int status = reply.status();
    if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
      throw new IOException("the daemon at " + url + " does not accept the token in " + tokenFile);
    }
    String stranger = "what answers at " + url + " is no SafeCharge daemon";
    JsonNode json;
    try {
      json = new ObjectMapper().readTree(reply.body());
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
