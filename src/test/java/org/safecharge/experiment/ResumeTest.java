package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.experiment.history.Events;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.experiment.history.Trial;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.Point;
import org.safecharge.model.Verdict;

/** Cuts finished runs short, as a crash would, and gives what is left to a new runner. */
class ResumeTest {
  private static final int CUTS = Integer.getInteger("cuts", 6);
  private static final String[] FOUR_CHARGERS = {"  - \\{id: c[5-8].*\\n", ""};

  @TempDir Path folder;

  private LightBench bench(BenchSetup setup, long seed) throws Exception {
    return new LightBench(setup, seed, Files.createTempDirectory(folder, "data"));
  }

  /** After the first event of each kind, and at seeded places. */
  private static NavigableSet<Integer> cuts(List<RunEvent> events) {
    NavigableSet<Integer> cuts = new TreeSet<>();
    Set<Class<?>> seen = new HashSet<>();
    IntStream.range(0, events.size())
        .filter(i -> seen.add(events.get(i).getClass()))
        .forEach(i -> cuts.add(i + 1));
    new Random(1).ints(CUTS, 1, events.size()).forEach(cuts::add);
    return cuts;
  }

  private static Map<Class<?>, Long> counts(RunHistory history) {
    return history.events().list().stream()
        .filter(
            event ->
                !(event instanceof RunEvent.Warned
                    || event instanceof RunEvent.Applied
                    || event instanceof RunEvent.LevelsLeft
                    || event instanceof RunEvent.FoilMeasured
                    || event instanceof RunEvent.NodeSampled
                    || event instanceof RunEvent.NodeMeasured
                    || event instanceof RunEvent.NodeLifted
                    || event instanceof RunEvent.NodeReturned
                    || event instanceof RunEvent.PointSwept))
        .collect(Collectors.groupingBy(Object::getClass, Collectors.counting()));
  }

  @Test
  void everyStepGoesOnWhereItWasCutAndRepeatsNoWalk() throws Exception {
    BenchSetup setup;
    try (LightBench bench = bench(LightBench.eightChargers(folder, FOUR_CHARGERS), 2)) {
      bench.run("steps: [ambient, sample, refit, save]");
      Path file = bench.report(folder).resolveSibling("calibration.yaml");
      setup =
          LightBench.eightChargers(
              folder, FOUR_CHARGERS[0], "", "\\z", "calibration: " + file + "\n");
    }
    String experiment =
        "limits: [90]\nsteps: [ambient, drift, sample: {node: n1}, refit, save, plan: adjustable, apply, measure, sweep: {grid: [4, 4]}, judge]";
    RunHistory whole;
    try (LightBench bench = bench(setup, 2)) {
      bench.run(experiment);
      whole = bench.history();
    }
    List<RunEvent> events = whole.events().list();
    for (int cut : cuts(events)) {
      RunHistory before = new RunHistory(new Events(events.subList(0, cut)));
      try (LightBench bench = bench(setup, 2)) {
        before.nodesAway().forEach(node -> bench.room.moveNode(node.id(), new Point(9, 9)));
        assertThat(bench.runFrom(experiment, before.events().list()).verdict())
            .as("cut at %d", cut)
            .isEqualTo(Verdict.PASS);
        RunHistory after = bench.history();
        assertThat(counts(after)).as("cut at %d", cut).isEqualTo(counts(whole));
        Trial trial = after.trials().get(0);
        assertThat(trial.events().all(RunEvent.PointSwept.class)).hasSameSizeAs(trial.sweep());
        assertThat(trial.predictedUtility().orElseThrow() / trial.measuredUtility().orElseThrow())
            .isBetween(0.935, 1.065);
        // The new room has no foil, so every resumed sweep has to set it anew.
        boolean midSweep =
            before.events().last(RunEvent.PointSwept.class).isPresent()
                && before.events().last(RunEvent.Judged.class).isEmpty();
        if (midSweep) {
          assertThat(after.warnings()).anyMatch(text -> text.contains("slightly other levels"));
        }
      }
    }
  }

  @Test
  void pointsReadWhileAChargerStayedOffAreTakenAgain() throws Exception {
    BenchSetup setup = LightBench.eightChargers(folder);
    String sweep = "sweep: {grid: [2, 2], peaks: false}, judge]";
    List<RunEvent> withoutC2;
    try (LightBench bench = bench(setup, 2)) {
      bench.run("steps: [apply: {levels: {c1: 1}}, " + sweep);
      withoutC2 =
          bench.history().events().list().stream()
              .filter(event -> !(event instanceof RunEvent.TrialEnded))
              .toList();
    }
    try (LightBench bench = bench(setup, 2)) {
      bench.runFrom("steps: [apply: {levels: {c1: 1, c2: 0.2}}, " + sweep, withoutC2);

      Trial trial = bench.history().trials().get(0);
      assertThat(trial.events().all(RunEvent.PointSwept.class)).hasSize(2 * 4);
      assertThat(trial.events().all(RunEvent.Judged.class)).hasSize(2);
      assertThat(bench.history().warnings()).anyMatch(text -> text.contains("taken again"));
    }
  }

  @Test
  void aReplanGoesOnWhereverItWasCut() throws Exception {
    String experiment = "steps: [plan: adjustable, apply, sweep: {grid: [3, 3], replan: 5}, judge]";
    List<RunEvent> events;
    try (LightBench bench = LightBench.strongerThanItsFile(folder)) {
      finish(bench, bench.run(experiment));
      events = bench.history().events().list();
    }
    int trip = events.indexOf(new Events(events).all(RunEvent.LimitExceeded.class).get(0)) + 1;
    for (int cut :
        IntStream.concat(
                IntStream.range(trip, trip + 3), new Random(2).ints(CUTS / 2, trip, events.size()))
            .toArray()) {
      try (LightBench bench = LightBench.strongerThanItsFile(folder)) {
        assertThat(finish(bench, bench.runFrom(experiment, events.subList(0, cut))).verdict())
            .isEqualTo(Verdict.FAIL);
        List<Trial> trials = bench.history().trials();
        assertThat(trials.get(0).events().all(RunEvent.Applied.class)).hasSize(1);
        assertThat(trials.get(0).events().all(RunEvent.ModelRaised.class)).hasSize(1);
        assertThat(trials.get(trials.size() - 1).verdict())
            .as("cut at %d", cut)
            .isEqualTo(Verdict.PASS);
      }
    }
  }

  private static ExperimentRunner.Ending finish(LightBench bench, ExperimentRunner.Ending ending)
      throws Exception {
    return ending.awaitsReset() ? finish(bench, bench.resetAndResume()) : ending;
  }
}
