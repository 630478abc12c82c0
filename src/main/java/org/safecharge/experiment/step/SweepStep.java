package org.safecharge.experiment.step;

import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
import org.safecharge.experiment.layout.Places;
import org.safecharge.experiment.measure.Instruments;
import org.safecharge.experiment.measure.SweepOrder;
import org.safecharge.exposure.Peak;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Meter;
import org.safecharge.model.Point;
import org.safecharge.safety.Refusal;

/**
 * {@code sweep}: carry the meter over a grid, whose outer points lie on the area's sides, and then
 * to the predicted peaks.
 *
 * @param peaks at most how many
 * @param replans how often a trial that fails is planned again
 * @param heightsM above the floor, lowest first; empty for the height of the chargers alone
 */
public record SweepStep(
    Area area,
    int columns,
    int rows,
    int peaks,
    List<Point> excluded,
    int replans,
    List<Double> heightsM)
    implements TrialStep {
  public static final int DEFAULT_PEAKS = 8;

  public SweepStep {
    excluded = List.copyOf(excluded);
    heightsM = List.copyOf(heightsM);
  }

  /** A sweep without heights. */
  public SweepStep(Area area, int columns, int rows, int peaks, List<Point> excluded, int replans) {
    this(area, columns, rows, peaks, excluded, replans, List.of());
  }

  @Override
  public void perform(TrialContext context) throws InterruptedException, Refusal, RunFailure {
    Trial trial = context.trial();
    if (trial.judged().isPresent()) {
      return;
    }
    if (trial.sweep().isEmpty()) {
      beginSweep(context, trial);
    }
    List<SweepPoint> points = context.trial().sweep();
    Instruments instruments = context.instruments();
    List<Integer> todo = SweepOrder.of(points, instruments);
    int[] done = new int[points.size()];
    // Points that are left out count as done, so that the number still to go is true.
    IntStream.range(0, todo.size())
        .forEach(rank -> done[todo.get(rank)] = points.size() - todo.size() + rank);
    instruments.sweep(
        points,
        todo,
        i -> context.log().progress("sweep", done[i], points.size()),
        (i, emr) -> {
          if (emr != null) {
            context.requireStillApplied();
          }
          context.log().add(new RunEvent.PointSwept(i, emr));
        });
  }

  private void beginSweep(TrialContext context, Trial trial) throws RunFailure {
    Meter meter = context.instruments().meter();
    RunEvent.Applied applied = trial.applied().orElseThrow();
    Integer failed = trial.began().replanOf();
    List<Point> failedAt =
        failed == null
            ? List.of()
            : context.log().history().trials().get(failed - 1).raised().orElseThrow().failedAt();
    Bench model = context.safetyModel(trial);
    SweepRoute route =
        new SweepRoute(
            this,
            model.hasSurvey() ? model : trial.bestModel(),
            context.instruments().workspace().orElse(null));
    Peak peak = applied.certificate().peak();
    if (meter.saturatesAt(peak.lower())) {
      context.warn(
          "Meter "
              + meter.id()
              + " saturates under the predicted peak. A point where it does cannot pass.");
    }
    RunEvent.SweepBegan began =
        route.plan(
            applied.estimatedLevels(),
            failedAt,
            meter.uncertainty(),
            context.instruments().benchHeightM());
    if (applied.estimatedLevels().anyOn()) {
      route
          .leftOut(peak.point(), applied.estimatedLevels())
          .ifPresent(
              place ->
                  context.warn(
                      "The predicted peak at "
                          + place
                          + " m is left out of the sweep, so only the model speaks for it."));
    }
    if (!route.obstructed().isEmpty()) {
      context.warn(
          "The positioner cannot stop at "
              + Places.list(route.obstructed())
              + ", so the sweep leaves that out and reads the nearest place that it can reach.");
    }
    List<String> beyond =
        began.points().stream()
            .filter(
                point ->
                    point.role() != SweepPoint.Role.EXCLUDED
                        && !SweepOrder.isInReach(point, context.instruments()))
            .map(SweepPoint::describePlace)
            .toList();
    if (!beyond.isEmpty()) {
      context.warn(
          "Out of the positioner's reach, and so missing from the sweep: "
              + Places.join(beyond)
              + ". Narrow the sweep, or exclude them.");
    }
    context.log().add(began);
  }
}
