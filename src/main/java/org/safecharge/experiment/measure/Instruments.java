package org.safecharge.experiment.measure;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.layout.Workspace;
import org.safecharge.exposure.Certificate;
import org.safecharge.hardware.Positioner;
import org.safecharge.model.Censoring;
import org.safecharge.model.Meter;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Prompt;
import org.safecharge.safety.Refusal;

/**
 * Has the EMR meter taken to a place and reads it there. The nodes are read through {@link #nodes}.
 */
public final class Instruments {
  /** A place to stand in for one that a positioner cannot reach may be this far from it. */
  private static final double MAX_SHIFT_M = 10;

  private static final double SAME_HEIGHT_M = 0.02;

  private final Rig rig;
  private final Sampling sampling;
  private final @Nullable Meter meter;
  private final Runnable afterWeighing;
  private final SampleCollector collector;
  private final NodeReader nodes;
  private final TypedReadings typed;
  private @Nullable MeterCarrier carrier;
  private @Nullable Point meterPosition;

  /** Null at the height of the chargers. */
  private @Nullable Double meterHeightM;

  /** While a probe whose height is set by hand may be at any height. */
  private boolean heightUnknown;

  private Consumer<RunEvent> heightNotes = event -> {};

  /**
   * @param afterWeighing runs each time that a measurement may have raised the model
   */
  public Instruments(Rig rig, Sampling sampling, @Nullable Meter meter, Runnable afterWeighing) {
    this.afterWeighing = afterWeighing;
    this.rig = rig;
    this.sampling = sampling;
    this.meter = meter;
    collector = new SampleCollector(rig, sampling);
    nodes = new NodeReader(rig, sampling);
    typed = new TypedReadings(rig, sampling);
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
      heightUnknown = lacksZAxis() && log.isProbeOffPlane();
      heightNotes = log::add;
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
    return nearestReachable(point, any -> true).orElse(point);
  }

  /** The point itself when a person carries the meter. Empty if no place that suits is in reach. */
  Optional<Point> nearestReachable(Point point, Predicate<Point> suits) {
    return carrier == null
        ? Optional.of(point)
        : carrier.workspace().nearest(point, MAX_SHIFT_M, suits);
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

  public NodeReader nodes() {
    return nodes;
  }

  /**
   * Carries the meter to each point whose index is in {@code todo}, in order. The operator may go
   * back a point, or skip one.
   */
  public void walk(List<Point> points, List<Integer> todo, IntConsumer before, Walk.PointSink sink)
      throws InterruptedException, Refusal, RunFailure {
    Walk.through(
        point -> readOrRedo(point, null, sampling.meterSamples()), points, todo, before, sink);
  }

  /** The same over points that may have a height. */
  public void sweep(
      List<SweepPoint> points, List<Integer> todo, IntConsumer before, Walk.PointSink sink)
      throws InterruptedException, Refusal, RunFailure {
    Walk.through(
        point -> readOrRedo(point.point(), point.heightM(), sampling.meterSamples()),
        points,
        todo,
        before,
        sink);
    if (lacksZAxis()) {
      // Someone is here now, and the next run may be left alone.
      returnToPlane();
    }
  }

  private void returnToPlane() throws InterruptedException, Refusal, RunFailure {
    Point last = meterPosition;
    if (last != null && isOffPlane()) {
      try {
        moveMeter(last);
      } catch (RedoWanted e) {
        // There is no reading to take again. The next move asks for the height.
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

  private Optional<Observation> once(Walk.Visit<Point> visit, Point point)
      throws InterruptedException, Refusal, RunFailure {
    return Walk.once(visit, point, () -> meterPosition = null);
  }

  /**
   * For a long wait, in which the meter's readings should still be compared with the certificate. A
   * positioner leaves it at its last place, but a person may put it down anywhere.
   */
  public void parkMeter() throws InterruptedException, Refusal, RunFailure {
    if (carrier != null && carrier.hasZAxis()) {
      returnToPlane();
    }
    if (meter != null && !isOffPlane()) {
      rig.interlock().modelWatch().setParked(meter.id(), carrier == null ? null : meterPosition);
    }
  }

  public void settle() throws InterruptedException {
    collector.settle();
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
    return moveMeter(point, heightM, meter().handheld() && typed.settlesWhileTyping());
  }

  private boolean moveMeter(Point point, @Nullable Double heightM, boolean takesReading)
      throws InterruptedException, Refusal, RunFailure, RedoWanted {
    boolean sameHeight = !heightUnknown && Objects.equals(heightM, meterHeightM);
    if (point.equals(meterPosition) && sameHeight) {
      return true;
    }
    meterPosition = null;
    rig.interlock().modelWatch().setCarried(meter().id());
    Double aboveFloorM = heightM == null ? rig.heightM() : heightM;
    if (carrier != null && !carrier.moveTo(point, aboveFloorM)) {
      return false;
    }
    boolean heightByHand = lacksZAxis() && !sameHeight;
    if (heightByHand) {
      heightUnknown = true;
      heightNotes.accept(new RunEvent.ProbeHeightSet(true));
    }
    if (carrier == null || heightByHand) {
      Answer answer =
          Walk.ask(
              rig.operator(), new Prompt.MoveMeter(meter().id(), point, takesReading, aboveFloorM));
      if (answer instanceof Answer.Skip) {
        return false;
      }
      typed.setOnArrival(takesReading && answer instanceof Answer.Value value ? value : null);
    }
    meterPosition = point;
    meterHeightM = heightM;
    heightUnknown = false;
    if (heightByHand && !isOffPlane()) {
      heightNotes.accept(new RunEvent.ProbeHeightSet(false));
    }
    return true;
  }

  private boolean isOffPlane() {
    Double planeM = rig.heightM();
    return heightUnknown
        || (meterHeightM != null
            && (planeM == null || Math.abs(meterHeightM - planeM) > SAME_HEIGHT_M));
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
            ? typed.read(probe, point)
            : collector
                .collect(Reading.Kind.METER_EMR, List.of(probe.id()), samples, point, any -> true)
                .getOrDefault(probe.id(), List.of());
    if (readings.isEmpty()) {
      return Optional.empty();
    }
    double highest = readings.stream().mapToDouble(Reading::value).max().orElseThrow();
    return Optional.of(
        probe.saturatesAt(highest)
            ? new Observation(highest, Censoring.AT_LEAST, readings.size(), 0)
            : Observation.of(readings));
  }

  void weigh(Point point, Observation emr) throws Refusal, RunFailure {
    if (emr.censoring() == Censoring.AT_MOST) {
      return;
    }
    rig.interlock().modelWatch().weigh(meter(), point, emr.value());
    afterWeighing.run();
    rig.interlock().requireNotTripped();
  }
}
