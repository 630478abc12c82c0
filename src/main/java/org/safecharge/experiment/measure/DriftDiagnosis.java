package org.safecharge.experiment.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Beam;
import org.safecharge.calibration.ChargerFit;
import org.safecharge.calibration.Refit;
import org.safecharge.experiment.history.Drift;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.Refitting;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.layout.MeterReach;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.Point;
import org.safecharge.safety.Refusal;

/**
 * Compares one charger, on alone, with its calibration. Three readings do for a healthy one. The
 * power of any other is looked for at its neighbours and, if its front is dim, all round it.
 */
public final class DriftDiagnosis {
  private static final double CHECK_DISTANCE_M = 0.5;

  /** So near that a neighbour's beam cannot pass for the charger's own. */
  private static final double IDENTIFY_DISTANCE_M = 0.2;

  private static final int MAX_NEIGHBOURS = 16;
  private static final double MIN_TOLERANCE_DB = 1;
  private static final double TOLERANCE_RMSES = 2.5;
  private static final double MIN_TURN_DEG = 5;
  private static final double MAX_AIMED_BEAM_DEG = 180;
  private static final double BLOCKED_DB = -3;
  private static final double DEAD_DB = -15;

  /** Under this, against the axis, a reading says more of the ambient field than of the beam. */
  private static final double FAINT_DB = -10;

  /** What noise may put a reading over the envelope. */
  private static final double ENVELOPE_ALLOWANCE_DB = 0.2;

  /** An envelope's echo term is two standard deviations of the ripple, so this is four. */
  private static final double ECHO_ALLOWANCE = 2;

  /** Shares of the half-power angle, for when a neighbour's keep-out disc covers a flank. */
  private static final List<Double> FLANK_SHARES = List.of(1.0, 0.8, 0.6);

  private static final List<Double> RING_DEG =
      List.of(60.0, 100.0, 140.0, 180.0, -140.0, -100.0, -60.0);

  /** Gives EMR at full level without the ambient field; empty when nothing was heard. */
  public interface Probe {
    /**
     * Reads at a point.
     *
     * @param isAnothers tells a reading that comes from another charger than the one switched on
     */
    Optional<Observation> readAt(Point point, DoublePredicate isAnothers)
        throws InterruptedException, Refusal, RunFailure;
  }

  /**
   * @param certain neither noise nor echoes could feign it
   */
  private record Turn(double deg, boolean certain) {}

  private final Bench calibrated;
  private final Bench envelope;
  private final int index;
  private final Charger charger;
  private final Probe probe;
  private final boolean silentWhenDark;
  private final MeterReach reach;
  private final double echoAmplitude;
  private final double distanceM;
  private final double widthDeg;
  private final double scatterDb;
  private final double gainToleranceDb;
  private final double lossToleranceDb;
  private final List<Drift.Spot> readings = new ArrayList<>();
  private final Map<Double, OptionalDouble> gainsDbByAngle = new LinkedHashMap<>();

  /**
   * @param envelope the model that certificates now rest on
   * @param silentWhenDark the probe is a node, which sends nothing without power
   */
  public DriftDiagnosis(
      Refit baseline, Bench envelope, int index, Probe probe, boolean silentWhenDark) {
    this.calibrated = baseline.bestFit();
    this.envelope = envelope;
    this.index = index;
    this.charger = calibrated.chargers().get(index);
    this.probe = probe;
    this.silentWhenDark = silentWhenDark;
    Optional<ChargerFit> fit = Refitting.fitOf(baseline, charger.id());
    double sampledM =
        fit.map(own -> Math.max(own.nearestM(), Math.min(CHECK_DISTANCE_M, own.farthestM())))
            .orElse(CHECK_DISTANCE_M);
    this.reach = new MeterReach(envelope, null);
    this.distanceM =
        reach.clearDistanceM(charger, 0, Math.max(sampledM, IDENTIFY_DISTANCE_M)).orElse(sampledM);
    this.echoAmplitude = echoAmplitude(baseline.envelope(), index);
    // The model's own sector is only the top step of a fitted beam.
    this.widthDeg =
        fit.map(ChargerFit::beam).map(Beam::sectorDeg).orElse(charger.model().sectorDeg());
    // With echoes, the error in dB comes from the weak places and says little of the strong ones.
    this.scatterDb =
        Math.max(
            MIN_TOLERANCE_DB,
            echoAmplitude > 0 ? 0 : TOLERANCE_RMSES * fit.map(ChargerFit::rmseDb).orElse(0.0));
    this.gainToleranceDb = Math.max(scatterDb, withEchoDb(0, 1));
    this.lossToleranceDb = Math.max(scatterDb, -withEchoDb(0, -1));
  }

  /** The most that echoes add to the square root of the charger's EMR, or take from it. */
  private static double echoAmplitude(Bench model, int charger) {
    return ECHO_ALLOWANCE
        * Math.sqrt(model.emrPerPower())
        * model.chargers().get(charger).model().echo();
  }

