package org.safecharge.cli;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.FinishedRun;
import org.safecharge.daemon.run.Mode;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunListener;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.bench.NamedCalibration;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.files.experiment.ExperimentSetup;
import org.safecharge.journal.RunSummary;
import org.safecharge.model.Point;
import org.safecharge.safety.Refusal;

/**
 * Writes the simulated files and journal that later releases must still read. Run it into a new
 * folder when a format gains a version or an event. A released folder is never written again.
 */
public final class FormatFixtures {
  static final Path ROOT = Path.of("src/test/resources/formats");
  public static final Path VERSION_1 = ROOT.resolve("1");

  private final Path sources;
  private final Path data;
  private final List<Map<String, Object>> recorded = new ArrayList<>();

  private FormatFixtures(Path sources, Path data) {
    this.sources = sources;
    this.data = data;
  }

  /**
   * Takes a folder that has a copy of the bench and experiment files, and an empty one for work.
   */
  public static void main(String[] args) throws Exception {
    FormatFixtures fixtures = new FormatFixtures(Path.of(args[0]), Path.of(args[1]));
    if (Files.exists(fixtures.sources.resolve("survey.yaml"))) {
      fixtures.runSurvey();
    } else if (Files.exists(fixtures.sources.resolve("hold.yaml"))) {
      fixtures.runHold();
    } else {
      fixtures.runSampling();
    }
    fixtures.keepJournal();
  }

  private void runSurvey() throws Exception {
    BenchSetup stated =
        BenchFile.parse(Files.readString(sources.resolve("bench.yaml")), "bench.yaml");
    FinishedRun surveying = run(stated, "survey.yaml", FormatFixtures::strongerOnceApplied);
    Files.copy(
        surveying.report().resolveSibling("calibration.yaml"), sources.resolve("calibration.yaml"));
    run(calibrated(), "drift.yaml", daemon -> event -> {});
  }

  private static Consumer<RunEvent> strongerOnceApplied(Daemon daemon) {
    return event -> {
      if (event instanceof RunEvent.Applied) {
        daemon.virtualBench().orElseThrow().room().scale(0, 1.5);
      }
    };
  }

  private void runHold() throws Exception {
    run(
        BenchFile.parse(Files.readString(sources.resolve("bench.yaml")), "bench.yaml"),
        "hold.yaml",
        daemon ->
            event -> {
              if (event instanceof RunEvent.HoldApplied) {
                daemon.virtualBench().orElseThrow().room().moveNode("n1", new Point(2, 0.5));
              }
            });
  }

  private void runSampling() throws Exception {
    BenchSetup stated =
        BenchFile.parse(Files.readString(sources.resolve("bench.yaml")), "bench.yaml");
    FinishedRun calibrating = run(stated, "calibrate.yaml", daemon -> event -> {});
    Files.copy(
        calibrating.report().resolveSibling("calibration.yaml"),
        sources.resolve("calibration.yaml"));
    run(calibrated(), "experiment.yaml", daemon -> event -> {});
    run(stated, "replan.yaml", FormatFixtures::tooStrong);
    run(stated, "replan.yaml", FormatFixtures::pausedMidSweep);
  }

  private void keepJournal() throws IOException {
    Files.copy(data.resolve("journal.db"), sources.resolve("journal.db"));
    new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValue(sources.resolve("recorded.json").toFile(), recorded);
  }

  /** Without the absolute paths that a run would note. */
  private BenchSetup calibrated() {
    BenchSetup read = BenchFile.read(sources.resolve("calibrated-bench.yaml"));
    NamedCalibration named = read.calibration().orElseThrow();
    return new BenchSetup(
        read.bench(),
        read.wiring(),
        read.text(),
        Map.of(),
        null,
        Optional.of(
            new NamedCalibration(
                Path.of("calibration.yaml"),
                named.text(),
                named.content(),
                named.refit(),
                named.stated())),
        Map.of());
  }

  private static Consumer<RunEvent> tooStrong(Daemon daemon) {
    daemon.virtualBench().orElseThrow().room().scale(0, 2);
    return event -> {};
  }

  private static Consumer<RunEvent> pausedMidSweep(Daemon daemon) {
    return event -> {
      if (event instanceof RunEvent.PointSwept point && point.index() == 1) {
        try {
          daemon.runs().pause();
        } catch (Refusal e) {
          throw new IllegalStateException(e);
        }
      }
    };
  }

  private FinishedRun run(
      BenchSetup bench, String experiment, Function<Daemon, Consumer<RunEvent>> script)
      throws Exception {
    ExperimentSetup setup =
        ExperimentFile.parse(Files.readString(sources.resolve(experiment)), experiment, bench);
    try (Daemon daemon = Daemon.start(bench, data, new Mode.Simulated(1, false))) {
      Witness witness = new Witness(script.apply(daemon));
      daemon.awaitDevices(Duration.ofSeconds(15));
      Future<FinishedRun> run = daemon.runs().submit(setup, witness);
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> run.isDone() || daemon.runs().awaitsReset());
      if (!run.isDone()) {
        daemon.interlock().reset();
      }
      FinishedRun finished = run.get(2, TimeUnit.MINUTES);
      RunSummary summary = finished.run().summary();
      Map<String, Object> values = new LinkedHashMap<>();
      values.put("run", summary.id());
      values.put("status", summary.status().toString());
      values.put("verdict", Objects.toString(summary.verdict(), null));
      values.put("sweepReadings", witness.readings);
      values.put("measuredUtilities", witness.utilities);
      recorded.add(values);
      return finished;
    }
  }

  /** Notes values as the run finds them, so that they owe nothing to the journal's reader. */
  private static final class Witness implements RunListener {
    final List<Double> readings = new ArrayList<>();
    final List<Double> utilities = new ArrayList<>();
    private final Consumer<RunEvent> script;

    Witness(Consumer<RunEvent> script) {
      this.script = script;
    }

    @Override
    public void onEvent(RunEvent event) {
      if (event instanceof RunEvent.PointSwept point && point.emr() != null) {
        readings.add(point.emr().value());
      } else if (event instanceof RunEvent.NodeMeasured node) {
        utilities.add(node.measuredUtility());
      }
      script.accept(event);
    }

    @Override
    public void onProgress(String step, int done, int total) {}
  }
}
