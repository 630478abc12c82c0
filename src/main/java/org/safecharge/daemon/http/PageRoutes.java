package org.safecharge.daemon.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The console's own files, from the jar. */
final class PageRoutes {
  private static final String FOLDER = "/console/";
  private static final Pattern FILE = Pattern.compile("[a-z-]+\\.(html|css|js|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private PageRoutes() {}

  static void addTo(RoutesConfig routes) {
    routes.get("/", request -> send(request, "index.html"));
    routes.get(FOLDER + "{file}", request -> send(request, request.pathParam("file")));
  }

  static boolean serves(String path) {
    return path.equals("/")
        || (path.startsWith(FOLDER) && FILE.matcher(path.substring(FOLDER.length())).matches());
  }

  static Optional<byte[]> resource(String path) {
    try (InputStream in = PageRoutes.class.getResourceAsStream(path)) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void send(Context request, String name) {
    Matcher file = FILE.matcher(name);
    byte[] content =
        (file.matches() ? resource("/org/safecharge/console/" + name) : Optional.<byte[]>empty())
            .orElseThrow(() -> new NotFoundResponse("the console has no file '" + name + "'"));
    request.contentType(TYPES.get(file.group(1)) + "; charset=utf-8").result(content);
  }
}
