package org.safecharge.telemetry.client;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;

/**
 * Finds out when one connection has caught up with its broker, by sending a numbered marker through
 * the subscription that carries the readings. Where the broker's rules keep markers from coming
 * back, it waits for the connection to fall quiet instead.
 */
final class BacklogGauge {
  private static final long LINK_CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final Duration TEST_MARKER_TIMEOUT = Duration.ofSeconds(2);

  /**
   * One to flush our acknowledgements, one for any message that they release, and one because Paho
   * may hand over an answer ahead of a message that arrived before it.
   */
  private static final int QUIET_ROUND_TRIPS = 3;

  private final String topic;
  private final BiConsumer<String, MqttMessage> onOther;
  private final AtomicLong sent = new AtomicLong();
  private final AtomicLong others = new AtomicLong();
  private long newestSeen = -1;

  BacklogGauge(String topic, BiConsumer<String, MqttMessage> onOther) {
    this.topic = topic;
    this.onOther = onOther;
  }

  void onMessage(String messageTopic, MqttMessage message) {
    if (messageTopic.equals(topic)) {
      onMarker(new String(message.getPayload(), StandardCharsets.UTF_8));
    } else {
      onOther.accept(messageTopic, message);
      others.incrementAndGet();
    }
  }

  /**
   * Some brokers answer a forbidden message by closing the connection, which must not first happen
   * while the bench is energised.
   */
  boolean toleratesMarkers(Link link) {
    try {
      link.publish(topic, bytesOf(0), TEST_MARKER_TIMEOUT);
      return true;
    } catch (MqttException e) {
      return e.getReasonCode() == MqttException.REASON_CODE_CLIENT_TIMEOUT;
    }
  }

  boolean await(Link link, Duration timeLimit) throws InterruptedException {
    long deadline = System.nanoTime() + timeLimit.toNanos();
    try {
      long before = others.get();
      for (int quiet = 0; !hasSeenMarker(); ) {
        if (!link.roundTrip(deadline)) {
          return false;
        }
        long now = others.get();
        quiet = now == before ? quiet + 1 : 0;
        before = now;
        if (quiet == QUIET_ROUND_TRIPS && !hasSeenMarker()) {
          return true;
        }
      }
      long number = sent.incrementAndGet();
      link.send(topic, bytesOf(number));
      return awaitMarker(number, link, deadline);
    } catch (MqttException e) {
      return false;
    }
  }

  private synchronized boolean hasSeenMarker() {
    return newestSeen >= 0;
  }

  private synchronized boolean awaitMarker(long number, Link link, long deadline)
      throws InterruptedException {
    while (newestSeen < number) {
      long left = deadline - System.nanoTime();
      if (left <= 0 || !link.isUp()) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, Math.min(left, LINK_CHECK_NANOS));
    }
    return true;
  }

  private synchronized void onMarker(String text) {
    if (text.matches("\\d{1,18}") && Long.parseLong(text) <= sent.get()) {
      newestSeen = Math.max(newestSeen, Long.parseLong(text));
      notifyAll();
    }
  }

  private static byte[] bytesOf(long number) {
    return Long.toString(number).getBytes(StandardCharsets.UTF_8);
  }
}
