package org.safecharge.cli.remote;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.DataOption;
import org.safecharge.daemon.DataFolder;
import org.safecharge.daemon.http.HttpOptions;
import org.safecharge.model.BadInputException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say which daemon a command is for. */
final class DaemonAddress {
  @Mixin private DataOption data;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The daemon's address (default: the one noted in the data folder).")
  private @Nullable String url;

  @Option(names = "--port", paramLabel = "N", description = "Short for --url http://127.0.0.1:N.")
  private @Nullable Integer port;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "The daemon's token (default: the one in the data folder).")
  private @Nullable Path tokenFile;

  @Option(
      names = "--ca-file",
      paramLabel = "FILE",
      description =
          "The daemon's certificate or its authority's, in PEM (default: the one noted in the data folder).")
  private @Nullable Path caFile;

  @Spec private CommandSpec self;

  Path dataFolder() {
    return data.folder();
  }

  boolean isGiven() {
    return url != null || port != null;
  }

  DaemonClient client() throws IOException {
    return new DaemonClient(
        checked(find()),
        tokenFile != null ? tokenFile : DataFolder.tokenFile(data.folder()),
        caFile != null ? caFile : DataFolder.notedCertificate(data.folder()).orElse(null));
  }

  private String find() throws IOException {
    if (url != null && port != null) {
      throw new BadInputException("give --url or --port, not both");
    }
    if (url != null) {
      return url;
    }
    if (port != null) {
      return onLoopback(port);
    }
    Optional<String> noted = DataFolder.notedUrl(data.folder());
    if (noted.isEmpty() && !self.findOption("--data").originalStringValues().isEmpty()) {
      throw new IOException("no daemon is running on the data folder " + data.folder());
    }
    // A bare `stop` must work from any directory.
    return noted.orElse(onLoopback(HttpOptions.DEFAULT_PORT));
  }

  private String onLoopback(int port) {
    boolean usesTls = caFile != null || DataFolder.notedCertificate(data.folder()).isPresent();
    return (usesTls ? "https://" : "http://") + HttpOptions.LOOPBACK + ":" + port;
  }

  /**
   * Only the scheme, host and port are kept, so the console's link works, and its token is never
   * shown.
   */
  private static String checked(String address) {
    String expected = "the daemon's address must look like http://127.0.0.1:8915";
    try {
      URI uri = new URI(address.contains("://") ? address : "http://" + address);
      if (!String.valueOf(uri.getScheme()).matches("https?")
          || uri.getHost() == null
          || uri.getPort() > 65535) {
        throw new BadInputException(expected);
      }
      return uri.getScheme()
          + "://"
          + uri.getHost()
          + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
    } catch (URISyntaxException e) {
      throw new BadInputException(expected, e);
    }
  }
}
