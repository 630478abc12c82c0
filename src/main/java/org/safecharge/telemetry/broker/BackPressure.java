package org.safecharge.telemetry.broker;

import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttPublishMessage;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.core.postoffice.QueueBinding;
import org.apache.activemq.artemis.core.protocol.mqtt.MQTTInterceptor;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ServerConsumer;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.internal.Threads;
import org.safecharge.telemetry.decode.Topics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Bounds the broker's memory by holding busy publishers back while its backlog is too large.
 * Artemis blocks producers by withholding credit, which MQTT does not have.
 */
final class BackPressure implements MQTTInterceptor, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BackPressure.class);

  /** Lets quiet clients, such as meters and smart plugs, through while a flood is held back. */
  private static final int MESSAGES_ALLOWED_WHILE_FULL = 200;

  private static final long CHECK_MILLIS = 50;

  private final ActiveMQServer server;
  private final Inlets inlets;
  private final long limitBytes;
  private final long checksUntilStalled;
  private final Map<RemotingConnection, Integer> sentWhileFull = new HashMap<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Threads.named("broker-back-pressure"));
  private int checksWhileFull;

  BackPressure(ActiveMQServer server, Inlets inlets, long limitBytes, Duration stallTimeout) {
    checksUntilStalled = stallTimeout.toMillis() / CHECK_MILLIS;
    this.server = server;
    this.inlets = inlets;
    this.limitBytes = limitBytes;
  }

  void start() {
    var unused = timer.scheduleWithFixedDelay(this::check, 0, CHECK_MILLIS, TimeUnit.MILLISECONDS);
  }

  long backlogBytes() {
    return server.getPagingManager().getGlobalSize();
  }

  @Override
  public boolean intercept(MqttMessage packet, RemotingConnection connection) {
    if (packet instanceof MqttPublishMessage && backlogBytes() > limitBytes) {
      holdBackIfBusy(connection);
    }
    return true;
  }

  private synchronized void holdBackIfBusy(RemotingConnection connection) {
    if (sentWhileFull.merge(connection, 1, Integer::sum) > MESSAGES_ALLOWED_WHILE_FULL
        && !belongsToDaemon(connection.getClientID())) {
      inlets.of(connection).ifPresent(Inlet::hold);
    }
  }

  private synchronized void releaseAll() {
    sentWhileFull.keySet().forEach(held -> inlets.of(held).ifPresent(Inlet::release));
    sentWhileFull.clear();
  }

  private void check() {
    try {
      if (backlogBytes() < limitBytes * 0.9) {
        checksWhileFull = 0;
        releaseAll();
      } else if (++checksWhileFull % checksUntilStalled == 0) {
        discardStalledBacklogs();
      }
    } catch (Exception e) {
      LOG.warn("The embedded MQTT broker could not check its backlog: {}", e.toString());
    }
  }

  /** Another program's subscriber that has hung or left must not block the bench's samples. */
  private void discardStalledBacklogs() throws Exception {
    for (var binding : server.getPostOffice().getAllBindings().toList()) {
      if (binding instanceof QueueBinding subscription) {
        var queue = subscription.getQueue();
        String name = queue.getName().toString();
        if (!belongsToDaemon(name) && queue.getMessageCount() > MESSAGES_ALLOWED_WHILE_FULL) {
          LOG.warn("MQTT subscription {} is not keeping up; its backlog is discarded", name);
          for (var consumer : List.copyOf(queue.getConsumers())) {
            if (consumer instanceof ServerConsumer subscriber) {
              disconnect(subscriber);
            }
          }
          queue.deleteAllReferences();
        }
      }
    }
  }

  /** Messages already sent to a subscriber are freed only when its connection ends. */
  private void disconnect(ServerConsumer subscriber) {
    RemotingConnection connection =
        server.getRemotingService().getConnection(subscriber.getConnectionID());
    if (connection != null) {
      connection.fail(new ActiveMQException("the subscriber is not keeping up"));
    }
  }

  /** Artemis starts the name of a subscription's queue with the client's id. */
  private static boolean belongsToDaemon(@Nullable String clientIdOrQueue) {
    return clientIdOrQueue != null && clientIdOrQueue.startsWith(Topics.CLIENT_ID_PREFIX);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
