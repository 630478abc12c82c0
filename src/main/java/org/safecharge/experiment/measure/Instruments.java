package org.safecharge.experiment.measure;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.model.Censoring;
import org.safecharge.model.Meter;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Refusal;

/** Takes measurements: waits for the field to settle, then collects fresh readings. */
public final class Instruments {
  /**
   * Placing a meter, reading it and typing take at least this long, and the field settles
   * meanwhile.
   */
  private static final Duration MIN_TYPING_TIME = Duration.ofSeconds(3);

  private final Rig rig;
  private final Sampling sampling;
  private final @Nullable Meter meter;
  private final Runnable afterWeighing;
  private final NodeScreen nodeScreen = new NodeScreen();
  private @Nullable Point meterPosition;
  private Answer.@Nullable Value typedOnArrival;

  /** The operator wants the point before this one measured again. */
  public static final class RedoWanted extends Exception {}

  /** Receives the reading for one point of a walk; null when there is none. */
  public interface PointSink {
    void accept(int index, @Nullable Observation emr);
  }

  /** Has an instrument taken to a point, and reads it there. */
  private interface Visit {
    Optional<Observation> to(Point point)
        throws InterruptedException, Refusal, RunFailure, RedoWanted;
  }

  /**
   * @param afterWeighing runs each time that a measurement may have raised the model
   */
  public Instruments(Rig rig, Sampling sampling, @Nullable Meter meter, Runnable afterWeighing) {
    this.afterWeighing = afterWeighing;
    this.rig = rig;
    this.sampling = sampling;
    this.meter = meter;
  }

  public boolean hasMeter() {
    return meter != null;
  }

  public Meter meter() throws RunFailure {
    if (meter == null) {
      throw new RunFailure("this step needs an EMR meter, and the bench has none");
    }
    return meter;
  }

  /** The power of each node that reports in time. */
  public Map<String, Observation> readNodes(List<Node> nodes) throws InterruptedException, Refusal {
    return readPower(nodes.stream().map(Node::id).toList());
  }

  /** Waits for the field to settle, and then averages the nodes' power until it is closed. */
  public NodeAverager averageNodes() throws InterruptedException {
    settle();
    return new NodeAverager(rig, nodeScreen.possibleOn(rig.interlock().model()));
  }

  /** Names the node values that were left out of the measurements so far. */
  public List<String> nodeWarnings() {
    return nodeScreen.warnings();
  }

  private Map<String, Observation> readPower(List<String> nodeIds)
      throws InterruptedException, Refusal {
    Map<String, Observation> heard = new HashMap<>();
    collect(Reading.Kind.NODE_POWER, nodeIds, sampling.nodeSamples(), null)
        .forEach(
            (id, readings) -> {
              // A node's stray out-of-range packets say nothing that its other packets do not.
              List<Reading> usable =
                  readings.stream()
                      .filter(reading -> reading.censoring() != Censoring.UNKNOWN)
                      .toList();
              if (!usable.isEmpty()) {
                heard.put(id, Observation.of(nodeScreen.withoutOutliers(usable)));
              }
            });
    return heard;
  }

  /**
   * Carries the meter to each point whose index is in {@code todo}, in order. The operator may go
   * back a point, or skip one.
   */
  public void walk(List<Point> points, List<Integer> todo, IntConsumer before, PointSink sink)
      throws InterruptedException, Refusal, RunFailure {
    walk(point -> readOrRedo(point, sampling.meterSamples()), points, todo, before, sink);
  }

  /** The same with a node, whose power the sink gets. */
  public void walkNode(
      String nodeId, List<Point> points, List<Integer> todo, IntConsumer before, PointSink sink)
      throws InterruptedException, Refusal, RunFailure {
    walk(point -> carryNode(nodeId, point), points, todo, before, sink);
  }

  public Optional<Observation> readNodeAt(String nodeId, Point point)
      throws InterruptedException, Refusal, RunFailure {
    return once(to -> carryNode(nodeId, to), point);
  }

  private Optional<Observation> carryNode(String nodeId, Point point)
      throws InterruptedException, Refusal, RedoWanted {
    return ask(new Prompt.MoveNode(nodeId, point)) instanceof Answer.Skip
        ? Optional.empty()
        : Optional.ofNullable(readPower(List.of(nodeId)).get(nodeId));
  }

  private static void walk(
      Visit visit, List<Point> points, List<Integer> todo, IntConsumer before, PointSink sink)
      throws InterruptedException, Refusal, RunFailure {
    int step = 0;
    while (step < todo.size()) {
      int index = todo.get(step);
      before.accept(index);
      try {
        sink.accept(index, visit.to(points.get(index)).orElse(null));
        step++;
      } catch (RedoWanted e) {
        step = Math.max(0, step - 1);
      }
    }
  }

  /** One reading of the meter at a point, from {@code effort} times the usual number of samples. */
  public Optional<Observation> readMeterAt(Point point, int effort)
      throws InterruptedException, Refusal, RunFailure {
    return once(to -> readOrRedo(to, effort * sampling.meterSamples()), point);
  }

