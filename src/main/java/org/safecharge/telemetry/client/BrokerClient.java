package org.safecharge.telemetry.client;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.MqttTopic;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.internal.Threads;
import org.safecharge.telemetry.decode.MessageFields;
import org.safecharge.telemetry.decode.Topics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection for a driver or a gateway. It reconnects and resubscribes by itself, but keeps no
 * message for later: a command or a reading that arrives after an outage would look new.
 */
public final class BrokerClient implements AutoCloseable {
  /** Called in order on one thread of the client's own. It may publish. */
  @FunctionalInterface
  public interface Handler {
    void onMessage(String topic, String payload, boolean retained);
  }

  private record Subscription(String filter, Handler handler) {}

  private record Arrival(String topic, MqttMessage message) {}

  private static final Logger LOG = LoggerFactory.getLogger(BrokerClient.class);
  private static final Duration PUBLISH_TIME_LIMIT = Duration.ofSeconds(2);
  private static final int KEEP_ALIVE_SECONDS = 3;
  private static final int WAITING_MESSAGES = 1024;
  private static final long RETRY_MILLIS = 250;

  private final BrokerAccess access;
  private final String clientId;
  private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();
  private final BlockingQueue<Arrival> arrivals = new ArrayBlockingQueue<>(WAITING_MESSAGES);
  private final ScheduledExecutorService pings =
      Executors.newSingleThreadScheduledExecutor(Threads.named("mqtt-ping"));
  private final ExecutorService workers =
      Executors.newCachedThreadPool(Threads.named("mqtt-client"));
  private volatile @Nullable Link link;
  private volatile boolean closed;

  private BrokerClient(BrokerAccess access, String role) {
    this.access = access;
    // 23 letters and digits are all that MQTT 3.1.1 obliges a broker to accept.
    String letters = role.replaceAll("[^A-Za-z0-9]", "");
    clientId = "sc" + letters.substring(0, Math.min(letters.length(), 10)) + Topics.randomSuffix();
  }

  /**
   * Returns once connected.
   *
   * @param role a word for the broker's log, such as {@code gateway}
   */
  public static BrokerClient connect(MqttSettings settings, String url, String role)
      throws IOException {
    BrokerClient client = new BrokerClient(BrokerAccess.of(settings, url), role);
    try {
      client.reconnect();
    } catch (MqttException | IllegalArgumentException e) {
      client.close();
      throw client.access.explain(e);
    }
    client.workers.execute(client::keepConnected);
    client.workers.execute(client::dispatch);
    return client;
  }

  /** As {@link #publish(String, String, Duration)}, within two seconds. */
  public void publish(String topic, String payload) throws IOException {
    publish(topic, payload, PUBLISH_TIME_LIMIT);
  }

  /**
   * Publishes at QoS 1, not retained, and returns once the broker has acknowledged it.
   *
   * @throws IOException at once when the broker is away, or after the time limit. Then the
   *     connection is reset, so this host never sends the message later; a broker that already
   *     holds it may still pass it on.
   */
  public void publish(String topic, String payload, Duration timeLimit) throws IOException {
    Link current = link;
    if (current == null || !current.isUp()) {
      throw new IOException("the MQTT broker at " + access.url() + " is not connected");
    }
    try {
      current.publish(topic, payload.getBytes(StandardCharsets.UTF_8), timeLimit);
    } catch (MqttException e) {
      current.reset();
      throw new IOException(
          "the MQTT broker at " + access.url() + " did not take a message: " + e.getMessage(), e);
    }
  }

  /**
   * Returns once the broker has agreed. During an outage it takes effect on reconnecting. Payloads
   * over the size limit are dropped.
   *
   * @throws IOException if the broker refuses the filter
   */
  public synchronized void subscribe(String filter, Handler handler) throws IOException {
    MqttTopic.validate(filter, true);
    Subscription subscription = new Subscription(filter, handler);
    subscriptions.add(subscription);
    Link current = link;
    if (current == null || !current.isUp()) {
      return;
    }
    try {
      current.subscribe(List.of(filter), 1);
    } catch (MqttException e) {
      if (e.getReasonCode() == MqttException.REASON_CODE_SUBSCRIBE_FAILED) {
        subscriptions.remove(subscription);
        throw new IOException("the MQTT broker refuses a subscription to " + filter, e);
      }
      current.reset();
    }
  }

  /**
   * Publishes at QoS 0 without waiting, for a sender that repeats what is lost.
   *
   * @return false if the broker is away, or too much is waiting to be sent
   */
  public boolean offer(String topic, String payload) {
    Link current = link;
    return current != null
        && current.isUp()
        && current.offer(topic, payload.getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Has TCP acknowledge at once what has arrived. By default Mosquitto holds a small message back
   * until the one before is acknowledged, which Linux delays by 40 ms.
   */
  public void acknowledgeNow() {
    Link current = link;
    if (current != null) {
      current.acknowledgeNow();
    }
  }

  public boolean isConnected() {
    Link current = link;
    return current != null && current.isUp();
  }

  @Override
  public void close() {
    closed = true;
    workers.shutdownNow();
    Link last = link;
    if (last != null) {
      last.disconnectCleanly();
      last.close();
    }
    pings.shutdownNow();
  }

  private void keepConnected() {
    try {
      while (!closed) {
        Thread.sleep(RETRY_MILLIS);
        try {
          reconnect();
        } catch (MqttException | RuntimeException e) {
          LOG.debug("The MQTT broker is still away: {}", e.toString());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void reconnect() throws MqttException {
    Link old = link;
    if (old != null) {
      if (old.isUp()) {
        return;
      }
      link = null;
      old.close();
    }
    List<String> filters = subscriptions.stream().map(Subscription::filter).distinct().toList();
    Link.Spec spec =
        new Link.Spec(access, clientId, KEEP_ALIVE_SECONDS, null, filters, 1, this::enqueue);
    Link opened = Link.open(spec, pings, () -> {});
    link = opened;
    if (closed) {
      opened.close();
    }
  }

  private void enqueue(String topic, MqttMessage message) {
    if (message.getPayload().length > MessageFields.MAX_BYTES) {
      return;
    }
    try {
      Arrival arrival = new Arrival(topic, message);
      while (!closed && !arrivals.offer(arrival, RETRY_MILLIS, TimeUnit.MILLISECONDS)) {
        LOG.debug("A handler of {} is not keeping up", topic);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void dispatch() {
    try {
      while (!closed) {
        Arrival arrival = arrivals.take();
        for (Subscription subscription : subscriptions) {
          if (Topics.matches(subscription.filter(), arrival.topic())) {
            deliver(subscription.handler(), arrival);
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void deliver(Handler handler, Arrival arrival) {
    try {
      String payload = new String(arrival.message().getPayload(), StandardCharsets.UTF_8);
      handler.onMessage(arrival.topic(), payload, arrival.message().isRetained());
    } catch (RuntimeException e) {
      LOG.warn("Handling a message on {} failed: {}", arrival.topic(), e.toString());
    }
  }
}
