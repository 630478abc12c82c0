package org.safecharge.daemon.http;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HandlerType;
import java.util.Locale;
import java.util.Objects;

/**
 * Keeps other web pages, and anyone without the token, from changing the bench, or reading a
 * private one.
 */
final class RequestGuard {
  static final String STOP_PATH = "/api/stop";
  static final String POLICY_HEADER = "Content-Security-Policy";

  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private final Authorization authorization;
  private final Addresses addresses;
  private final boolean requiresTls;

  RequestGuard(Authorization authorization, Addresses addresses, boolean requiresTls) {
    this.authorization = authorization;
    this.addresses = addresses;
    this.requiresTls = requiresTls;
  }

  private static boolean isStop(Context request) {
    return request.method().equals(HandlerType.POST) && request.path().equals(STOP_PATH);
  }

  void check(Context request) {
    request
        .header(POLICY_HEADER, POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("Referrer-Policy", "same-origin")
        .header("Cache-Control", "no-store");
    // A page that has pointed its own name at this address still sends that name.
    String host = Objects.requireNonNullElse(request.header("Host"), "").toLowerCase(Locale.ROOT);
    if (!addresses.answersTo(host.replaceFirst(":\\d+$", ""), request.req().getLocalAddr())) {
      throw new ForbiddenResponse(
          "unexpected Host header; start the daemon with --allow-host to use another name");
    }
    String origin = request.header("Origin");
    String ownOrigin = (request.req().isSecure() ? "https://" : "http://") + host;
    if ((origin != null && !origin.equalsIgnoreCase(ownOrigin)) || isEmbedded(request)) {
      throw new ForbiddenResponse("cross-origin requests are refused");
    }
    if (isStop(request)) {
      return;
    }
    if (requiresTls && !request.req().isSecure()) {
      sendToHttps(request, host);
      return;
    }
    boolean reads =
        request.method().equals(HandlerType.GET) || request.method().equals(HandlerType.HEAD);
    // The page itself holds no data, and everyone must be able to reach its STOP.
    if (!reads || !(PageRoutes.serves(request.path()) || authorization.mayRead(request))) {
      authorization.requireToken(request);
    }
    JsonBody.requireSize(request.req().getContentLengthLong());
  }

  /** A person is sent on. A program is refused, so that it stops sending its token in clear. */
  private static void sendToHttps(Context request, String host) {
    if (!request.path().equals("/")) {
      throw new ForbiddenResponse(
          "this daemon takes nothing but stop without TLS; use https://" + host);
    }
    request.redirect("https://" + host + "/");
    request.skipRemainingHandlers();
  }

  /** Another site's image or script tag sends no Origin. A link that someone follows is welcome. */
  private static boolean isEmbedded(Context request) {
    String site = request.header("Sec-Fetch-Site");
    return ("cross-site".equals(site) || "same-site".equals(site))
        && !"navigate".equals(request.header("Sec-Fetch-Mode"));
  }
}
