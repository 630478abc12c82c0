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
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.MqttSettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An MQTT broker inside this process. It keeps nothing on disk, and leaves loopback only with a
 * login.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);

  /** Holds a burst of over 20,000 samples, and still fits a 128 MB heap. */
  private static final long BACKLOG_LIMIT_BYTES = 40L << 20;

  /** How long another subscriber may keep the backlog full. */
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final ActiveMQServer server;
  private final Inlets inlets;
  private final BackPressure backPressure;
  private final Acceptors.Bound bound;

  private EmbeddedBroker(
      ActiveMQServer server, Inlets inlets, BackPressure backPressure, Acceptors.Bound bound) {
    this.server = server;
    this.inlets = inlets;
    this.backPressure = backPressure;
    this.bound = bound;
  }

  /**
   * Listens as the settings say.
   *
   * @throws BadInputException when a secret cannot be read, or the host is off loopback and there
   *     is no login
   */
  public static EmbeddedBroker start(MqttSettings settings) throws IOException {
    return start(settings, BACKLOG_LIMIT_BYTES, TIMEOUT);
  }

  /** On loopback, with no login. Port 0 picks a free one. */
  public static EmbeddedBroker start(int port) throws IOException {
    return start(MqttSettings.embedded(port));
  }

  public static EmbeddedBroker start(int port, long backlogLimitBytes, Duration stallTimeout)
      throws IOException {
    return start(MqttSettings.embedded(port), backlogLimitBytes, stallTimeout);
  }

  private static EmbeddedBroker start(
      MqttSettings settings, long backlogLimitBytes, Duration stallTimeout) throws IOException {
    Acceptors acceptors = new Acceptors(settings);
    MqttSettings.Login login = settings.login();
    Inlets inlets = new Inlets(login == null ? null : new Account(login));
    ActiveMQServer server = ActiveMQServers.newActiveMQServer(configuration(), false);
    try {
      server.registerBrokerPlugin(inlets);
      server.start();
      BackPressure backPressure = new BackPressure(server, inlets, backlogLimitBytes, stallTimeout);
      server.getRemotingService().addIncomingInterceptor(backPressure);
      Acceptors.Bound bound = acceptors.open(server);
      backPressure.start();
      return new EmbeddedBroker(server, inlets, backPressure, bound);
    } catch (Exception e) {
      stop(server);
      throw e instanceof IOException explained
          ? explained
          : new IOException("the embedded MQTT broker did not start: " + e, e);
    }
  }

  /** For clients in this process. It needs the login, if there is one, but never TLS. */
  public String url() {
    return bound.ownUrl();
  }

  public int port() {
    return bound.port();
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
