package org.safecharge.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Node;
import org.safecharge.model.Point;

/** The plan that a stopped on/off search gives. It is stopped by work done, never by a clock. */
class CrowdedOnOffTest {
  private static final ChargerModel DISC = ChargerModel.disc(100, 100, 20);

  @Test
  void aStoppedSearchOfACrowdedFieldBeatsGreedyAndReportsItsGap() {
    PlanRequest request = PlanRequest.of(packed(90, 110), Problem.ONOFF);
    List<String> reports = new CopyOnWriteArrayList<>();
    // Each thread reports once for each part of the field that it anneals.
    int enough = 40 * Runtime.getRuntime().availableProcessors();
    Progress progress =
        new Progress() {
          @Override
          public boolean shouldStop() {
            return reports.size() >= enough;
          }

          @Override
          public void report(String status) {
            reports.add(status);
          }
        };

    Plan plan = Planners.solve(request.withProgress(progress), Planners.DEFAULT);

    assertThat(plan.certificate().safe()).isTrue();
    assertThat(plan.notes()).noneMatch(note -> note.contains("lowered"));
    assertThat(plan.objective())
        .isGreaterThan(1.05 * Planners.solve(request, "greedy").objective());
    assertThat(reports)
        .allMatch(line -> line.matches("objective [.0-9]+, bound [.0-9]+, gap [.0-9]+%"));
  }

  @Test
  void aSearchStoppedAtOnceStillGivesACertifiedPlan() {
    Plan plan =
        Planners.solve(
            PlanRequest.of(packed(90, 110), Problem.ONOFF).withProgress(() -> true),
            Planners.DEFAULT);

    assertThat(plan.certificate().safe()).isTrue();
    assertThat(plan.objective()).isPositive();
    assertThat(plan.notes()).noneMatch(note -> note.contains("lowered"));
  }

  @Test
  void aFinishedPlanIsTheSameEveryTimeThoughThreadsRanBesideIt() {
    PlanRequest request = PlanRequest.of(packed(40, 85), Problem.ONOFF);
    Plan first = Planners.solve(request, Planners.DEFAULT);

    assertThat(first.gap().orElseThrow()).isLessThan(1e-6);
    assertThat(Planners.solve(request, Planners.DEFAULT)).isEqualTo(first);
  }

  private static Bench packed(int count, double sideM) {
    Random random = new Random(1);
    Supplier<Point> anywhere =
        () -> new Point(sideM * random.nextDouble(), sideM * random.nextDouble());
    return Bench.of(
        "packed",
        0.03,
        IntStream.range(0, count)
            .mapToObj(i -> new Charger("c" + i, anywhere.get(), 0, DISC))
            .toList(),
        IntStream.range(0, 4 * count).mapToObj(i -> new Node("n" + i, anywhere.get())).toList());
  }
}
