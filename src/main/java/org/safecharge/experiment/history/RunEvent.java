package org.safecharge.experiment.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.EmrPerPowerFit;
import org.safecharge.calibration.Refit;
import org.safecharge.exposure.Certificate;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.plan.Plan;
import org.safecharge.plan.Problem;
import org.safecharge.safety.Contradiction;

/**
 * Something a run found or decided. A run's events are its whole memory: reports are drawn from
 * them, and a resumed run goes on from them. They are stored under these names, with these fields,
 * so neither may be renamed. A null observation means that nothing was heard in time.
 */
public sealed interface RunEvent {
  /**
   * The first event of a run.
   *
   * @param bench the model known at the start
   * @param trials how many the run should make
   * @param judged whether each of them should end in a verdict
   * @param calibration the one that the bench file names
   */
  record Began(
      Bench bench, int trials, boolean judged, @Nullable Baseline calibration, Mounting mounting)
      implements RunEvent {
    public Began {
      // Older journals have none.
      mounting = Objects.requireNonNullElse(mounting, Mounting.UNSTATED);
    }

    public Began(Bench bench, int trials, boolean judged) {
      this(bench, trials, judged, null, Mounting.UNSTATED);
    }
  }

  /** The field with everything off. */
  record AmbientMeasured(Observation emr) implements RunEvent {}

  /** A node's power with one charger on alone, at {@code level}. */
  record NodeSampled(String chargerId, double level, String nodeId, @Nullable Observation powerMw)
      implements RunEvent {}

  /** The meter's reading with one charger on alone, at {@code level}; ambient field included. */
  record FieldSampled(
      String chargerId, double level, double distanceM, double angleDeg, @Nullable Observation emr)
      implements RunEvent {}

  /** A carried node's power with one charger on alone, at {@code level}. */
  record PowerSampled(
      String chargerId,
      double level,
      String nodeId,
      double distanceM,
      double angleDeg,
      @Nullable Observation powerMw)
      implements RunEvent {}

  /** The next stops of a survey, with what each reading is predicted to be. */
  record SurveyPlanned(List<SurveyRecord.Stop> stops) implements RunEvent {}

  /**
   * The readings at one of those stops. A later event for the same index replaces it.
   *
   * @param emrByCharger each charger alone, as at full level and without the ambient field
   */
  record SpotSurveyed(int index, Map<String, Observation> emrByCharger) implements RunEvent {}

  /** A reading was over what the certificate allowed. From here on this envelope is in force. */
  record ModelContradicted(Contradiction contradiction, Bench envelope) implements RunEvent {}

  /** The operator is about to be asked to take a node from its place. */
  record NodeLifted(String nodeId) implements RunEvent {}

  /** The operator has put it back. */
  record NodeReturned(String nodeId) implements RunEvent {}

  /**
   * A probe on a positioner without a Z axis may have left the chargers' height, or is back at it.
   */
  record ProbeHeightSet(boolean offPlane) implements RunEvent {}

  /** A charger was compared with the saved calibration. */
  record DriftChecked(Drift drift) implements RunEvent {}

  /**
   * From here on, plans and certificates use this fit's envelope.
   *
   * @param emrPerPower null unless paired samples fitted it
   */
  record Refitted(Refit refit, @Nullable EmrPerPowerFit emrPerPower) implements RunEvent {
    public Refitted(Refit refit) {
      this(refit, null);
    }
  }

  /**
   * The refit is to be written as a calibration file, when the report is.
   *
   * @param file an absolute path for a copy outside the run's folder
   * @param stated the bench as its own file states it
   */
  record SaveRequested(@Nullable String file, Bench stated) implements RunEvent {}

  /**
   * The events up to the next of these belong to one trial. Numbers start at 1.
   *
   * @param replanOf the number of the failed trial that this one plans again
   */
  record TrialBegan(int number, double limitEmr, String algorithm, @Nullable Integer replanOf)
      implements RunEvent {
    public TrialBegan(int number, double limitEmr, String algorithm) {
      this(number, limitEmr, algorithm, null);
    }
  }

  /** The planner's answer. */
  record Planned(Problem problem, Plan plan) implements RunEvent {}

  /**
   * The foil that a charger is left with.
   *
   * @param level the best estimate of what it lets through
   * @param certifiedLevel the same with the measurement's error added
   * @param bareEmr the charger's own field at the reference point without foil
   */
  record FoilMeasured(String chargerId, double level, double certifiedLevel, double bareEmr)
      implements RunEvent {}

