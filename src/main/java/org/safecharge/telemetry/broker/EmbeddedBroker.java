package org.safecharge.telemetry.broker;

import java.io.IOException;
import java.time.Duration;
import java.util.stream.Stream;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.WildcardConfiguration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.settings.impl.AddressFullMessagePolicy;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.spi.core.remoting.Acceptor;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.MqttSettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An MQTT broker inside this process. It listens on loopback only and keeps nothing on disk. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);
  private static final String HOST = "127.0.0.1";

  /** Holds a burst of over 20,000 samples, and still fits a 128 MB heap. */
  private static final long BACKLOG_LIMIT_BYTES = 40L << 20;

  /** How long another subscriber may keep the backlog full. */
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final ActiveMQServer server;
  private final Inlets inlets;
  private final BackPressure backPressure;
  private final int port;

  private EmbeddedBroker(
      ActiveMQServer server, Inlets inlets, BackPressure backPressure, int port) {
    this.server = server;
    this.inlets = inlets;
    this.backPressure = backPressure;
    this.port = port;
  }

  /** Port 0 picks a free one. */
  public static EmbeddedBroker start(int port) throws IOException {
    return start(port, BACKLOG_LIMIT_BYTES, TIMEOUT);
  }

  public static EmbeddedBroker start(int port, long backlogLimitBytes, Duration stallTimeout)
      throws IOException {
    ActiveMQServer server = ActiveMQServers.newActiveMQServer(configuration(), false);
    try {
      Inlets inlets = new Inlets();
      server.registerBrokerPlugin(inlets);
      server.start();
      BackPressure backPressure = new BackPressure(server, inlets, backlogLimitBytes, stallTimeout);
      server.getRemotingService().addIncomingInterceptor(backPressure);
      int boundPort = listen(server, port);
      backPressure.start();
      return new EmbeddedBroker(server, inlets, backPressure, boundPort);
    } catch (Exception e) {
      stop(server);
      throw new IOException(explain(port, e), e);
    }
  }

  public String url() {
    return "tcp://" + HOST + ":" + port;
  }

  public int port() {
    return port;
  }

  /** Shows the tap every message as soon as it has been read from its publisher. */
  public void tap(MeterTap tap) {
    inlets.tap(tap);
  }

  /** Waits, for at most this long, until all that the tap has seen has been routed. */
  public void awaitRouted(Duration timeLimit) throws InterruptedException {
    inlets.awaitCaughtUp(timeLimit);
  }

  public long backlogBytes() {
    return backPressure.backlogBytes();
  }

  @Override
  public void close() {
    backPressure.close();
    stop(server);
  }

  private static Configuration configuration() {
    AddressSettings everyTopic =
        new AddressSettings().setAddressFullMessagePolicy(AddressFullMessagePolicy.BLOCK);
    // Artemis loses backslashes when it translates a topic to its own syntax, so give it MQTT's.
    WildcardConfiguration wildcards =
        new WildcardConfiguration().setDelimiter('/').setSingleWord('+').setAnyWords('#');
    return new ConfigurationImpl()
        .setWildCardConfiguration(wildcards)
        .setPersistenceEnabled(false)
        .setSecurityEnabled(false)
        .setJMXManagementEnabled(false)
        .setCriticalAnalyzer(false)
        .setMaxDiskUsage(-1)
        .setThreadPoolMaxSize(8)
        .setScheduledThreadPoolMaxSize(2)
        .addAddressSetting("#", everyTopic);
  }

  /** Artemis only logs the failure of an acceptor in its configuration; one added later throws. */
  private static int listen(ActiveMQServer server, int port) throws Exception {
    // Epoll and kqueue would unpack a native library into the temporary folder.
    String options = "?protocols=MQTT;useEpoll=false;useKQueue=false;remotingThreads=2";
    Acceptor acceptor =
        server.getRemotingService().createAcceptor("mqtt", "tcp://" + HOST + ":" + port + options);
    acceptor.start();
    return acceptor.getActualPort();
  }

  private static String explain(int port, Exception failure) {
    String start = "the embedded MQTT broker cannot listen on " + HOST + ":" + port + ": ";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof java.net.BindException) {
        return start
            + cause.getMessage()
            + ". Choose another mqtt.port, or set mqtt.url to use a broker that is already running";
      }
    }
    return start + failure;
  }

  private static void stop(ActiveMQServer server) {
    try {
      server.stop();
    } catch (Exception e) {
      LOG.warn("The embedded MQTT broker did not stop cleanly: {}", e.toString());
    }
  }

  /**
   * Refuses the topics that Artemis would lose in silence. It reads {@code ::} as the start of a
   * queue's name, and a backslash before a slash as an escape.
   */
  public static void requireRoutable(Bench bench, MqttSettings settings) {
    Stream<String> ids =
        Stream.concat(
            bench.nodes().stream().map(node -> "node/" + node.id() + "/power"),
            bench.meters().stream()
                .filter(meter -> !meter.handheld())
                .map(meter -> "meter/" + meter.id() + "/emr"));
    Stream.concat(
            ids.map(tail -> "safecharge/" + bench.name() + "/" + tail),
            settings.mappings().stream().map(MqttSettings.Mapping::topic))
        .filter(topic -> topic.contains("::") || topic.contains("\\/"))
        .findFirst()
        .ifPresent(
            topic -> {
              throw new BadInputException(
                  "the embedded MQTT broker cannot carry the topic "
                      + topic
                      + ", because it holds :: or \\/; rename it, or set mqtt.url to use another broker");
            });
  }
}
