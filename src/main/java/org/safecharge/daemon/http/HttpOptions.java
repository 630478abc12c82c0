package org.safecharge.daemon.http;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.telemetry.security.Pem;

/**
 * Where the daemon listens, and what it offers.
 *
 * @param port 0 picks a free one
 * @param allowedHosts further names that a request's Host header may hold
 * @param experiments the folder to pick experiments from; null looks in the usual places
 * @param isPrivate whether reading needs the token too
 * @param tls the certificate and key for HTTPS; null serves plain HTTP
 */
public record HttpOptions(
    String host,
    int port,
    List<String> allowedHosts,
    @Nullable Path experiments,
    boolean isPrivate,
    Pem.@Nullable Identity tls) {
  public static final String LOOPBACK = "127.0.0.1";
  public static final int DEFAULT_PORT = 8915;

  public HttpOptions {
    if (port < 0 || port > 65535) {
      throw new BadInputException("--port must be from 0 to 65535, but is " + port);
    }
    if (host.isBlank()) {
      throw new BadInputException("--host must be an address or a name of this computer");
    }
    for (String name : allowedHosts) {
      if (!name.matches("[\\w.-]+|\\[[\\p{XDigit}:.]+]")) {
        throw new BadInputException(
            "--allow-host takes a bare name, such as bench.local, but got '" + name + "'");
      }
    }
    if (experiments != null && !Files.isDirectory(experiments)) {
      throw new BadInputException("--experiments: there is no folder " + experiments);
    }
    if (tls != null) {
      // A bad file is refused now, before any device is opened.
      Pem.context(tls, null);
    }
    allowedHosts = List.copyOf(allowedHosts);
  }

  /** Without TLS, and open to every reader. */
  public HttpOptions(String host, int port, List<String> allowedHosts, @Nullable Path experiments) {
    this(host, port, allowedHosts, experiments, false, null);
  }

  public HttpOptions withPort(int newPort) {
    return new HttpOptions(host, newPort, allowedHosts, experiments, isPrivate, tls);
  }

  String scheme() {
    return tls == null ? "http" : "https";
  }

  public static HttpOptions onLoopback(int port) {
    return new HttpOptions(LOOPBACK, port, List.of(), null);
  }
}
