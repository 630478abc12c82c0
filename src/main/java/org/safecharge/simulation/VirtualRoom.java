package org.safecharge.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Levels;
import org.safecharge.model.Meter;
import org.safecharge.model.Point;
import org.safecharge.operator.Answer;
import org.safecharge.simulation.field.HiddenTruth;
import org.safecharge.simulation.field.RandomStreams;
import org.safecharge.simulation.field.Scatterer;

/**
 * The physical side of a virtual bench: which chargers have power, their foil, where the
 * instruments stand and what they send as virtual time passes. It needs no broker and no driver.
 * Safe to use from any thread.
 */
public final class VirtualRoom {
  private static final double DEFAULT_HEIGHT_M = 1;
  private static final double SAME_PLACE_M = 0.001;

  private final Bench bench;
  private final boolean[] powered;
  private final double[] foil;
  private final int[] chargerBySwitch;
  private final Map<String, InstrumentPosition> meterPositions = new HashMap<>();
  private final Map<String, InstrumentPosition> nodePositions = new HashMap<>();
  private final List<Levels> states = new ArrayList<>();
  private final List<Moment> moments = new ArrayList<>();
  private final Map<Moment, Double> peaks = new ConcurrentHashMap<>();
  private final VirtualInstruments instruments;
  private final SplittableRandom handheldRandom;
  private final SplittableRandom scattererRandom;
  private double heightM = DEFAULT_HEIGHT_M;
  private HiddenTruth truth;
  private Duration elapsed = Duration.ZERO;

  /** A state, with the field as it was then. */
  private record Moment(HiddenTruth truth, Levels levels) {
    boolean isUnder(Moment other) {
      return truth.equals(other.truth)
          && IntStream.range(0, levels.size()).allMatch(i -> levels.get(i) <= other.levels.get(i));
    }
  }

  /** Everything starts off, and without foil. */
  public VirtualRoom(Bench bench, long seed) {
    this(bench, seed, new HiddenTruth(bench, seed));
  }

  /** Rooms that share a truth also share the work of its peak searches. */
  public VirtualRoom(Bench bench, long seed, HiddenTruth truth) {
    this.bench = bench;
    this.truth = truth;
    powered = new boolean[bench.chargers().size()];
    foil = Levels.all(powered.length, 1).toArray();
    bench
        .meters()
        .forEach(
            meter -> meterPositions.put(meter.id(), InstrumentPosition.exactly(meter.position())));
    bench
        .nodes()
        .forEach(node -> nodePositions.put(node.id(), InstrumentPosition.exactly(node.position())));
    chargerBySwitch = IntStream.range(0, powered.length).toArray();
    states.add(Levels.off(powered.length));
    moments.add(new Moment(truth, states.get(0)));
    handheldRandom = RandomStreams.HANDHELD.seeded(seed);
    scattererRandom = RandomStreams.ADDED_SCATTERERS.seeded(seed);
    instruments = settledInstruments(RandomStreams.INSTRUMENTS.seeded(seed));
  }

  public Bench bench() {
    return bench;
  }

  public synchronized HiddenTruth truth() {
    return truth;
  }

  /** Works the switch that the bench file gives this charger. */
  public synchronized void setPowered(int charger, boolean on) {
    powered[chargerBySwitch[charger]] = on;
    noteState(chargerBySwitch[charger]);
  }

  /** A fault: 0 makes the charger dead, a fraction blocks it, and more than 1 strengthens it. */
  public synchronized void scale(int charger, double factor) {
    change(truth.withChanged(charger, factor, 0));
  }

  /** A fault: someone knocks the charger round, anticlockwise. */
  public synchronized void turn(int charger, double turnDeg) {
    change(truth.withChanged(charger, 1, turnDeg));
  }

  /** A fault: two chargers are plugged into each other's relay. */
  public synchronized void swapSwitches(int one, int other) {
    int first = chargerBySwitch[one];
    int second = chargerBySwitch[other];
    boolean firstOn = powered[first];
    boolean secondOn = powered[second];
    chargerBySwitch[one] = second;
    chargerBySwitch[other] = first;
    setPowered(one, firstOn);
    setPowered(other, secondOn);
  }

  /**
   * A fault: a person or a cabinet, of seeded size, comes to stand here.
   *
   * @throws IllegalStateException in a room without echoes
   */
  public synchronized void addScatterer(Point at) {
    change(truth.withScatterer(Scatterer.large(at, scattererRandom)));
  }

  private void change(HiddenTruth changed) {
    truth = changed;
    moments.add(new Moment(truth, trueLevels()));
  }

