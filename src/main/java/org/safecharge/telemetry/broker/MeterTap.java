package org.safecharge.telemetry.broker;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.decode.ReadingDecoder;
import org.safecharge.telemetry.decode.Topics;

/**
 * Picks meter readings out of what enters the embedded broker, ahead of all its queues. Each of
 * them also arrives later by {@link Telemetry}.
 */
public final class MeterTap {
  private final Topics topics;
  private final ReadingDecoder decoder;
  private final Consumer<Reading> sink;

  /** The sink is called on the broker's threads, and must not block. */
  public MeterTap(String benchName, MqttSettings settings, Consumer<Reading> sink) {
    this.topics = new Topics(benchName, settings);
    this.decoder = new ReadingDecoder(topics);
    this.sink = sink;
  }

  boolean wants(String topic) {
    return topics.carriesMeterReadings(topic);
  }

  void accept(String topic, ByteBuffer payload) {
    byte[] bytes = new byte[payload.remaining()];
    payload.get(bytes);
    try {
      decoder.decode(topic, new MqttMessage(bytes)).meterValues().forEach(sink);
    } catch (RuntimeException e) {
      // The main connection gets the same message, and reports the failure.
    }
  }
}
