package org.safecharge.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.safecharge.exposure.RandomBenches;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Lobe;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.plan.internal.fair.PrimalDual;

class PublishedAlgorithmsTest {
  static Stream<Arguments> algorithms() {
    return Arrays.stream(Problem.values())
        .flatMap(
            problem ->
                Planners.names(problem).stream().skip(1).map(name -> Arguments.of(problem, name)));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void isSafeByItselfOnTheCases(Problem problem, String name) {
    Bench eight = bench("eight-chargers.yaml");
    List<Bench> benches =
        List.of(
            eight,
            lobed(eight),
            bench("room-12.json").withLimitEmr(400),
            bench("mixed-24.json"),
            bench("hall-60.json"),
            bench("scp-12.json"));
    for (Bench bench : benches) {
      PlanRequest request = PlanRequest.of(bench, problem);
      Plan plan = solveUnaided(request, name);

      assertThat(plan.bound()).isNull();
      assertThat(plan.objective())
          .as(bench.name())
          .isPositive()
          .isLessThanOrEqualTo(Planners.solve(request, Planners.DEFAULT).bound());
    }
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void isSafeByItselfWhereBoundariesCoincide(Problem problem, String name) {
    for (int seed = 0; seed < 60; seed++) {
      solveUnaided(PlanRequest.of(RandomBenches.of(seed, 7), problem).withEpsilon(0.3), name);
    }
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void takesUtilityFromSampledGains(Problem problem, String name) {
    double[] onlyTheThird = {0, 0, 2, 0, 0, 0, 0, 0};
    Gains gains = Gains.of(new double[][] {onlyTheThird, new double[8]});
    Plan plan =
        solveUnaided(PlanRequest.of(bench("eight-chargers.yaml"), problem).withGains(gains), name);

    assertThat(plan.objective()).isPositive().isEqualTo(2 * plan.levels().get(2));
    assertThat(plan.unreachable()).containsExactly("n2");
    assertThat(plan.levels().get(0)).isEqualTo(name.equals("equal") ? plan.levels().get(2) : 0);
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void copesWithNoNodesNoRoomAndATinyLimit(Problem problem, String name) {
    Bench bench = bench("eight-chargers.yaml");
    Bench empty = Bench.of("empty", 125, bench.chargers(), List.of());
    Bench full = bench.withLimit(bench.limit().withAmbient(200));

    assertThat(solveUnaided(PlanRequest.of(empty, problem), name).objective()).isZero();
    assertThat(solveUnaided(PlanRequest.of(full, problem), name).levels().anyOn()).isFalse();
    Plan tiny = solveUnaided(PlanRequest.of(bench.withLimitEmr(1e-9), problem), name);
    assertThat(tiny.objective() > 0).isEqualTo(problem != Problem.ONOFF);
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void givesASafePlanWhereverItIsStopped(Problem problem, String name) {
    for (int asks = 0; asks < 3000; asks = 2 * asks + 1) {
      AtomicInteger left = new AtomicInteger(asks);
      PlanRequest request =
          PlanRequest.of(bench("eight-chargers.yaml"), problem)
              .withProgress(() -> left.decrementAndGet() < 0);
      Plan plan = solveUnaided(request, name);

      if (asks == 0 && !name.equals("equal")) {
        assertThat(plan.notes()).anyMatch(note -> note.contains("stopped"));
      }
    }
  }

  @Property(tries = 200, seed = "1")
  void scpIsNoWorseThanTheOptimumUnderATighterLimit(@ForAll long seed) {
    Bench bench = RandomBenches.of(seed, 9);
    double epsilon = epsilon(seed);
    Bench tighter = bench.withLimitEmr((1 - epsilon) * bench.limit().emr());
    Plan optimum = Planners.solve(PlanRequest.of(tighter, Problem.ONOFF), Planners.DEFAULT);

    assertThat(
            solveUnaided(PlanRequest.of(bench, Problem.ONOFF).withEpsilon(epsilon), "scp")
                .objective())
        .isGreaterThanOrEqualTo(optimum.objective() * (1 - 1e-6));
  }

  @Property(tries = 100, seed = "2")
  void scapeAndAreaDivisionKeepTheirFactor(@ForAll long seed) {
    assertFactorKept(RandomBenches.of(seed, 7), epsilon(seed));
  }

  @Test
  void scapeAndAreaDivisionKeepTheirFactorOnAFieldOfManyGrids() {
    Random random = new Random(5);
    Supplier<Point> place = () -> new Point(random.nextDouble(-30, 30), random.nextDouble(-30, 30));
    ChargerModel model = ChargerModel.disc(100, 5, 1.5);
    Bench bench =
        Bench.of(
            "wide",
            5,
            IntStream.range(0, 600)
                .mapToObj(i -> new Charger("c" + i, place.get(), 0, model))
                .toList(),
            IntStream.range(0, 1500).mapToObj(i -> new Node("n" + i, place.get())).toList());
    assertFactorKept(bench, 0.9);

    Plan plan =
        solveUnaided(
            PlanRequest.of(bench.withLimitEmr(100), Problem.ADJUSTABLE).withEpsilon(0.9), "scape");
    double[] worth = Gains.modelled(bench).totalsByCharger(bench);
    assertThat(
            IntStream.range(0, 600).filter(i -> worth[i] > 0 && plan.levels().get(i) == 0).count())
        .as("turned off by the policy alone, which takes 35 squares in 324 on average")
        .isBetween(1L, 65L);
  }

  @Test
  void primalDualStopsWhereMoreStepsWouldGainNothing() {
    PlanRequest request = PlanRequest.of(bench("eight-chargers.yaml"), Problem.FAIR);
    Plan plan = solveUnaided(request, "primal-dual");
    double atLength =
        request
            .gains()
            .objective(Problem.FAIR, PrimalDual.run(request, 3500, utility -> {}).levels());

    assertThat(plan.counts().get("iterations")).isLessThan(1000);
    assertThat(plan.objective()).isBetween(0.999 * atLength, 1.001 * atLength);
  }

  @Test
  void scapeNeedsNoSinkToFindTheSameUtility() {
    PlanRequest request =
        PlanRequest.of(bench("crowded-100.json"), Problem.ADJUSTABLE).withEpsilon(0.8);
    double withSink = solveUnaided(request, "scape").objective();

    assertThat(solveUnaided(request, "scape-no-sink").objective())
        .isBetween(withSink * (1 - 1e-6), withSink * (1 + 1e-6));
  }

  @Test
  void primalDualConvergesAndEqualLevelsFillTheLimit() {
    PlanRequest request = PlanRequest.of(bench("crowded-100.json"), Problem.FAIR);
    double optimum = Planners.solve(request, Planners.DEFAULT).objective();
    Plan equal = solveUnaided(request, "equal");

    assertThat(solveUnaided(request, "primal-dual").objective()).isGreaterThan(0.9 * optimum);
    assertThat(Arrays.stream(equal.levels().toArray()).distinct()).hasSize(1);
    assertThat(equal.certificate().peak().lower()).isBetween(0.01799, 0.018);
  }

  @Test
  void theBaselinesMakeTheirKnownMistakes() {
    // The middle charger reaches the most nodes and shuts out both its neighbours.
    ChargerModel model = ChargerModel.disc(1e6, 1000, 1);
    Bench bench =
        Bench.of(
            "row",
            1.2,
            IntStream.range(0, 3)
                .mapToObj(i -> new Charger("c" + i, new Point(1.5 * i, 0), 0, model))
                .toList(),
            DoubleStream.of(0, 0.1, 1.4, 1.5, 1.6, 2.9, 3)
                .mapToObj(x -> new Node("n" + x, new Point(x, 0)))
                .toList());
    PlanRequest onOff = PlanRequest.of(bench, Problem.ONOFF);
    PlanRequest adjustable = PlanRequest.of(bench, Problem.ADJUSTABLE);
    Offset<Double> near = Offset.offset(1e-4);

    assertThat(solveUnaided(onOff, "greedy").levels()).isEqualTo(Levels.of(0, 1, 0));
    assertThat(solveUnaided(onOff, "scp").levels()).isEqualTo(Levels.of(1, 0, 1));
    assertThat(solveUnaided(adjustable, "set-cover").levels().toArray())
        .containsExactly(new double[] {0.2, 1, 0.2}, near);
    assertThat(solveUnaided(adjustable, "scape").levels().toArray())
        .containsExactly(new double[] {1, 0.2, 1}, near);
    assertThat(solveUnaided(adjustable, "lightweight").levels().toArray())
        .containsExactly(new double[] {0.05, 0.25, 0.25}, near);
  }

  private static void assertFactorKept(Bench bench, double epsilon) {
    Map.of(Problem.ADJUSTABLE, "scape", Problem.FAIR, "area-division")
        .forEach(
            (problem, name) -> {
              PlanRequest request = PlanRequest.of(bench, problem).withEpsilon(epsilon);
              double optimum = Planners.solve(request, Planners.DEFAULT).objective();
              assertThat(solveUnaided(request, name).objective())
                  .as(name)
                  .isGreaterThanOrEqualTo((1 - epsilon) * optimum);
            });
  }

  /** The plan, which the registry's safety net must have had no part in. */
  private static Plan solveUnaided(PlanRequest request, String name) {
    Plan plan = Planners.solve(request, name);
    assertThat(plan.certificate().safe()).isTrue();
    assertThat(plan.notes())
        .as(name + " on " + request.bench())
        .noneMatch(note -> note.contains("lowered"));
    return plan;
  }

  private static double epsilon(long seed) {
    return 0.1 + 0.2 * Math.floorMod(seed, 4);
  }

  /** Beams of ten steps, as a calibrated envelope has. */
  private static Bench lobed(Bench bench) {
    List<Lobe> shoulders =
        IntStream.range(1, 10).mapToObj(i -> new Lobe(30 + 15 * i, Math.pow(0.75, i))).toList();
    return bench.withChargers(
        bench.chargers().stream()
            .map(c -> c.withModel(c.model().withBeam(30, 0.05, shoulders)))
            .toList());
  }

  private static Bench bench(String file) {
    return BenchFile.read(Path.of("src/test/resources/cases", file)).bench();
  }
}