  /**
   * For a reading that may be of another charger than the certificate's. Else {@link #weigh} it.
   */
  Optional<Observation> readUnweighedAt(Point point, int effort)
      throws InterruptedException, Refusal, RunFailure {
    int samples = effort * sampling.meterSamples();
    return once(to -> moveToRead(to) ? measure(to, samples) : Optional.empty(), point);
  }

  private Optional<Observation> once(Visit visit, Point point)
      throws InterruptedException, Refusal, RunFailure {
    while (true) {
      try {
        return visit.to(point);
      } catch (RedoWanted e) {
        meterPosition = null;
      }
    }
  }

  public void settle() throws InterruptedException {
    rig.pace().waitFor(sampling.settle());
  }

  /** Where the operator last put the meter. */
  public @Nullable Point meterPosition() {
    return meterPosition;
  }

  private Optional<Observation> readOrRedo(Point point, int samples)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    return moveToRead(point) ? read(point, samples) : Optional.empty();
  }

  /** Has the meter carried to a point, unless it is there; false when the operator skips it. */
  public boolean moveMeter(Point point) throws InterruptedException, RunFailure, RedoWanted {
    return moveMeter(point, false);
  }

  /** For a reading that follows at once, which the operator may then type in answer to the move. */
  private boolean moveToRead(Point point) throws InterruptedException, RunFailure, RedoWanted {
    return moveMeter(
        point, meter().handheld() && sampling.settle().compareTo(MIN_TYPING_TIME) <= 0);
  }

  private boolean moveMeter(Point point, boolean takesReading)
      throws InterruptedException, RunFailure, RedoWanted {
    if (!point.equals(meterPosition)) {
      meterPosition = null;
      rig.interlock().modelWatch().setCarried(meter().id());
      Answer answer = ask(new Prompt.MoveMeter(meter().id(), point, takesReading));
      if (answer instanceof Answer.Skip) {
        return false;
      }
      typedOnArrival = takesReading && answer instanceof Answer.Value value ? value : null;
      meterPosition = point;
    }
    return true;
  }

  /** Reads the meter where {@link #moveMeter} put it. */
  public Optional<Observation> readMeterHere(Point point)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    return read(point, sampling.meterSamples());
  }

  private Optional<Observation> read(Point point, int samples)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    Optional<Observation> emr = measure(point, samples);
    if (emr.isPresent()) {
      weigh(point, emr.get());
    }
    return emr;
  }

  private Optional<Observation> measure(Point point, int samples)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    Meter probe = meter();
    List<Reading> readings =
        probe.handheld()
            ? typed(probe, point)
            : collect(Reading.Kind.METER_EMR, List.of(probe.id()), samples, point)
                .getOrDefault(probe.id(), List.of());
    if (readings.isEmpty()) {
      return Optional.empty();
    }
    double highest = readings.stream().mapToDouble(Reading::value).max().orElseThrow();
    Observation emr =
        probe.saturatesAt(highest)
            ? new Observation(highest, Censoring.AT_LEAST, readings.size(), 0)
            : Observation.of(readings);

    return Optional.of(emr);
  }

  void weigh(Point point, Observation emr) throws Refusal, RunFailure {
    if (emr.censoring() == Censoring.AT_MOST) {
      return;
    }
    rig.interlock().modelWatch().weigh(meter(), point, emr.value());
    afterWeighing.run();
    rig.interlock().requireNotTripped();
  }

  /** A slip of the finger or of the unit is likelier than a surprise, so that is asked twice. */
  private List<Reading> typed(Meter probe, Point point)
      throws InterruptedException, Refusal, RedoWanted {
    Answer.Value onArrival = typedOnArrival;
    typedOnArrival = null;
    if (onArrival == null) {
      settle();
    }
    List<Reading> first =
        onArrival == null
            ? typed(probe, new Prompt.TypeReading(probe.id(), point))
            : accept(probe, point, onArrival);
    if (first.isEmpty()
        || !rig.interlock().modelWatch().isSurprising(point, first.get(0).value())) {
      return first;
    }
    List<Reading> second =
        typed(probe, new Prompt.TypeReading(probe.id(), point, first.get(0).value()));
    // Skipping must not be a way to take back a high reading.
    return second.isEmpty() ? first : second;
  }

  private List<Reading> typed(Meter probe, Prompt.TypeReading prompt)
      throws InterruptedException, Refusal, RedoWanted {
    return ask(prompt) instanceof Answer.Value value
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

  private Answer ask(Prompt prompt) throws InterruptedException, RedoWanted {
    Answer answer = rig.operator().ask(prompt);
    if (answer instanceof Answer.Redo) {
      throw new RedoWanted();
    }
    return answer;
  }

  private Map<String, List<Reading>> collect(
      Reading.Kind kind, List<String> sourceIds, int samples, @Nullable Point at)
      throws InterruptedException, Refusal {
    settle();
    Predicate<Reading> usable =
        kind == Reading.Kind.NODE_POWER
            ? nodeScreen.possibleOn(rig.interlock().model())
            : reading -> true;
    try (ReadingInbox.Window window = rig.inbox().open(kind, sourceIds, samples, at, usable)) {
      rig.pace().waitForSamples(window, sampling.settle(), sampling.timeout());
      // Readings taken while a relay had dropped out would be low, and could pass a sweep.
      rig.interlock().confirm();
      return window.readings();
    }
  }
}
