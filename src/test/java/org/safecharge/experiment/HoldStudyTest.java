package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunHistory;
import org.safecharge.exposure.Exposure;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.simulation.field.HiddenTruth;

/**
 * Holds an on/off plan in rooms with echoes while two nodes are moved, and judges it by the true
 * field. {@code -DholdRooms=20 -DholdHours=24} is the full study.
 */
class HoldStudyTest {
  private static final int ROOMS = Integer.getInteger("holdRooms", 1);
  private static final int HOURS = Integer.getInteger("holdHours", 1);
  private static final double TOLERANCE = 0.2;

  @TempDir Path folder;

  /**
   * The state at the end of the time that followed one move.
   *
   * @param change of the moved node's true power, as a fraction
   * @param ofCertified the true utility, as a share of the best on/off plan's that the certificate
   *     allows
   * @param ofSafe the same, against the best that is under the limit in the true field
   * @param unmanaged what {@code ofCertified} would be had the levels stayed
   */
  private record Move(double change, double ofCertified, double ofSafe, double unmanaged) {}

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void aHoldStaysSafeAndRegainsItsUtilityAfterEachMove() throws Exception {
    List<Move> moves = new ArrayList<>();
    for (int room = 1; room <= ROOMS; room++) {
      try (LightBench bench =
          new LightBench(
              StudyRooms.bench(room, false), room, Files.createTempDirectory(folder, "data"))) {
        moves.addAll(new Scenario(bench, room).run());
      }
    }
    summarise("of the best certified", moves, Move::ofCertified);
    summarise("of the best truly safe", moves, Move::ofSafe);
    summarise("of the best certified, had the levels stayed", moves, Move::unmanaged);
    assertThat(moves).hasSize(2 * ROOMS).allMatch(move -> move.ofCertified() >= 0.95);
  }

  private static void summarise(String name, List<Move> moves, ToDoubleFunction<Move> share) {
    double[] sorted = moves.stream().mapToDouble(share).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%s: least %.3f, median %.3f, %d of %d moves under 95%%%n",
        name,
        sorted[0],
        (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2,
        Arrays.stream(sorted).filter(value -> value < 0.95).count(),
        sorted.length);
  }

  /**
   * One node moves after a third of the hold and another after two thirds, each to a random place.
   */
  private static final class Scenario {
    private final LightBench bench;
    private final int room;
    private final Bench stated;
    private final SplittableRandom random;
    private final List<Point> places;
    private final List<List<Point>> placesAfterMove = new ArrayList<>();
    private final List<Levels> levelsBeforeMove = new ArrayList<>();
    private final List<Long> heapBytes = new ArrayList<>();
    private Duration start;
    private Levels lastHeld;
    private int promptsBefore;

    Scenario(LightBench bench, int room) {
      this.bench = bench;
      this.room = room;
      stated = bench.room.bench();
      random = new SplittableRandom(room);
      places = new ArrayList<>(stated.nodes().stream().map(Node::position).toList());
    }

    List<Move> run() {
      bench.meanwhile = this::moveOnTime;
      ExperimentRunner.Ending ending =
          bench.run(
              "steps: [ambient, survey: {spots: 60}, plan: onoff, apply, hold: {for: "
                  + HOURS
                  + "h, replan: "
                  + TOLERANCE
                  + "}]");
      assertThat(ending.status()).as("room %d: %s", room, ending).isEqualTo(RunStatus.COMPLETED);
      levelsBeforeMove.add(lastHeld);
      RunHistory history = bench.history();
      List<RunEvent.HoldReplanned> replans = history.events().all(RunEvent.HoldReplanned.class);
      List<Move> moves = List.of(judge(0, history.safetyModel()), judge(1, history.safetyModel()));
      System.out.printf(
          Locale.ROOT,
          "room %d: true peak %.1f, %d re-plans, %d changed the levels, heap %s kB, %s%n",
          room,
          bench.room.highestTruePeak(),
          replans.size(),
          replans.stream().filter(RunEvent.HoldReplanned::changed).count(),
          heapBytes.stream().map(bytes -> bytes / 1000).toList(),
          moves);
      assertThat(bench.room.truth().hasEchoes()).isTrue();
      assertThat(bench.room.highestTruePeak()).isLessThanOrEqualTo(stated.limit().emr());
      assertThat(replans).as("at most one re-plan a move").hasSizeLessThanOrEqualTo(2);
      assertThat(bench.prompts).hasSize(promptsBefore);
      assertThat(heapBytes.get(heapBytes.size() - 1) - heapBytes.get(0)).isLessThan(500_000);
      return moves;
    }

    private void moveOnTime() {
      if (!bench.step().equals("hold")) {
        return;
      }
      if (start == null) {
        start = bench.room.elapsed();
        promptsBefore = bench.prompts.size();
      }

      double share = bench.room.elapsed().minus(start).toSeconds() / (3600.0 * HOURS);
      // The run still waits once after the hold, with everything off.
      if (share < 0.99) {
        lastHeld = bench.room.trueLevels();
      }
      if (heapBytes.size() < 2 && share > 0.05 + 0.94 * heapBytes.size()) {
        System.gc();
        heapBytes.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
      }
      int moved = placesAfterMove.size();
      if (moved < 2 && share > (moved + 1) / 3.0) {
        places.set(moved, farFrom(places.get(moved)));
        bench.room.moveNode(stated.nodes().get(moved).id(), places.get(moved));
        placesAfterMove.add(List.copyOf(places));
        levelsBeforeMove.add(lastHeld);
      }
    }

    private Point farFrom(Point old) {
      while (true) {
        Point place = new Point(random.nextDouble(2.4), random.nextDouble(2.4));
        if (place.distanceTo(old) > 0.5
            && StudyRooms.isClearOfDiscs(stated.chargers(), place, 0.05)) {
          return place;
        }
      }
    }

    private Move judge(int move, Bench envelope) {
      HiddenTruth truth = bench.room.truth();
      List<Point> at = placesAfterMove.get(move);
      ToDoubleFunction<Levels> utility =
          levels -> at.stream().mapToDouble(place -> truth.powerMw(levels, place)).sum();
      double certified = best(utility, levels -> Exposure.certify(envelope, levels).safe());
      List<Point> hot = new ArrayList<>();
      double safe =
          best(
              utility,
              levels -> {
                if (hot.stream()
                    .anyMatch(point -> truth.emr(levels, point) > stated.limit().emr())) {
                  return false;
                }
                hot.addAll(truth.peakPoints(levels));
                return hot.stream()
                    .allMatch(point -> truth.emr(levels, point) <= stated.limit().emr());
              });
      Levels before = levelsBeforeMove.get(move);
      double reached = utility.applyAsDouble(levelsBeforeMove.get(move + 1));
      return new Move(
          truth.powerMw(before, at.get(move))
                  / truth.powerMw(before, stated.nodes().get(move).position())
              - 1,
          reached / certified,
          reached / safe,
          utility.applyAsDouble(before) / certified);
    }

    /** Tries every on/off plan, the most useful first, so it owes nothing to the planner. */
    private double best(ToDoubleFunction<Levels> utility, Predicate<Levels> allowed) {
      int count = stated.chargers().size();
      List<Levels> plans =
          IntStream.range(0, 1 << count)
              .mapToObj(
                  bits ->
                      Levels.of(
                          IntStream.range(0, count).mapToDouble(c -> (bits >> c) & 1).toArray()))
              .sorted(Comparator.comparingDouble(utility).reversed())
              .toList();
      return utility.applyAsDouble(plans.stream().filter(allowed).findFirst().orElseThrow());
    }
  }
}
