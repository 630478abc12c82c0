package org.safecharge.experiment.step;

import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.experiment.history.Trial;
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
 */
public record SweepStep(
    Area area, int columns, int rows, int peaks, List<Point> excluded, int replans)
    implements TrialStep {
  public static final int DEFAULT_PEAKS = 8;

  public SweepStep {
    excluded = List.copyOf(excluded);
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
    List<Integer> todo =
        IntStream.range(0, points.size())
            .filter(
                i ->
                    points.get(i).emr() == null && points.get(i).role() != SweepPoint.Role.EXCLUDED)
            .boxed()
            .toList();
    context
        .instruments()
        .walk(
            points.stream().map(SweepPoint::point).toList(),
            todo,
            i -> context.log().progress("sweep", i, points.size()),
            (i, emr) -> context.log().add(new RunEvent.PointSwept(i, emr)));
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
    SweepRoute route = new SweepRoute(this, model.hasSurvey() ? model : trial.bestModel());
    Peak peak = applied.certificate().peak();
    if (meter.saturatesAt(peak.lower())) {
      context.warn(
          "Meter "
              + meter.id()
              + " saturates under the predicted peak. A point where it does cannot pass.");
    }
    RunEvent.SweepBegan began =
        route.plan(applied.estimatedLevels(), failedAt, meter.uncertainty());
    if (applied.estimatedLevels().anyOn() && route.leavesOut(peak.point())) {
      context.warn(
          "The predicted peak at "
              + peak.point()
              + " m is left out of the sweep, so only the model speaks for it.");
    }
    context.log().add(began);
  }
}
