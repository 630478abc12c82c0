package org.safecharge.telemetry.decode;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.safecharge.model.MqttSettings;
import org.safecharge.model.Reading;
import org.safecharge.model.Reading.Freshness;

/** Turns the messages of one connection into readings. */
public final class ReadingDecoder {
  private final Topics topics;
  private final FreshnessJudge judge = new FreshnessJudge();

  public ReadingDecoder(Topics topics) {
    this.topics = topics;
  }

  public DecodedMessage decode(String topic, MqttMessage message) {
    long nowNanos = System.nanoTime();
    MessageFields fields = MessageFields.of(message.getPayload());
    List<MqttSettings.Mapping> mappings = topics.mappingsOf(topic);
    DecodedMessage decoded = new DecodedMessage();
    decoded.rejection = fields.fault();
    List<PayloadParser> parsers;
    try {
      parsers =
          mappings.isEmpty()
              ? List.of(PayloadParser.standard(fields, topics.sourceOf(topic)))
              : mappings.stream()
                  .map(mapping -> PayloadParser.mapped(fields, mapping))
                  .filter(parser -> !parser.isForAnotherSource())
                  .toList();
    } catch (UnusableMessageException e) {
      decoded.rejection = e.reason();
      return decoded;
    }
    // A publisher may leave out the sources that have nothing new, but not all of them.
    boolean hasNoSource =
        fields.fault() == null
            && parsers.stream().allMatch(parser -> parser.missingField().isPresent());
    for (PayloadParser parser : parsers) {
      if (fields.fault() != null) {
        salvage(parser, fields.fault(), message, nowNanos, decoded);
        continue;
      }
      Optional<String> missing = parser.missingField();
      if (missing.isPresent()) {
        String reason = "the message has nothing at " + missing.get();
        if (hasNoSource) {
          decoded.rejection = reason;
        }
        if (hasNoSource || parser.hasNullValue() || parser.salvage().isPresent()) {
          salvage(parser, reason, message, nowNanos, decoded);
        }
        continue;
      }
      try {
        accept(parser, message, nowNanos, decoded);
      } catch (UnusableMessageException e) {
        String prefix = mappings.isEmpty() ? "" : "for " + parser.source().id() + ", ";
        decoded.rejection = prefix + e.reason();
        salvage(parser, e.reason(), message, nowNanos, decoded);
      }
    }
    return decoded;
  }

  private void accept(
      PayloadParser parser, MqttMessage message, long nowNanos, DecodedMessage decoded)
      throws UnusableMessageException {
    Topics.Source source = parser.source();
    Payload payload = parser.parse();
    Freshness freshness;
    if (message.isRetained()) {
      freshness = Freshness.RETAINED;
    } else if (message.isDuplicate()) {
      freshness = Freshness.DUPLICATE;
    } else {
      freshness = judge.judge(source, payload, nowNanos);
    }
    decoded.readings.add(reading(source, payload, freshness, nowNanos));
    if (parser.repeatsMeterValue() && !message.isRetained()) {
      // A copy that did not parse may be the higher one.
      parser
          .salvage()
          .filter(other -> other.value() > payload.value())
          .ifPresent(
              other -> decoded.salvaged.add(reading(source, other, Freshness.LATE, nowNanos)));
    }
    if (payload.sentAt() == null && !parser.timeText().isEmpty()) {
      decoded.unreadableTimes.put(source, parser.timeText());
    }
  }

  /** A retained message may be days old, so it neither trips the bench nor raises an alarm. */
  private static void salvage(
      PayloadParser parser,
      String reason,
      MqttMessage message,
      long nowNanos,
      DecodedMessage decoded) {
    Topics.Source source = parser.source();
    if (source.kind() == Reading.Kind.METER_EMR && !message.isRetained()) {
      decoded.unusableMeters.put(source.id(), reason);
      parser
          .salvage()
          .ifPresent(
              value -> decoded.salvaged.add(reading(source, value, Freshness.LATE, nowNanos)));
    }
  }

  private static Reading reading(
      Topics.Source source, Payload payload, Freshness freshness, long nowNanos) {
    return new Reading(
        source.kind(),
        source.id(),
        payload.value(),
        payload.censoring(),
        freshness,
        payload.position(),
        nowNanos,
        Instant.now(),
        payload.seq(),
        payload.sentAt());
  }
}
