package org.safecharge.telemetry.client;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.decode.DecodedMessage;
import org.safecharge.telemetry.decode.FreshnessJudge;
import org.safecharge.telemetry.decode.MessageFields;
import org.safecharge.telemetry.decode.ReadingDecoder;
import org.safecharge.telemetry.decode.Topics;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands messages to the listener. It catches every exception, since Paho would drop the connection
 * on one.
 */
public final class Inbox {
  private static final Logger LOG = LoggerFactory.getLogger(Inbox.class);

  private final Topics topics;
  private final Telemetry.Listener listener;
  private final ReadingDecoder mainDecoder;
  private final ReadingDecoder urgentDecoder;
  private final Set<Topics.Source> warnedOfTime = ConcurrentHashMap.newKeySet();
  private final AtomicLong received = new AtomicLong();
  private final AtomicLong listenerFailures = new AtomicLong();

  public Inbox(Topics topics, Telemetry.Listener listener) {
    this.topics = topics;
    this.listener = listener;
    mainDecoder = new ReadingDecoder(topics);
    urgentDecoder = new ReadingDecoder(topics);
  }

  public void onMain(String topic, MqttMessage message) {
    if (topics.carriesReadings(topic)) {
      guarded(() -> deliver(topic, mainDecoder.decode(topic, message)));
      received.incrementAndGet();
    }
  }

  private void deliver(String topic, DecodedMessage decoded) {
    // The urgent connection has QoS 0, so it may have lost its copy.
    decoded.salvaged.forEach(reading -> guarded(() -> listener.onUrgentReading(reading)));
    decoded.readings.forEach(reading -> guarded(() -> listener.onReading(reading)));
    if (decoded.rejection != null) {
      listener.onRejected(topic, decoded.rejection);
    }
    decoded.unreadableTimes.forEach(this::warnOfTime);
  }

  private void warnOfTime(Topics.Source source, String time) {
    if (warnedOfTime.size() < FreshnessJudge.MAX_SOURCES && warnedOfTime.add(source)) {
      listener.onWarning(
          (source.kind() == Reading.Kind.METER_EMR ? "meter " : "node ")
              + source.id().replaceAll("\\p{C}", "?")
              + " sends the time "
              + MessageFields.quote(time)
              + ", which cannot be read, so a late or repeated message will pass as fresh;"
              + " send ISO 8601, or seconds since 1970");
    }
  }

  /** Rejections are not counted here, since the main connection gets the same message. */
  public void onUrgent(String topic, MqttMessage message) {
    guarded(
        () -> {
          DecodedMessage decoded = urgentDecoder.decode(topic, message);
          decoded
              .meterValues()
              .forEach(reading -> guarded(() -> listener.onUrgentReading(reading)));
          decoded.unusableMeters.forEach(listener::onUnusableMeter);
        });
  }

  void onConnection(boolean up) {
    guarded(() -> listener.onConnection(up));
  }

  long received() {
    return received.get();
  }

  private void guarded(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException | Error e) {
      long failures = listenerFailures.incrementAndGet();
      // Only the 1st, 2nd, 4th and so on, or a fault on every sample would fill the disk.
      if (Long.bitCount(failures) == 1) {
        LOG.error("Handling telemetry failed ({} times so far)", failures, e);
      }
    }
  }
}
