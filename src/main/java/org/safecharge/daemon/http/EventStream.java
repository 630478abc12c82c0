package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.RunQueue;
import org.safecharge.experiment.history.RunHistory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Server-sent events. Each stream fetches the newest state on its own thread, so a slow client
 * skips states, nothing queues up for it, and no part of the bench ever waits for it.
 */
final class EventStream implements AutoCloseable {
  static final int MAX_STREAMS = 16;

  private static final Logger LOG = LoggerFactory.getLogger(EventStream.class);
  private static final Duration QUICK = Duration.ofMillis(50);
  private static final Duration SLOW = Duration.ofMillis(250);
  private static final Duration ONE_SECOND = Duration.ofSeconds(1);

  private final ConcurrencyLimiter gate =
      new ConcurrencyLimiter(MAX_STREAMS, Duration.ZERO, "event streams");
  private final CountDownLatch closed = new CountDownLatch(1);
  private final List<LiveEvent<?>> events;

  EventStream(Daemon daemon, BenchRoutes bench, QueueRoutes queue) {
    events =
        List.of(
            new LiveEvent<>("bench", SLOW, daemon.interlock()::model, bench::bench),
            new LiveEvent<>("status", QUICK, daemon::status, Json::of),
            new LiveEvent<JsonNode>("queue", QUICK, queue::queue, json -> json),
            new LiveEvent<>("run", SLOW, () -> activeHistory(daemon), EventStream::run),
            new LiveEvent<>("readings", SLOW, bench::readings, json -> json),
            new LiveEvent<>("heartbeat", ONE_SECOND, Instant::now, EventStream::heartbeat));
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/events", gate.around(this::serve));
  }

  @Override
  public void close() {
    closed.countDown();
  }

  private void serve(Context request) throws InterruptedException {
    request.contentType("text/event-stream; charset=utf-8").header("Connection", "close");
    String[] sent = new String[events.size()];
    try {
      OutputStream out = request.res().getOutputStream();
      do {
        for (int i = 0; i < sent.length; i++) {
          String text = events.get(i).text();
          if (!text.equals(sent[i])) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
            out.flush();
            sent[i] = text;
          }
        }
      } while (!closed.await(QUICK.toMillis(), TimeUnit.MILLISECONDS));
    } catch (IOException e) {
      LOG.debug("An event stream ended: {}", e.toString());
    }
  }

  private static Optional<RunHistory> activeHistory(Daemon daemon) {
    return Optional.ofNullable(daemon.runs().snapshot().active()).map(RunQueue.Active::history);
  }

  private static JsonNode run(Optional<RunHistory> history) {
    return history.<JsonNode>map(RunJson::soFar).orElse(NullNode.getInstance());
  }

  private static JsonNode heartbeat(Instant now) {
    return Json.object().put("time", now.toString());
  }
}