  /** A level against the axis, after a share of the strongest echo has been added to it. */
  private double withEchoDb(double gainDb, double share) {
    double amplitude = Math.sqrt(ratio(gainDb) * onAxisEmr(charger, distanceM));
    return againstAxisDb(Math.pow(Math.max(0, amplitude + share * echoAmplitude), 2));
  }

  public Drift make() throws InterruptedException, Refusal, RunFailure {
    Optional<Observation> front = read(charger.pointAt(distanceM, 0));
    Double changeDb = front.map(emr -> againstAxisDb(emr.value())).orElse(null);
    if (changeDb == null && !silentWhenDark) {
      return found(Drift.Kind.UNCHECKED, null, null);
    }
    boolean boundedAbove = front.map(Observation::boundedAbove).orElse(true);
    Turn turn = turnFromFlanks();
    Double turnDeg = turn == null ? null : turn.deg();
    Drift.Kind kind = changeDb == null ? Drift.Kind.UNCHECKED : kind(changeDb, turn, boundedAbove);
    if (kind == Drift.Kind.STEADY) {
      boolean exact = front.orElseThrow().censoring() == Censoring.EXACT;
      return found(exact ? kind : Drift.Kind.UNCHECKED, changeDb, turnDeg);
    }
    // A neighbour's beam can look like any fault of this charger's own.
    Optional<Charger> powered = poweredNeighbour();
    if (powered.isPresent()) {
      return new Drift(
          charger.id(), Drift.Kind.MISWIRED, changeDb, null, powered.get().id(), readings);
    }
    if (boundedAbove && (changeDb == null || changeDb < -lossToleranceDb)) {
      Double awayDeg = turnFromRing(changeDb);
      if (awayDeg != null) {
        return found(Drift.Kind.TURNED, changeDb, awayDeg);
      }
    }
    return found(
        !kind.isUnsafe() && exceeds(envelope) ? Drift.Kind.STRONGER : kind, changeDb, turnDeg);
  }

  /**
   * Whether the model of the charger is, noise and rare echoes aside, at or above what the check
   * read.
   */
  public static boolean covers(Bench model, int charger, List<Drift.Spot> readings) {
    Charger source = model.chargers().get(charger);
    double faintEmr =
        model.emrPerPower() * source.model().onAxisMw(CHECK_DISTANCE_M) * ratio(FAINT_DB);
    double furtherEcho = echoAmplitude(model, charger) * (1 - 1 / ECHO_ALLOWANCE);
    return readings.stream()
        .allMatch(
            spot ->
                spot.emr()
                    <= Math.max(
                        faintEmr,
                        Math.pow(
                            Math.sqrt(
                                    model.emrPerPower()
                                        * source.powerMw(spot.point())
                                        * ratio(ENVELOPE_ALLOWANCE_DB))
                                + furtherEcho,
                            2)));
  }

  private boolean exceeds(Bench model) {
    return !covers(model, index, readings);
  }

  private Drift.Kind kind(double changeDb, @Nullable Turn turn, boolean boundedAbove) {
    if (turn != null && turn.certain()) {
      return Drift.Kind.TURNED;
    }
    if (changeDb > gainToleranceDb || exceeds(envelope)) {
      return Drift.Kind.STRONGER;
    }
    if (changeDb >= -lossToleranceDb || !boundedAbove) {
      return Drift.Kind.STEADY;
    }
    return changeDb < DEAD_DB
        ? Drift.Kind.DEAD
        : changeDb < BLOCKED_DB ? Drift.Kind.BLOCKED : Drift.Kind.WEAKER;
  }

  private Optional<Charger> poweredNeighbour() throws InterruptedException, Refusal, RunFailure {
    for (Charger other : neighbours()) {
      OptionalDouble nearM = reach.clearDistanceM(other, 0, IDENTIFY_DISTANCE_M);
      if (nearM.isPresent()) {
        Point point = other.pointAt(nearM.getAsDouble(), 0);
        // Twice what this charger could put there, even if it had been turned to face the point.
        double ownEmr = 2 * onAxisEmr(charger, charger.position().distanceTo(point));
        double ownBeamEmr =
            Math.pow(
                Math.sqrt(calibrated.emrPerPower() * charger.powerMw(point)) + echoAmplitude, 2);
        double leastEmr =
            Math.max(onAxisEmr(other, nearM.getAsDouble()) / 2, Math.max(ownEmr, ownBeamEmr));
        DoublePredicate isOthers = emr -> emr > leastEmr;
        if (read(point, isOthers).filter(emr -> isOthers.test(emr.value())).isPresent()) {
          return Optional.of(other);
        }
      }
    }
    return Optional.empty();
  }

