package org.safecharge.experiment.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.experiment.ExperimentRunner;
import org.safecharge.experiment.LightBench;
import org.safecharge.experiment.StudyRooms;
import org.safecharge.experiment.history.Drift;
import org.safecharge.experiment.measure.LoneCharger;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Area;
import org.safecharge.model.Bench;
import org.safecharge.model.Point;
import org.safecharge.operator.Prompt;
import org.safecharge.simulation.VirtualRoom;
import org.safecharge.simulation.field.HiddenTruth;

/** The drift check in rooms with echoes. {@code -DdriftRooms=40} measures its rates. */
class EchoDriftTest {
  private static final int ROOMS = Integer.getInteger("driftRooms", 1);
  private static final String CHECK = "steps: [ambient, drift]";

  @TempDir Path folder;

  private LightBench open(BenchSetup setup, int room) throws Exception {
    return new LightBench(setup, room, Files.createTempDirectory(folder, "data"));
  }

  private BenchSetup calibrated(int room, String steps) throws Exception {
    BenchSetup setup = StudyRooms.bench(room, room % 3 == 2);
    try (LightBench bench = open(setup, room)) {
      assertThat(bench.run("steps: [ambient, " + steps + ", save]").reason()).isNull();
      Path file =
          bench.report(Files.createTempDirectory(folder, "run")).resolveSibling("calibration.yaml");
      return BenchFile.read(
          Files.writeString(
              file.resolveSibling("later.yaml"), setup.text() + "calibration: " + file + "\n"));
    }
  }

  /** Gives the reason for which the run stopped, or else its findings; empty without any. */
  private String check(BenchSetup setup, int room, Consumer<VirtualRoom> change) throws Exception {
    // Another seed in the same room, or the check would meet the calibration's own noise and hand.
    try (LightBench bench =
        new LightBench(
            setup,
            room + 1000,
            Files.createTempDirectory(folder, "data"),
            new HiddenTruth(setup.stated(), room))) {
      change.accept(bench.room);
      ExperimentRunner.Ending ending = bench.run(CHECK);
      for (Prompt prompt : bench.promptsDuring("drift")) {
        if (prompt instanceof Prompt.MoveMeter move) {
          assertThat(StudyRooms.isClearOfDiscs(setup.bench().chargers(), move.to(), 0.005))
              .as("%s", move)
              .isTrue();
        }
      }
      return ending.status() == RunStatus.COMPLETED
          ? bench.history().drift().stream()
              .filter(drift -> drift.kind() != Drift.Kind.STEADY)
              .filter(drift -> canBeChecked(bench, drift.chargerId()))
              .map(Drift::sentence)
              .collect(Collectors.joining(" "))
          : ending.status() + ": " + ending.reason();
    }
  }

  /** Some may not be on alone, or face only keep-out discs. The run warns of those. */
  private static boolean canBeChecked(LightBench bench, String chargerId) {
    Bench model = bench.history().bestModel();
    int index = model.indexOfCharger(chargerId);
    return !LoneCharger.isUnusable(bench.interlock, index)
        && new MeterReach(model, null)
            .clearDistanceM(model.chargers().get(index), 0, 0)
            .isPresent();
  }

  private static Point amongTheChargers(Bench bench, Random random) {
    Area area = Area.around(bench);
    while (true) {
      Point place =
          new Point(
              random.nextDouble(area.minX(), area.maxX()),
              random.nextDouble(area.minY(), area.maxY()));
      if (StudyRooms.isClearOfDiscs(bench.chargers(), place, 0)) {
        return place;
      }
    }
  }

  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void anUnchangedRoomPassesAndAChangeIsNoticed() throws Exception {
    Map<String, List<String>> misses = new TreeMap<>();
    for (int room = 0; room < ROOMS; room++) {
      BenchSetup surveyed = calibrated(room, "survey");
      BenchSetup sampled = calibrated(room, "sample, refit");
      Point body = amongTheChargers(surveyed.bench(), new Random(room));
      Map<String, String> found = new TreeMap<>();
      found.put("unchanged, sampled", check(sampled, room, same -> {}));
      found.put("unchanged, surveyed", check(surveyed, room, same -> {}));
      found.put("scatterer", check(surveyed, room, changed -> changed.addScatterer(body)));
      found.put("swapped", check(surveyed, room, changed -> changed.swapSwitches(0, 2)));
      found.put("turned", check(surveyed, room, changed -> changed.turn(1, 45)));
      found.put("stronger", check(surveyed, room, changed -> changed.scale(1, 2)));
      found.put("dead", check(surveyed, room, changed -> changed.scale(1, 0)));
      for (Map.Entry<String, String> each : found.entrySet()) {
        List<String> missed = misses.computeIfAbsent(each.getKey(), kind -> new ArrayList<>());
        if (!each.getValue().matches(expected(each.getKey()))) {
          missed.add("room " + room + ": " + each.getValue());
          System.out.println(each.getKey() + ", " + missed.get(missed.size() - 1));
        }
      }
    }
    misses.forEach(
        (kind, missed) ->
            System.out.printf(
                "%s: right in %d of %d simulated rooms%n", kind, ROOMS - missed.size(), ROOMS));
    assertThat(misses)
        .allSatisfy(
            (kind, missed) ->
                assertThat(missed)
                    .as(kind)
                    .hasSizeLessThanOrEqualTo(
                        kind.startsWith("unchanged") ? ROOMS / 100 : ROOMS / 5));
  }

  private static String expected(String change) {
    return switch (change) {
      case "scatterer" -> "(?i)tripped: .*survey the room again.*";
      case "swapped" -> "(?i)tripped: .*c1 is wired to the wrong channel: its switch powers c3.*";
      case "turned" -> "(?i)tripped: .*c2 seems turned by about \\d+° anticlockwise.*";
      case "stronger" -> "(?i)tripped: .*c2 is stronger.*";
      case "dead" -> "Charger c2 seems dead[^.]*(\\.\\d[^.]*)?\\.";
      default -> "";
    };
  }
}
