package org.safecharge.experiment.measure;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Meter;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Refusal;

/** Asks the operator what a handheld meter shows. */
final class TypedReadings {
  /** Placing a meter, reading it and typing take at least this long. */
  private static final Duration MIN_TYPING_TIME = Duration.ofSeconds(3);

  private final Rig rig;
  private final Duration settlingTime;
  private Answer.@Nullable Value onArrival;

  TypedReadings(Rig rig, Sampling sampling) {
    this.rig = rig;
    settlingTime = sampling.settle();
  }

  /** Whether a value may be typed in answer to the move, with no wait between the two. */
  boolean settlesWhileTyping() {
    return settlingTime.compareTo(MIN_TYPING_TIME) <= 0;
  }

  /** What was typed in answer to the last move, if anything. It serves as the next reading. */
  void setOnArrival(Answer.@Nullable Value value) {
    onArrival = value;
  }

  /** A slip of the finger or of the unit is likelier than a surprise, so that is asked twice. */
  List<Reading> read(Meter probe, Point point) throws InterruptedException, Refusal, RedoWanted {
    Answer.Value typed = onArrival;
    onArrival = null;
    if (typed == null) {
      rig.pace().waitFor(settlingTime);
    }
    List<Reading> first =
        typed == null
            ? ask(probe, new Prompt.TypeReading(probe.id(), point))
            : accept(probe, point, typed);
    if (first.isEmpty()
        || !rig.interlock().modelWatch().isSurprising(point, first.get(0).value())) {
      return first;
    }
    List<Reading> second =
        ask(probe, new Prompt.TypeReading(probe.id(), point, first.get(0).value()));
    // Skipping must not be a way to take back a high reading.
    return second.isEmpty() ? first : second;
  }

  private List<Reading> ask(Meter probe, Prompt.TypeReading prompt)
      throws InterruptedException, Refusal, RedoWanted {
    return Walk.ask(rig.operator(), prompt) instanceof Answer.Value value
        ? accept(probe, prompt.at(), value)
        : List.of();
  }

  private List<Reading> accept(Meter probe, Point at, Answer.Value value) throws Refusal {
    Reading reading =
        new Reading(
            Reading.Kind.METER_EMR,
            probe.id(),
            value.emr(),
            value.censoring(),
            Reading.Freshness.FRESH,
            at,
            System.nanoTime(),
            Instant.now(),
            null,
            null);
    rig.typedReadings().accept(reading);
    rig.interlock().confirm();
    return List.of(reading);
  }
}
