package org.safecharge.report;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.calibration.Calibrator;
import org.safecharge.calibration.Sample;
import org.safecharge.experiment.history.Observation;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.SweepPoint;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Peak;
import org.safecharge.journal.EventJson;
import org.safecharge.journal.Journal;
import org.safecharge.journal.RunHeader;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.plan.Plan;
import org.safecharge.plan.Problem;
import org.safecharge.safety.SafetyEvent;

/** Made-up runs, written to a real journal as the runner writes them. */
public final class SampleRun {
  static final Instant START = Instant.parse("2026-03-01T10:00:00Z");
  static final String AWKWARD_ID = "=<i>n</i>";

  private static final ChargerModel MODEL = new ChargerModel(41.93, 0.6428, 4, 60, 0, 0, List.of());
  private static final Bench BENCH =
      Bench.of(
          "lab",
          125,
          List.of(
              new Charger("c1", new Point(0, 0), 45, MODEL),
              new Charger("c2", new Point(2, 0), 135, MODEL)),
          List.of(new Node("n1", new Point(1, 1)), new Node(AWKWARD_ID, new Point(1, 2))));
  private static final Levels LEVELS = Levels.of(1, 0.5);

  private SampleRun() {}

  public static long start(Journal journal, String name, boolean simulated) {
    return journal.startRun(
        new RunHeader(
            name, "lab", "steps: []\r\n", "name: lab # µ\n", "1.2.3", 42, simulated, START));
  }

  public static void append(Journal journal, long runId, List<?> events) {
    events.forEach(event -> journal.append(runId, EventJson.kind(event), EventJson.write(event)));
  }

  /** One trial whose sweep has these readings along y = 1, an excluded point, and nothing else. */
  public static List<Object> events(@Nullable Observation... readings) {
    List<Object> events =
        new ArrayList<>(
            List.of(
                new RunEvent.Began(BENCH, 1, true),
                new RunEvent.AmbientMeasured(Observation.exactly(0))));
    List<Sample> samples = new ArrayList<>();
    for (Charger charger : BENCH.chargers()) {
      events.add(new RunEvent.NodeSampled(charger.id(), 1, "n1", Observation.exactly(9)));
      events.add(new RunEvent.NodeSampled(charger.id(), 1, AWKWARD_ID, null));
      for (double distanceM : new double[] {0.2, 0.5, 1, 2}) {
        double emr = 0.8 * MODEL.onAxisMw(distanceM) * (distanceM == 0.5 ? 1.02 : 1);
        events.add(
            new RunEvent.FieldSampled(charger.id(), 1, distanceM, 0, Observation.exactly(emr)));
        samples.add(new Sample(charger.id(), distanceM, 0.0, emr, Censoring.EXACT));
      }
    }
    Certificate certificate = new Certificate(LEVELS, BENCH.limit(), new Peak(101.4, 101.41, 0, 0));
    List<SweepPoint> route = new ArrayList<>();
    IntStream.range(0, readings.length)
        .forEach(i -> route.add(new SweepPoint(new Point(0.5 * i, 1), SweepPoint.Role.GRID, null)));
    route.add(new SweepPoint(new Point(-0.5, 1), SweepPoint.Role.EXCLUDED, null));
    events.addAll(
        List.of(
            new RunEvent.Refitted(Calibrator.refit(BENCH, samples)),
            new RunEvent.Warned("Mind <script>this</script>."),
            new RunEvent.TrialBegan(1, 125, "default"),
            new RunEvent.Planned(
                Problem.ADJUSTABLE,
                new Plan(certificate, 20, 20.001, List.of(), List.of("A note."))),
            new SafetyEvent.Certified(certificate),
            new SafetyEvent.Commanded("relays", "on", 0, null),
            new RunEvent.Applied(certificate, LEVELS),
            new RunEvent.NodeMeasured("n1", 10.5, 10.0),
            new RunEvent.NodeMeasured(AWKWARD_ID, 7, null),
            new RunEvent.SweepBegan(route, 0.05)));
    IntStream.range(0, readings.length)
        .forEach(i -> events.add(new RunEvent.PointSwept(i, readings[i])));
    events.add(new RunEvent.TrialEnded());
    return events;
  }
}
