package org.safecharge.daemon.http;

import io.javalin.http.Context;
import io.javalin.http.Cookie;
import io.javalin.http.SameSite;
import io.javalin.http.UnauthorizedResponse;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Who may change the bench, and who may read it. A browser cannot put a header on an event stream
 * or a link, so a private daemon trades the token for a cookie. Browsers send cookies to every port
 * of a host, so the cookie is a secret of its own, and good for reading alone.
 */
final class Authorization {
  private final String header;
  private final boolean isPrivate;
  private final String readerSecret = UUID.randomUUID().toString();

  Authorization(String token, boolean isPrivate) {
    this.header = "Bearer " + token;
    this.isPrivate = isPrivate;
  }

  boolean mayRead(Context request) {
    return !isPrivate
        || hasToken(request)
        || matches(request.cookie(cookieName(request)), readerSecret);
  }

  void requireToken(Context request) {
    if (!hasToken(request)) {
      request.header("WWW-Authenticate", "Bearer");
      throw new UnauthorizedResponse(
          "send Authorization: Bearer <token>, from the token file in the data folder");
    }
  }

  /** Answers {@code GET /api/token}. */
  void signIn(Context request) {
    requireToken(request);
    if (isPrivate) {
      Cookie cookie = new Cookie(cookieName(request), readerSecret);
      cookie.setHttpOnly(true);
      cookie.setSecure(request.req().isSecure());
      cookie.setSameSite(SameSite.STRICT);
      request.cookie(cookie);
    }
    Json.send(request, Json.object().put("valid", true));
  }

  private boolean hasToken(Context request) {
    return matches(request.header("Authorization"), header);
  }

  /** Two daemons on one computer must not replace each other's cookie. */
  private static String cookieName(Context request) {
    return "safecharge-reader-" + request.req().getLocalPort();
  }

  private static boolean matches(@Nullable String sent, String secret) {
    return sent != null
        && MessageDigest.isEqual(
            sent.getBytes(StandardCharsets.UTF_8), secret.getBytes(StandardCharsets.UTF_8));
  }
}
