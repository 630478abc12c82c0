package org.safecharge.experiment.measure;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.layout.Workspace;
import org.safecharge.exposure.Certificate;
import org.safecharge.hardware.Positioner;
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

  /** A place to stand in for one that a positioner cannot reach may be this far from it. */
  private static final double MAX_SHIFT_M = 10;

  private static final double SAME_HEIGHT_M = 0.02;

  private final Rig rig;
  private final Sampling sampling;
  private final @Nullable Meter meter;
  private final Runnable afterWeighing;
  private final NodeScreen nodeScreen = new NodeScreen();
  private @Nullable MeterCarrier carrier;
  private @Nullable Point meterPosition;
  private Answer.@Nullable Value typedOnArrival;

  /** Null at the height of the chargers. */
  private @Nullable Double meterHeightM;

  /** The operator wants the point before this one measured again. */
  public static final class RedoWanted extends Exception {}

  /** Receives the reading for one point of a walk; null when there is none. */
  public interface PointSink {
    void accept(int index, @Nullable Observation emr) throws Refusal;
  }

  /** Has an instrument taken to a point, and reads it there. */
  private interface Visit<T> {
    Optional<Observation> to(T point) throws InterruptedException, Refusal, RunFailure, RedoWanted;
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

  /**
   * If the meter has a positioner, homes it and parks it at the meter's place, so that no charger
   * comes on with the probe in front of it.
   */
  public void homeMeter(RunLog log) throws InterruptedException, Refusal, RunFailure {
    Positioner positioner = meter == null ? null : rig.positioners().get(meter.id());
    if (positioner != null) {
      log.progress("home", 0, 1);
      rig.interlock().requireNotTripped();
      carrier = new MeterCarrier(positioner, meter().id(), rig, log::warn);
      Point place = nearestReachable(meter().position());
      rig.interlock().modelWatch().setCarried(meter().id());
      if (!carrier.moveTo(place, rig.heightM())) {
        throw new RunFailure(
            "the positioner of meter "
                + meter().id()
                + " reaches no place that is clear of the equipment; check its x, y and clearance");
      }
      meterPosition = place;
    }
  }

  /** Where the meter's positioner may go; empty when a person carries it. */
  public Optional<Workspace> workspace() {
    return Optional.ofNullable(carrier).map(MeterCarrier::workspace);
  }

  /** For a reading whose exact place does not matter. */
  public Point nearestReachable(Point point) {
    return workspace()
        .flatMap(space -> space.nearest(point, MAX_SHIFT_M, any -> true))
        .orElse(point);
  }

  public boolean reachesHeight(@Nullable Double heightM) {
    return carrier == null || carrier.reachesHeight(heightM);
  }

  /** Whether a machine moves the meter about, but a person must change its height. */
  public boolean lacksZAxis() {
    return carrier != null && !carrier.hasZAxis();
  }

  /** Of the chargers and nodes, if the bench states it. */
  public @Nullable Double benchHeightM() {
    return rig.heightM();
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
    walk(point -> readOrRedo(point, null, sampling.meterSamples()), points, todo, before, sink);
  }

  /** The same over points that may have a height. */
  public void sweep(List<SweepPoint> points, List<Integer> todo, IntConsumer before, PointSink sink)
      throws InterruptedException, Refusal, RunFailure {
    walk(
        point -> readOrRedo(point.point(), point.heightM(), sampling.meterSamples()),
        points,
        todo,
        before,
        sink);
    Point last = meterPosition;
    if (lacksZAxis() && meterHeightM != null && last != null && isOffPlane()) {
      // The next run takes it for granted that the probe is at the height of the chargers.
      rig.operator().ask(new Prompt.MoveMeter(meter().id(), last, false, rig.heightM()));
      meterHeightM = null;
    }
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

  private static <T> void walk(
      Visit<T> visit, List<T> points, List<Integer> todo, IntConsumer before, PointSink sink)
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
    return once(to -> readOrRedo(to, null, effort * sampling.meterSamples()), point);
  }

  /**
   * For a reading that may be of another charger than the certificate's. Else {@link #weigh} it.
   */
  Optional<Observation> readUnweighedAt(Point point, int effort)
      throws InterruptedException, Refusal, RunFailure {
    int samples = effort * sampling.meterSamples();
    return once(to -> moveToRead(to, null) ? measure(to, samples) : Optional.empty(), point);
  }

  private Optional<Observation> once(Visit<Point> visit, Point point)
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

  /** Null while the meter is on its way. */
  public @Nullable Point meterPosition() {
    return meterPosition;
  }

  /** Null at the height of the chargers, where the bench states none. */
  public @Nullable Double meterHeightM() {
    return meterHeightM == null ? rig.heightM() : meterHeightM;
  }

  private Optional<Observation> readOrRedo(Point point, @Nullable Double heightM, int samples)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    return moveToRead(point, heightM) ? read(point, samples) : Optional.empty();
  }

  /**
   * Has the meter carried to a point at the height of the chargers, unless it is there; false when
   * the operator skips it or the positioner cannot reach it.
   */
  public boolean moveMeter(Point point)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    return moveMeter(point, null, false);
  }

  /** For a reading that follows at once, which the operator may then type in answer to the move. */
  private boolean moveToRead(Point point, @Nullable Double heightM)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    return moveMeter(
        point, heightM, meter().handheld() && sampling.settle().compareTo(MIN_TYPING_TIME) <= 0);
  }

  private boolean moveMeter(Point point, @Nullable Double heightM, boolean takesReading)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    boolean sameHeight = Objects.equals(heightM, meterHeightM);
    if (point.equals(meterPosition) && sameHeight) {
      return true;
    }
    meterPosition = null;
    rig.interlock().modelWatch().setCarried(meter().id());
    Double aboveFloorM = heightM == null ? rig.heightM() : heightM;
    if (carrier != null && !carrier.moveTo(point, aboveFloorM)) {
      return false;
    }
    if (carrier == null || (lacksZAxis() && !sameHeight)) {
      Answer answer = ask(new Prompt.MoveMeter(meter().id(), point, takesReading, aboveFloorM));
      if (answer instanceof Answer.Skip) {
        return false;
      }
      typedOnArrival = takesReading && answer instanceof Answer.Value value ? value : null;
    }
    meterPosition = point;
    meterHeightM = heightM;
    return true;
  }

  private boolean isOffPlane() {
    Double planeM = rig.heightM();
    return meterHeightM != null
        && (planeM == null || Math.abs(meterHeightM - planeM) > SAME_HEIGHT_M);
  }

  /** Reads the meter where {@link #moveMeter} put it. */
  public Optional<Observation> readMeterHere(Point point)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    return read(point, sampling.meterSamples());
  }

  private Optional<Observation> read(Point point, int samples)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    Optional<Observation> emr = measure(point, samples);
    if (emr.isPresent() && !isBeyondSurvey(point, emr.get())) {
      weigh(point, emr.get());
    }
    return emr;
  }

  /**
   * A survey maps the ripple at the height of the chargers, and the ripple lies elsewhere at other
   * heights. There a reading contradicts a certificate only by passing its peak, or all that an
   * echo could explain.
   */
  private boolean isBeyondSurvey(Point point, Observation emr) {
    Certificate inForce = rig.interlock().status().certificate();
    return isOffPlane()
        && rig.interlock().model().hasSurvey()
        && inForce != null
        && emr.value() <= inForce.peak().upper() + inForce.limit().ambientEmr()
        && !rig.interlock().modelWatch().exceedsAnyEcho(point, emr.value());
  }

  /** A positioner must confirm its place after the reading, too, or the reading is taken again. */
  private Optional<Observation> measure(Point point, int samples)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    while (true) {
      Optional<Observation> emr = observe(point, samples);
      if (carrier == null || carrier.hasStayed()) {
        return emr;
      }
      meterPosition = null;
      carrier.moveTo(point, meterHeightM());
      meterPosition = point;
    }
  }

  private Optional<Observation> observe(Point point, int samples)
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