  /**
   * The bench came on.
   *
   * @param certificate the interlock's own, for the state that really resulted
   * @param estimatedLevels the best estimate of that state, for predictions
   */
  record Applied(Certificate certificate, Levels estimatedLevels) implements RunEvent {}

  /** A node's utility under the applied levels. */
  record NodeMeasured(String nodeId, double predictedUtility, @Nullable Double measuredUtility)
      implements RunEvent {}

  /**
   * The points that the sweep will visit, in order, and the meter's stated uncertainty.
   *
   * @param offGrid how many points, at the end of the list, are no part of the grid
   * @param benchHeightM of the chargers and nodes, if the bench states it
   */
  record SweepBegan(
      List<SweepPoint> points,
      double uncertainty,
      int offGrid,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double benchHeightM)
      implements RunEvent {
    public SweepBegan(List<SweepPoint> points, double uncertainty, int offGrid) {
      this(points, uncertainty, offGrid, null);
    }

    public SweepBegan(List<SweepPoint> points, double uncertainty) {
      this(points, uncertainty, 0);
    }
  }

  /** The reading at one of those points. A later one for the same index replaces it. */
  record PointSwept(int index, @Nullable Observation emr) implements RunEvent {}

  /** Until the trial's levels are next applied, chargers come on alone for a measurement. */
  record LevelsLeft() implements RunEvent {}

  /**
   * A reading over the limit tripped the bench. The run can no longer pass.
   *
   * @param overRange the meter was over its range, so the field was at least {@code emr}
   * @param heightM of the meter above the floor, where that is known
   */
  record LimitExceeded(
      String meterId,
      @Nullable Point position,
      double emr,
      @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean overRange,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double heightM)
      implements RunEvent {
    public LimitExceeded(String meterId, @Nullable Point position, double emr, boolean overRange) {
      this(meterId, position, emr, overRange, null);
    }

    public Observation observation() {
      return new Observation(emr, overRange ? Censoring.AT_LEAST : Censoring.EXACT, 1, 0);
    }
  }

  /** The trial's sweep was judged. */
  record Judged(Judgement judgement) implements RunEvent {}

  /**
   * The trial failed, and later ones use this envelope, which covers its readings.
   *
   * @param failedAt where it read too much
   */
  record ModelRaised(Bench envelope, List<Point> failedAt) implements RunEvent {}

  /** The trial did all its steps. */
  record TrialEnded() implements RunEvent {}

  /** Something that whoever reads the result should know, in whole sentences. */
  record Warned(String text) implements RunEvent {}

  /** The drift check read some spots of the saved survey again. */
  record SurveyRechecked(List<SurveyRecord.Check> checks) implements RunEvent {
    public SurveyRechecked {
      checks = List.copyOf(checks);
    }
  }

  /**
   * A hold switched on: at its start, on resuming, or after it measured the gains again. The
   * trial's {@link Applied} stays what its sweep was made under.
   *
   * @param heldSeconds how long the hold had lasted
   * @param wanted the levels before attenuators rounded them down
   */
  record HoldApplied(
      double heldSeconds, Levels wanted, Certificate certificate, Levels estimatedLevels)
      implements RunEvent {}

  /**
   * Some nodes' power stayed away from what was expected, so a hold read all nodes under each
   * charger again.
   *
   * @param gainsMw by node and then charger, as at full level; 0 where the node was not heard
   * @param offsetsMw by node: what it gets beyond the sum of its gains, where that proved to be no
   *     move
   * @param improvement of the best plan over the levels in force, as a fraction of the best
   * @param chosen the levels to go on with
   */
  record HoldReplanned(
      double heldSeconds,
      List<String> departedNodes,
      List<List<Double>> gainsMw,
      List<Double> offsetsMw,
      double improvement,
      boolean changed,
      Levels chosen)
      implements RunEvent {
    public String sentence() {
      return "After "
          + Numbers.brief(heldSeconds / 3600)
          + " h the power of "
          + String.join(", ", departedNodes)
          + " had changed, so the gains were measured again. "
          + (changed
              ? "The new levels are " + chosen + "."
              : "The levels stayed, as a new plan would gain too little.");
    }
  }

  /** A hold has lasted its time. The energy is what each node is known to have received. */
  record HoldEnded(double heldSeconds, Map<String, Double> energyJ) implements RunEvent {}
}
