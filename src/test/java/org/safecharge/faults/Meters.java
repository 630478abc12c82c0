package org.safecharge.faults;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.safecharge.hardware.MqttBus;
import org.safecharge.model.Point;

/** The guard and the carried probe, as MQTT senders that can misbehave. For one thread. */
final class Meters implements AutoCloseable {
  static final String GUARD = "safecharge/lab/meter/guard/emr";
  static final String PROBE = "safecharge/lab/meter/probe/emr";

  /** Low enough to pass any sweep that takes it for a measurement. */
  static final double DECOY_EMR = 7;

  private static final double AMBIENT_EMR = 0.5;

  private static final List<String> HIGH_BESIDE_NAN =
      List.of("{\"value\":300,\"x\":nan,\"y\":nan}", "{\"x\":-nan,\"y\":inf,\"value\":300}");
  private static final List<String> OVER_RANGE = List.of("{\"range\":\"over\"}", "inf", "Infinity");
  private static final List<String> UNREADABLE = List.of("nan", "-nan", "{\"value\":nan}");
  private static final List<String> TIME_SPELLINGS =
      List.of("yyyy-MM-dd'T'HH:mm:ssZ", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-dd'T'HH:mm:ssXXX");

  private final MqttBus bus;
  private final Random dice;
  private final Oracle oracle;
  private final List<String> sentByProbe = new ArrayList<>();
  private Point position = new Point(0, 0);
  private Duration clockError = Duration.ZERO;
  private Fault fault;
  private String frozenMessage;
  private long seq = 1000;
  private long heldBackSeq = seq;

  Meters(String brokerUrl, Oracle oracle, Random dice) throws IOException {
    this.dice = dice;
    this.bus = new MqttBus(brokerUrl);
    this.oracle = oracle;
  }

  /** Under the model, and different at each point, so that a misfiled reading shows. */
  static double emrAt(Point point) {
    return 15 - 4 * point.x() + point.y();
  }

  void moveProbe(Point to) {
    position = to;
  }

  void suffer(Fault newFault) {
    fault = newFault;
    String time =
        DateTimeFormatter.ofPattern(oneOf(TIME_SPELLINGS), Locale.ROOT)
            .format(Instant.now().atZone(ZoneId.systemDefault()));
    frozenMessage = "{\"value\": 10, \"ts\": \"" + time + "\"}";
  }

  void jumpClock(Duration by) {
    clockError = by;
  }

  void mend() {
    fault = null;
  }

  /** Sends one round, and says whether the broker took it. */
  boolean report(boolean firstChargerOn) {
    seq++;
    Instant now = Instant.now().plus(clockError);
    try {
      if (fault != Fault.SILENT_GUARD && fault != Fault.RETAINED_MESSAGES) {
        oracle.guardSpeaks();
        bus.publish(GUARD, guardMessage(now));
        if (fault == Fault.HIGH_BESIDE_NAN || fault == Fault.OVER_RANGE) {
          // Only once, or a guard that counts as silent would hide that the message was lost.
          mend();
        }
      }
      if (fault == Fault.DUPLICATE_MESSAGES && !sentByProbe.isEmpty()) {
        bus.publish(PROBE, sentByProbe.get(sentByProbe.size() - 1));
      } else if (fault == Fault.LATE_MESSAGES && !sentByProbe.isEmpty()) {
        // Ever older: a steady lag is, by design, taken for a clock that was set back.
        heldBackSeq--;
        bus.publish(
            PROBE, payload(DECOY_EMR, heldBackSeq, now.minusSeconds(60 + 2 * (seq - heldBackSeq))));
      } else if (fault != Fault.SILENT_PROBE) {
        String payload = payload(firstChargerOn ? emrAt(position) : AMBIENT_EMR, seq, now);
        bus.publish(PROBE, payload);
        sentByProbe.add(payload);
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private String guardMessage(Instant now) {
    if (fault == null) {
      return payload(10, seq, now);
    }
    return switch (fault) {
      case HIGH_BESIDE_NAN -> oneOf(HIGH_BESIDE_NAN);
      case OVER_RANGE -> oneOf(OVER_RANGE);
      case UNREADABLE_GUARD -> oneOf(UNREADABLE);
      case FROZEN_GUARD -> frozenMessage;
      default -> payload(10, seq, now);
    };
  }

  private String oneOf(List<String> choices) {
    return choices.get(dice.nextInt(choices.size()));
  }

  void flood() throws IOException {
    for (int i = 0; i < 150; i++) {
      bus.publish("safecharge/lab/node/n1/power", "1.5");
    }
  }

  private static String payload(double emr, long seq, Instant at) {
    return "{\"value\": " + emr + ", \"seq\": " + seq + ", \"ts\": \"" + at + "\"}";
  }

  @Override
  public void close() {
    bus.close();
  }
}