  private @Nullable Double turnFromRing(@Nullable Double changeDb)
      throws InterruptedException, Refusal, RunFailure {
    if (widthDeg >= 360) {
      return null;
    }
    double brightestDb =
        Math.max(
            FAINT_DB / 2, changeDb == null ? FAINT_DB : withEchoDb(changeDb, 0.5) - BLOCKED_DB);
    Double turnDeg = null;
    for (double angleDeg :
        Stream.concat(Stream.of(widthDeg / 2, -widthDeg / 2), RING_DEG.stream()).toList()) {
      gainDbAt(angleDeg);
    }
    for (Map.Entry<Double, OptionalDouble> gainDb : gainsDbByAngle.entrySet()) {
      if (gainDb.getValue().isPresent() && gainDb.getValue().getAsDouble() > brightestDb) {
        brightestDb = gainDb.getValue().getAsDouble();
        turnDeg = gainDb.getKey();
      }
    }
    return turnDeg;
  }

  private List<Charger> neighbours() {
    return calibrated.chargers().stream()
        .filter(other -> !other.id().equals(charger.id()))
        .sorted(
            Comparator.comparingDouble(other -> other.position().distanceTo(charger.position())))
        .limit(MAX_NEIGHBOURS)
        .toList();
  }

  /**
   * A main lobe of half-power width w loses 12 (θ/w)² dB at θ off its axis, so a turn of δ parts
   * the points at ±θ by 48 θδ/w² dB.
   */
  private @Nullable Turn turnFromFlanks() throws InterruptedException, Refusal, RunFailure {
    Optional<Double> flank =
        FLANK_SHARES.stream()
            .map(share -> share * widthDeg / 2)
            .filter(
                deg ->
                    reach.isClear(charger.pointAt(distanceM, deg))
                        && reach.isClear(charger.pointAt(distanceM, -deg)))
            .findFirst();
    if (widthDeg > MAX_AIMED_BEAM_DEG || flank.isEmpty()) {
      return null;
    }
    OptionalDouble left = gainDbAt(flank.get());
    OptionalDouble right = gainDbAt(-flank.get());
    if (left.isEmpty() || right.isEmpty()) {
      return null;
    }
    double highDb = Math.max(left.getAsDouble(), right.getAsDouble());
    double lowDb = Math.min(left.getAsDouble(), right.getAsDouble());
    if (highDb < FAINT_DB) {
      return null;
    }
    double turnDeg =
        (left.getAsDouble() - right.getAsDouble()) * widthDeg * widthDeg / (48 * flank.get());
    // The two flanks stray independently.
    double both = Math.sqrt(2);
    return new Turn(
        turnDeg,
        Math.abs(turnDeg) > MIN_TURN_DEG
            && highDb > Math.max(lowDb + both * scatterDb, withEchoDb(lowDb, both)));
  }

  private OptionalDouble gainDbAt(double angleDeg)
      throws InterruptedException, Refusal, RunFailure {
    OptionalDouble gainDb = gainsDbByAngle.get(angleDeg);
    if (gainDb == null) {
      // Behind a neighbour's keep-out disc, if that is in the way.
      double atM = reach.clearDistanceM(charger, angleDeg, distanceM).orElse(distanceM);
      double spreading = onAxisEmr(charger, distanceM) / onAxisEmr(charger, atM);
      gainDb =
          read(charger.pointAt(atM, angleDeg)).stream()
              .mapToDouble(emr -> againstAxisDb(spreading * emr.value()))
              .findAny();
      gainsDbByAngle.put(angleDeg, gainDb);
    }
    return gainDb;
  }

  private Optional<Observation> read(Point point) throws InterruptedException, Refusal, RunFailure {
    return read(point, emr -> false);
  }

  private Optional<Observation> read(Point point, DoublePredicate isAnothers)
      throws InterruptedException, Refusal, RunFailure {
    if (!reach.isClear(point)) {
      return Optional.empty();
    }
    Optional<Observation> emr =
        probe.readAt(point, isAnothers).filter(heard -> heard.censoring() != Censoring.UNKNOWN);
    emr.filter(heard -> heard.censoring() != Censoring.AT_MOST)
        .ifPresent(heard -> readings.add(new Drift.Spot(point, heard.value())));
    return emr;
  }

  /** Floored, since no field at all has no level in dB. */
  private double againstAxisDb(double emr) {
    return 10 * Math.log10(Math.max(1e-6, emr / onAxisEmr(charger, distanceM)));
  }

  private double onAxisEmr(Charger source, double atM) {
    return calibrated.emrPerPower() * source.model().onAxisMw(atM);
  }

  private static double ratio(double decibels) {
    return Math.pow(10, decibels / 10);
  }

  private Drift found(Drift.Kind kind, @Nullable Double changeDb, @Nullable Double turnDeg) {
    return new Drift(charger.id(), kind, changeDb, turnDeg, null, readings);
  }
}
