package org.safecharge.telemetry.client;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.ScheduledExecutorPingSender;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One subscribed connection to the broker. It is never reopened: a Paho client whose connect timed
 * out can stay stuck in that state, so each attempt gets a new one.
 */
final class Link implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Link.class);
  private static final long CONNECT_TIMEOUT_MILLIS = 10_000;
  private static final long ACK_TIMEOUT_MILLIS = 1000;
  private static final String UNUSED_TOPIC = "safecharge/probe";
  private static final int SUBSCRIPTION_REFUSED = 0x80;

  /** Paho would print each time-out in its own format. The field keeps the setting alive. */
  private static final java.util.logging.Logger PAHO_LOG =
      java.util.logging.Logger.getLogger("org.eclipse.paho.client.mqttv3");

  static {
    PAHO_LOG.setLevel(java.util.logging.Level.OFF);
  }

  /** What the broker publishes, retained, when the connection ends without a DISCONNECT. */
  record Will(String topic, String payload) {}

  record Spec(
      BrokerAccess access,
      String clientId,
      int keepAliveSeconds,
      @Nullable Will will,
      List<String> filters,
      int qos,
      BiConsumer<String, MqttMessage> onMessage) {}

  private final MqttAsyncClient client;
  private final MqttSocket wire;
  private volatile boolean wasReset;

  private Link(Spec spec, ScheduledExecutorService pings) throws MqttException {
    wire = new MqttSocket(spec.access());
    // Paho's default ping timer follows the wall clock, so it would stall when that is set back.
    client =
        new MqttAsyncClient(
            spec.access().url(),
            spec.clientId(),
            new MemoryPersistence(),
            new ScheduledExecutorPingSender(pings)) {
          @Override
          protected NetworkModule[] createNetworkModules(String url, MqttConnectOptions options) {
            return new NetworkModule[] {wire};
          }
        };
  }

  static Link open(Spec spec, ScheduledExecutorService pings, Runnable onLost)
      throws MqttException {
    Link link = new Link(spec, pings);
    try {
      link.client.setCallback(new Callback(spec.onMessage(), onLost));
      link.client.connect(options(spec)).waitForCompletion(CONNECT_TIMEOUT_MILLIS);
      if (!spec.filters().isEmpty()) {
        link.subscribe(spec.filters(), spec.qos());
      }
      return link;
    } catch (MqttException e) {
      link.close();
      throw e;
    }
  }

  private static MqttConnectOptions options(Spec spec) {
    MqttConnectOptions options = spec.access().options();
    options.setKeepAliveInterval(spec.keepAliveSeconds());
    Will will = spec.will();
    if (will != null) {
      options.setWill(will.topic(), will.payload().getBytes(StandardCharsets.UTF_8), 1, true);
    }
    return options;
  }

  void subscribe(List<String> filters, int qos) throws MqttException {
    int[] each = filters.stream().mapToInt(filter -> qos).toArray();
    IMqttToken answer = client.subscribe(filters.toArray(String[]::new), each);
    answer.waitForCompletion(CONNECT_TIMEOUT_MILLIS);
    if (Arrays.stream(answer.getGrantedQos())
        .anyMatch(granted -> granted == SUBSCRIPTION_REFUSED)) {
      throw new MqttException(MqttException.REASON_CODE_SUBSCRIBE_FAILED);
    }
  }

  boolean isUp() {
    return !wasReset && client.isConnected();
  }

  /** Returns once the broker has acknowledged it. */
  void publish(String topic, byte[] payload, Duration timeLimit) throws MqttException {
    // To Paho, a limit of zero means none.
    client.publish(topic, payload, 1, false).waitForCompletion(Math.max(1, timeLimit.toMillis()));
  }

  /** Publishes at QoS 0. False if the client did not take it. */
  boolean offer(String topic, byte[] payload) {
    try {
      client.publish(topic, payload, 0, false);
      return true;
    } catch (MqttException e) {
      return false;
    }
  }

  void acknowledgeNow() {
    wire.acknowledgeNow();
  }

  /** Publishes without waiting for the broker. */
  void send(String topic, byte[] payload) throws MqttException {
    client.publish(topic, payload, 1, false);
  }

  /**
   * Sends a request that changes nothing. True if its answer came before the monotonic deadline.
   */
  boolean roundTrip(long deadlineNanos) throws MqttException, InterruptedException {
    CountDownLatch ended = new CountDownLatch(1);
    IMqttActionListener listener =
        new IMqttActionListener() {
          @Override
          public void onSuccess(IMqttToken token) {
            ended.countDown();
          }

          @Override
          public void onFailure(IMqttToken token, Throwable cause) {
            ended.countDown();
          }
        };
    IMqttToken answer = client.unsubscribe(UNUSED_TOPIC, null, listener);
    long left = deadlineNanos - System.nanoTime();
    return left > 0 && ended.await(left, TimeUnit.NANOSECONDS) && answer.getException() == null;
  }

  /** Ends the connection at once, and discards what the operating system has not yet sent. */
  void reset() {
    wasReset = true;
    wire.reset();
  }

  /** True once the broker has acknowledged it. */
  boolean publishRetained(String topic, byte[] payload) {
    try {
      client.publish(topic, payload, 1, true).waitForCompletion(ACK_TIMEOUT_MILLIS);
      return true;
    } catch (MqttException e) {
      LOG.debug("Publishing to {} failed: {}", topic, e.toString());
      return false;
    }
  }

  /** Sends a request that changes nothing, which makes a half-open socket fail. */
  void probe() {
    try {
      client.unsubscribe(UNUSED_TOPIC);
    } catch (MqttException e) {
      LOG.debug("The MQTT connection is already down: {}", e.toString());
    }
  }

  /** Disconnects in good order, so that the broker discards the will. */
  void disconnectCleanly() {
    try {
      client.disconnect(0).waitForCompletion(ACK_TIMEOUT_MILLIS);
    } catch (MqttException e) {
      LOG.debug("No orderly MQTT disconnect: {}", e.toString());
    }
  }

  @Override
  public void close() {
    try {
      client.disconnectForcibly(0, 0, false);
      client.close(true);
    } catch (MqttException | RuntimeException e) {
      LOG.debug("The MQTT client was already closing: {}", e.toString());
    } finally {
      wire.reset();
    }
  }

  private record Callback(BiConsumer<String, MqttMessage> onMessage, Runnable onLost)
      implements MqttCallback {
    @Override
    public void messageArrived(String topic, MqttMessage message) {
      onMessage.accept(topic, message);
    }

    @Override
    public void connectionLost(Throwable cause) {
      LOG.debug("MQTT connection lost", cause);
      onLost.run();
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}
  }
}