  /** Sets the share of its power that a charger's foil really lets through. */
  public synchronized void setFoil(int charger, double level) {
    if (!(level >= 0 && level <= 1)) {
      throw new IllegalArgumentException("foil lets through from 0 to 1, not " + level);
    }
    foil[charger] = level;
    noteState(charger);
  }

  public synchronized double foil(int charger) {
    return foil[charger];
  }

  private void noteState(int charger) {
    Levels now = trueLevels().with(charger, powered[charger] ? foil[charger] : 0);
    if (!now.equals(trueLevels())) {
      states.add(now);
      moments.add(new Moment(truth, now));
    }
  }

  /** Puts the meter exactly there, as no operator can in a room with echoes. */
  public void moveMeter(String id, Point to) {
    placeMeter(id, InstrumentPosition.exactly(to));
  }

  /** Sets how far above the floor the chargers and nodes stand. */
  public synchronized void setHeightM(double heightM) {
    this.heightM = heightM;
  }

  /** How far above the chargers a height above the floor is. */
  synchronized double riseM(double aboveFloorM) {
    return aboveFloorM - heightM;
  }

  /** A positioner's doing. Without a Z axis the height is null, and stays as a person set it. */
  public synchronized void carryMeter(String id, Point to, @Nullable Double aboveFloorM) {
    double riseM =
        aboveFloorM == null
            ? Objects.requireNonNull(meterPositions.get(id)).riseM()
            : riseM(aboveFloorM);
    placeMeter(id, InstrumentPosition.exactly(to).raised(riseM));
  }

  public void moveNode(String id, Point to) {
    placeNode(id, InstrumentPosition.exactly(to));
  }

  synchronized boolean meterWasSentTo(String id, Point point) {
    InstrumentPosition placement = meterPositions.get(id);
    return placement != null && placement.asked().distanceTo(point) < SAME_PLACE_M;
  }

  synchronized void placeMeter(String id, InstrumentPosition to) {
    move("meter", meterPositions, id, to);
  }

  synchronized void placeNode(String id, InstrumentPosition to) {
    move("node", nodePositions, id, to);
  }

  private void move(
      String kind, Map<String, InstrumentPosition> positions, String id, InstrumentPosition to) {
    if (positions.replace(id, to) == null) {
      throw new BadInputException("bench " + bench.name() + " has no " + kind + " " + id);
    }
  }

  /** What a person reads off a meter that was sent to a point, once its display has settled. */
  public synchronized Answer.Value readByHand(String meterId, Point at) {
    if (!meterWasSentTo(meterId, at)) {
      moveMeter(meterId, at);
    }
    InstrumentPosition place = Objects.requireNonNull(meterPositions.get(meterId));
    Meter meter = bench.meter(meterId).orElseThrow();
    double emr =
        VirtualInstruments.meterReading(
            meter, truth.emr(trueLevels(), place.actual(), place.riseM()), handheldRandom);
    return new Answer.Value(emr, meter.saturatesAt(emr) ? Censoring.AT_LEAST : Censoring.EXACT);
  }

  /** Lets virtual time pass, and returns what the instruments send meanwhile, in order. */
  public synchronized List<InstrumentReport> advance(Duration span) {
    if (span.isNegative()) {
      throw new IllegalArgumentException("time cannot go back by " + span.abs());
    }
    elapsed = elapsed.plus(span);
    return instruments.run(scene(), span);
  }

  public synchronized Duration elapsed() {
    return elapsed;
  }

  public synchronized Levels trueLevels() {
    return states.get(states.size() - 1);
  }

  /** Every true state so far, in order, however briefly it lasted. The first is all off. */
  public synchronized List<Levels> states() {
    return List.copyOf(states);
  }

  /** The highest true EMR of any state so far. The search holds up no switch. */
  public double highestTruePeak() {
    // The field rises with every level, so a state under another cannot hold the highest peak.
    List<Moment> highest = new ArrayList<>();
    for (Moment moment : moments()) {
      if (highest.stream().noneMatch(moment::isUnder)) {
        highest.removeIf(other -> other.isUnder(moment));
        highest.add(moment);
      }
    }
    return highest.stream()
        .mapToDouble(
            moment -> peaks.computeIfAbsent(moment, then -> then.truth().peak(then.levels())))
        .max()
        .orElseThrow();
  }

  private synchronized List<Moment> moments() {
    return List.copyOf(moments);
  }

  public synchronized VirtualInstruments.Scene scene() {
    return new VirtualInstruments.Scene(
        truth, trueLevels(), Map.copyOf(meterPositions), Map.copyOf(nodePositions));
  }

  /** A separate set of instruments, whose use leaves the room's own untouched. */
  VirtualInstruments settledInstruments(SplittableRandom random) {
    return new VirtualInstruments(bench, scene(), random);
  }
}
