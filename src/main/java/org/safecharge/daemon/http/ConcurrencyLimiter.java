package org.safecharge.daemon.http;

import io.javalin.http.Handler;
import io.javalin.http.TooManyRequestsResponse;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Bounds how many requests do one kind of work at once, so that threads and CPU remain for stop.
 */
final class ConcurrencyLimiter {
  private final Semaphore places;
  private final Duration patience;
  private final String work;

  /**
   * @param patience how long a request waits for a place before it is refused
   */
  ConcurrencyLimiter(int places, Duration patience, String work) {
    this.places = new Semaphore(places, true);
    this.patience = patience;
    this.work = work;
  }

  Handler around(Handler handler) {
    return request -> {
      if (!places.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new TooManyRequestsResponse("the daemon is busy with other " + work + "; try again");
      }
      try {
        handler.handle(request);
      } finally {
        places.release();
      }
    };
  }
}
