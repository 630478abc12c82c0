package org.safecharge.experiment;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.plan.Problem;

/** One step of an experiment. Each comment starts with the step's name in a file. */
public sealed interface Step {
  /** {@code ambient}: measure the field with everything off. */
  record Ambient() implements Step {}

  /**
   * {@code sample}: switch on each charger alone, and read the nodes, then the meter along the axis
   * and around an arc.
   *
   * @param nodeId a node to carry: to a few of the meter's spots, or without a meter to all
   */
  record SampleChargers(
      List<Double> distancesM, List<Double> anglesDeg, double arcRadiusM, @Nullable String nodeId)
      implements Step {
    public static final SampleChargers DEFAULT =
        new SampleChargers(
            List.of(0.2, 0.3, 0.45, 0.7, 1.1, 1.7, 2.4),
            List.of(
                -135.0, -90.0, -65.0, -45.0, -30.0, -15.0, 15.0, 30.0, 45.0, 65.0, 90.0, 135.0,
                180.0),
            0.7,
            null);

    public SampleChargers {
      distancesM = List.copyOf(distancesM);
      anglesDeg = List.copyOf(anglesDeg);
    }
  }

  /**
   * {@code survey}: carry the meter to where the bound holds the plan back, reading the chargers
   * one at a time at each spot, and certify against what was measured from here on.
   *
   * @param spots the most places that the meter visits
   * @param area where the meter may be sent
   */
  record Survey(int spots, Area area) implements Step {
    public static final int DEFAULT_SPOTS = 60;
  }

  /** {@code refit}: fit each charger's model to its samples, and use that from here on. */
  record Refit() implements Step {}

  /**
   * {@code drift}: compare each charger with the saved calibration.
   *
   * @param nodeId the node to carry when there is no meter; null for the first
   */
  record CheckDrift(@Nullable String nodeId) implements Step {}

  /**
   * {@code save}: keep the refit as a calibration file.
   *
   * @param file an absolute path for a copy outside the run's folder
   * @param stated the bench as its own file states it, which the calibration will be applied to
   */
  record Save(@Nullable String file, Bench stated) implements Step {}

  /** {@code plan}: find the best safe levels. */
  record MakePlan(Problem problem, double epsilon) implements Step {}

  /**
   * {@code apply}: set the foil and switch on.
   *
   * @param levels given outright; null applies the plan
   */
  record Apply(@Nullable Levels levels) implements Step {}

  /** {@code measure}: read the nodes, to set beside the prediction. */
  record MeasureNodes() implements Step {}

  /**
   * {@code sweep}: carry the meter over a grid, whose outer points lie on the area's sides, and
   * then to the predicted peaks.
   *
   * @param peaks at most how many
   * @param replans how often a trial that fails is planned again
   */
  record Sweep(Area area, int columns, int rows, int peaks, List<Point> excluded, int replans)
      implements Step {
    public static final int DEFAULT_PEAKS = 8;

    public Sweep {
      excluded = List.copyOf(excluded);
    }
  }

  /** {@code judge}: give the trial's sweep its verdict. */
  record Judge() implements Step {}
}
