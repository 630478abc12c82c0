package org.safecharge.cli.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.QrCode;
import org.safecharge.daemon.http.HttpApi;
import org.safecharge.daemon.http.HttpOptions;
import org.safecharge.model.BadInputException;
import org.safecharge.telemetry.security.Pem;
import org.safecharge.telemetry.security.SecretFile;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;

/** The options that say how the console is served, and the links that lead to it. */
final class ConsoleOptions {
  @Option(
      names = "--port",
      paramLabel = "N",
      description =
          "The console's port; 0 picks a free one (default: " + HttpOptions.DEFAULT_PORT + ").")
  private @Nullable Integer port;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "Where to listen; 0.0.0.0 lets a phone in (default: "
              + HttpOptions.LOOPBACK
              + "). Prints a QR code of the link.")
  private @Nullable String host;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "A further name by which browsers reach the console. It may be repeated.")
  private List<String> allowedHosts = new ArrayList<>();

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Serve HTTPS with this PEM certificate.")
  private @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "The certificate's PEM key.")
  private @Nullable Path key;

  @Option(
      names = "--private",
      description = "Ask for the token for reading too. Stop never needs it.")
  private boolean isPrivate;

  @Option(
      names = "--hide-token",
      description = "Leave the token out of the link, where output goes to a log.")
  private boolean hideToken;

  @Option(names = "--no-qr", description = "Print no QR code.")
  private boolean noQr;

  /** Whether the user has asked for a console, which a simulated run otherwise goes without. */
  boolean isAskedFor() {
    return hasPort() || host != null || certificate != null || isPrivate;
  }

  boolean hasPort() {
    return port != null;
  }

  HttpOptions toHttpOptions(@Nullable Path experiments) {
    if ((certificate == null) != (key == null)) {
      throw new BadInputException("give --tls-cert and --tls-key together");
    }
    return new HttpOptions(
        Objects.requireNonNullElse(host, HttpOptions.LOOPBACK),
        Objects.requireNonNullElse(port, HttpOptions.DEFAULT_PORT),
        allowedHosts,
        experiments,
        isPrivate,
        certificate == null || key == null
            ? null
            : new Pem.Identity(
                new SecretFile("--tls-cert", certificate.toString()),
                new SecretFile("--tls-key", key.toString())));
  }

  /** This computer's link first, and then one for each further address. */
  List<String> links(HttpApi http) throws IOException {
    return Stream.concat(Stream.of(http.url()), http.otherUrls().stream())
        .map(url -> link(http, url))
        .toList();
  }

  /**
   * Prints what someone with a phone needs: who else can see the bench, and the link as a QR code.
   */
  void printForPhone(HttpApi http, PrintWriter out) throws IOException {
    if (http.beyondLoopback()) {
      out.println(
          "Warning: listening beyond this computer. Anyone on the network can "
              + (isPrivate ? "stop the bench." : "watch the bench and stop it.")
              + (certificate == null
                  ? " Without --tls-cert, whoever reads the traffic gets the token."
                  : ""));
    }
    if (host == null || noQr) {
      return;
    }
    List<String> others = http.otherUrls();
    // Which network the phone is on cannot be known, so each address gets a code.
    for (String url : others.isEmpty() ? List.of(http.url()) : others) {
      out.println("Scan to open " + url + ":");
      out.print(QrCode.draw(link(http, url), Ansi.AUTO.enabled()));
    }
    out.flush();
  }

  private String link(HttpApi http, String url) {
    return hideToken ? url + "/" : http.linkTo(url);
  }
}
