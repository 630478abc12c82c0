package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import jakarta.servlet.DispatcherType;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.DataFolder;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.BadInputException;
import org.safecharge.safety.Refusal;
import org.safecharge.telemetry.security.Pem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The daemon's HTTP server: its routes, its event stream and the operator's console. */
public final class HttpApi implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpApi.class);
  static final int MAX_THREADS = 200;

  private final Addresses addresses;
  private final String token;
  private final String scheme;
  private final EventStream events;
  private final Javalin server;

  /**
   * Listens on loopback.
   *
   * @param port 0 picks a free one
   */
  public HttpApi(Daemon daemon, int port) throws IOException {
    this(daemon, HttpOptions.onLoopback(port));
  }

  /**
   * @throws BadInputException when the address or the port is not to be had
   */
  public HttpApi(Daemon daemon, HttpOptions options) throws IOException {
    DataFolder data = daemon.data();
    addresses = new Addresses(options);
    token = data.issueToken();
    scheme = options.scheme();
    Pem.Identity tls = options.tls();
    Authorization authorization = new Authorization(token, options.isPrivate());
    RequestGuard guard = new RequestGuard(authorization, addresses, tls != null);
    BenchRoutes bench = new BenchRoutes(daemon, authorization);
    QueueRoutes queue =
        new QueueRoutes(daemon, new ExperimentCatalog(daemon.setup(), options.experiments()));
    events = new EventStream(daemon, bench, queue);
    server =
        Javalin.create(
            config -> {
              configure(config);
              if (tls != null) {
                config.jetty.addConnector(
                    (jetty, http) ->
                        TlsConnector.create(jetty, http, tls, addresses.bindTo(), options.port()));
              }
              RoutesConfig routes = config.routes;
              routes.before(guard::check);
              routes.get("/api/token", authorization::signIn);
              bench.addTo(routes);
              queue.addTo(routes);
              events.addTo(routes);
              new WhatIfRoutes(daemon).addTo(routes);
              new RunRoutes(daemon).addTo(routes);
              new MapRoutes(daemon).addTo(routes);
              new SurveyRoutes(daemon).addTo(routes);
              new HoldRoutes(daemon).addTo(routes);
              PageRoutes.addTo(routes);
              addErrors(routes, daemon);
            });
    try {
      server.start(addresses.bindTo(), options.port());
      if (tls != null) {
        data.noteCertificate(Pem.firstCertificate(tls.certificate()));
      }
      data.noteUrl(url());
    } catch (JavalinException e) {
      throw new BadInputException(
          "cannot listen on "
              + options.host()
              + ":"
              + options.port()
              + "; choose another --port or --host",
          e);
    } catch (IOException e) {
      server.stop();
      throw e;
    }
  }

  public String url() {
    return urlOn(addresses.local());
  }

  /** The console's address with the token in its fragment, which a browser sends to no server. */
  public String consoleLink() {
    return linkTo(url());
  }

  public String linkTo(String url) {
    return url + "/#token=" + token;
  }

  /** Where other computers reach a daemon that listens on every address. */
  public List<String> otherUrls() throws IOException {
    return addresses.others().stream().map(this::urlOn).toList();
  }

  public boolean beyondLoopback() {
    return addresses.beyondLoopback();
  }

  @Override
  public void close() {
    events.close();
    server.stop();
  }

  private String urlOn(String host) {
    return scheme + "://" + host + ":" + server.port();
  }

  private static void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.http.prefer405over404 = true;
    QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, 4);
    threads.setName("http");
    config.jetty.threadPool = threads;
    config.jetty.modifyServletContextHandler(
        context ->
            context.addFilter(
                new LoadShedder(MAX_THREADS / 2), "/*", EnumSet.of(DispatcherType.REQUEST)));
  }

  private static void addErrors(RoutesConfig routes, Daemon daemon) {
    routes.exception(
        Refusal.class,
        (refusal, request) -> {
          ObjectNode body = Json.object().put("error", refusal.reason());
          Optional<Certificate> unsafe = refusal.certificate();
          if (unsafe.isPresent()) {
            body.set("peak", Json.of(unsafe.get().peak()));
            body.setAll(Json.boundKind(daemon.interlock().model()));
          }
          Json.send(request.status(HttpStatus.CONFLICT), body);
        });
    routes.exception(
        BadInputException.class,
        (failure, request) -> fail(request, HttpStatus.BAD_REQUEST.getCode(), failure));
    routes.exception(
        HttpResponseException.class,
        (failure, request) -> fail(request, failure.getStatus(), failure));
    routes.exception(
        RuntimeException.class,
        (failure, request) -> {
          LOG.error("{} {} failed.", request.method(), request.path(), failure);
          fail(request, HttpStatus.INTERNAL_SERVER_ERROR.getCode(), failure);
        });
  }

  private static void fail(Context request, int status, Exception failure) {
    Json.send(
        request.status(status), Json.object().put("error", String.valueOf(failure.getMessage())));
  }
}
