package org.safecharge.daemon.http;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.Semaphore;

/**
 * Keeps threads free for stop, by turning other requests away when too many are under way. It is a
 * filter so that it also counts the time that a slow client takes to receive its answer.
 */
final class LoadShedder extends HttpFilter {
  private static final long serialVersionUID = 1;

  private final Semaphore places;

  LoadShedder(int mostOthers) {
    places = new Semaphore(mostOthers);
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getRequestURI().equals(RequestGuard.STOP_PATH)) {
      chain.doFilter(request, response);
    } else if (places.tryAcquire()) {
      try {
        chain.doFilter(request, response);
      } finally {
        places.release();
      }
    } else {
      response.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
      response.setContentType("application/json");
      response
          .getWriter()
          .print(Json.object().put("error", "the daemon has too many requests; try again"));
    }
  }
}
