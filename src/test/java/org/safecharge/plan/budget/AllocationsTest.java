package org.safecharge.plan.budget;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.exposure.Exposure;
import org.safecharge.files.budget.BudgetFile;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Limit;
import org.safecharge.model.Point;
import org.safecharge.plan.Progress;

class AllocationsTest {
  private static final Area FIELD = new Area(0, 150, 0, 150);
  private static final int TOP = 3;

  private static BudgetProblem caseNamed(String file) {
    return BudgetFile.read(Path.of("src/test/resources/cases", file), null).problem();
  }

  private static Allocation allocate(BudgetProblem problem, String algorithm) {
    return Allocations.allocate(problem, algorithm, 1, Progress.NONE);
  }

  /** Four sites; odd seeds have mobile nodes. */
  private static BudgetProblem seeded(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Supplier<Point> anywhere = () -> new Point(random.nextDouble(150), random.nextDouble(150));
    PowerLevels levels = new PowerLevels(50, TOP, 50 * random.nextInt(2, 11), 0.01);
    List<Charger> sites =
        IntStream.range(0, 4)
            .mapToObj(i -> new Charger("c" + i, anywhere.get(), 0, levels.disc(0.64, 30)))
            .toList();
    List<Receiver> nodes =
        IntStream.range(0, 15)
            .mapToObj(
                i ->
                    new Receiver(
                        "n" + i,
                        random.nextDouble(0.02, 0.03),
                        Trajectories.randomWaypoint(
                            anywhere.get(), FIELD, 1 + seed % 2 * 2, random)))
            .toList();
    return BudgetProblem.of(levels, sites, nodes);
  }

  /** The paper's Eqs. 3, 6 and 13, written out. */
  private static double quality(BudgetProblem problem, List<Integer> levels) {
    double quality = 0;
    for (Receiver node : problem.nodes()) {
      double time = node.stays().stream().mapToDouble(Stay::duration).sum();
      for (Stay stay : node.stays()) {
        double total = 0;
        for (int site = 0; site < levels.size(); site++) {
          double distance =
              problem.sites().get(site).charger().position().distanceTo(stay.position());
          double power = 0.64 * 50 * levels.get(site) / Math.pow(distance + 30, 2);
          total += power >= 0.01 ? power : 0;
        }
        quality += stay.duration() / time * Math.min(total, node.demandMw());
      }
    }
    return quality;
  }

  private static double bruteForce(BudgetProblem problem, Predicate<List<Integer>> allowed) {
    return IntStream.range(0, 256)
        .mapToObj(code -> List.of(code & 3, code >> 2 & 3, code >> 4 & 3, code >> 6))
        .filter(
            levels ->
                50 * levels.stream().mapToInt(level -> level).sum() <= problem.levels().budget())
        .sorted(Comparator.comparingDouble(levels -> -quality(problem, levels)))
        .filter(allowed)
        .findFirst()
        .map(levels -> quality(problem, levels))
        .orElseThrow();
  }

  @Test
  void theWorkedExampleComesOut() {
    Allocation tca = allocate(caseNamed("budget-example.yaml"), "tca");

    assertThat(tca.levels()).containsExactly(4, 4, 0);
    assertThat(tca.objective()).isCloseTo(0.090122, withinPercentage(0.001));
    assertThat(allocate(caseNamed("budget-example.yaml"), "default").levels())
        .containsExactly(4, 3, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "budget-8.json, 0.727723382458271",
    "budget-20.json, 1.5746902446821762",
    "budget-example.yaml, 0.09544368858654573"
  })
  void theDefaultFindsTheKnownOptimum(String file, double optimum) {
    assertThat(allocate(caseNamed(file), "default").objective())
        .isCloseTo(optimum, withinPercentage(1e-7));
  }

  @Test
  void theDefaultMatchesBruteForceAndTheOthersKeepTheirFactors() {
    double greedyFactor = 1 - 1 / Math.E;
    for (int seed = 0; seed < 40; seed++) {
      BudgetProblem problem = seeded(seed);
      double optimum = bruteForce(problem, levels -> true);
      for (String algorithm : Allocations.ALGORITHMS) {
        Allocation allocation = allocate(problem, algorithm);
        assertThat(allocation.powerUsed()).isLessThanOrEqualTo(problem.levels().budget());
        assertThat(allocation.objective())
            .isCloseTo(quality(problem, allocation.levels()), withinPercentage(1e-9));
      }
      assertThat(allocate(problem, "default").objective())
          .isCloseTo(optimum, withinPercentage(1e-4));
      assertThat(allocate(problem, "tca").objective())
          .isGreaterThanOrEqualTo(greedyFactor / (2 * TOP) * optimum);
      assertThat(allocate(problem, "ga").objective())
          .isGreaterThanOrEqualTo(
              greedyFactor
                  * bruteForce(
                      problem, levels -> levels.stream().allMatch(level -> level % TOP == 0)));
      BudgetProblem fixed =
          problem.withSites(
              IntStream.range(0, 4)
                  .mapToObj(i -> new Site(problem.sites().get(i).charger(), 1 + i % TOP))
                  .toList());
      Predicate<List<Integer>> keepsLevels =
          levels ->
              IntStream.range(0, 4)
                  .allMatch(i -> levels.get(i) == 0 || levels.get(i) == 1 + i % TOP);
      assertThat(allocate(fixed, "aa").levels())
          .matches(levels -> keepsLevels.test(List.copyOf(levels)));
      assertThat(allocate(fixed, "aa").objective())
          .isGreaterThanOrEqualTo(greedyFactor / 2 * bruteForce(fixed, keepsLevels));
    }
  }

  @Test
  void underALimitEveryAnswerIsSafeAndTheDefaultIsTheBestSafeOne() {
    int bitten = 0;
    for (int seed = 0; seed < 12; seed++) {
      BudgetProblem problem = seeded(seed).withLimit(Limit.of(0.075 + 0.005 * seed));
      Bench bench = problem.bench().orElseThrow();
      Predicate<List<Integer>> safe =
          levels ->
              Exposure.certify(
                      bench,
                      Levels.of(
                          levels.stream().mapToDouble(level -> (double) level / TOP).toArray()))
                  .safe();
      for (String algorithm : Allocations.ALGORITHMS) {
        assertThat(safe.test(allocate(problem, algorithm).levels())).isTrue();
      }
      double optimum = bruteForce(problem, safe);
      assertThat(allocate(problem, "default").objective())
          .isCloseTo(optimum, withinPercentage(1e-4));
      bitten += optimum < bruteForce(problem, levels -> true) ? 1 : 0;
    }
    assertThat(bitten).isGreaterThan(3);
  }

  @Test
  void reconfigurationKeepsItsCostAndWaitsForItsTrigger() {
    for (int seed = 0; seed < 20; seed++) {
      BudgetProblem problem = seeded(seed);
      List<Receiver> join = seeded(seed + 100).nodes().subList(0, 3);
      int steps = seed % 5;
      Reconfiguration change =
          new Reconfiguration(Set.of("n0", "n1", "n2"), join, null, 50 * steps, 0.4);
      Reconfiguration.Outcome exact =
          Allocations.reconfigure(problem, change, "default", 1, Progress.NONE);
      Reconfiguration.Outcome iaa =
          Allocations.reconfigure(problem, change, "iaa", 1, Progress.NONE);

      List<Integer> before = allocate(problem, "tca").levels();
      double optimum =
          bruteForce(
              exact.allocation().problem(),
              levels ->
                  IntStream.range(0, 4).map(i -> Math.abs(levels.get(i) - before.get(i))).sum()
                      <= steps);
      assertThat(exact.allocation().objective()).isCloseTo(optimum, withinPercentage(1e-4));
      assertThat(List.of(exact, iaa))
          .allMatch(outcome -> outcome.triggered() && outcome.cost() <= 50 * steps);
      assertThat(iaa.allocation().powerUsed()).isLessThanOrEqualTo(problem.levels().budget());
      assertThat(iaa.allocation().objective())
          .isGreaterThanOrEqualTo(
              (1 - 1 / Math.E) * 50 * steps / (4 * problem.levels().budget() * TOP) * optimum);

      Reconfiguration slight = new Reconfiguration(change.leave(), join, null, 500, 0.41);
      assertThat(
              Allocations.reconfigure(problem, slight, "iaa", 1, Progress.NONE)
                  .allocation()
                  .levels())
          .isEqualTo(before);
    }
  }

  @Test
  void refinementKeepsTheBestGridAndEndsOnceItSettles() {
    BudgetProblem problem = seeded(2);
    ChargerModel model = problem.levels().disc(0.64, 30);

    GridRefinement.Outcome full =
        Allocations.refine(
            problem, new GridRefinement(FIELD, model, -1, 8), "tca", 1, Progress.NONE);
    GridRefinement.Outcome early =
        Allocations.refine(
            problem, new GridRefinement(FIELD, model, 0.02, 8), "tca", 1, Progress.NONE);

    assertThat(full.objectives()).hasSize(8).startsWith(early.objectives().toArray(Double[]::new));
    assertThat(early.objectives()).hasSizeBetween(2, 7);
    assertThat(quality(full.allocation().problem(), full.allocation().levels()))
        .isCloseTo(Collections.max(full.objectives()), withinPercentage(1e-9))
        .isGreaterThan(full.objectives().get(0));
  }

  @Test
  void theExactMethodRefusesTooManySitesAndGivesSomethingWhenStopped() {
    BudgetProblem problem = seeded(0);
    assertThatThrownBy(
            () ->
                allocate(
                    problem.withSites(Collections.nCopies(2000, problem.sites().get(0))),
                    "default"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("use the algorithm tca");

    Allocation stopped = Allocations.allocate(problem, "default", 1, () -> true);
    assertThat(stopped.objective()).isPositive();
    assertThat(stopped.bound()).isNull();
    assertThat(stopped.notes()).anyMatch(note -> note.contains("stopped early"));
  }

  @Test
  void everyAlgorithmSaysWhenNoNodeIsInRange() {
    BudgetProblem near = seeded(2);
    BudgetProblem far =
        near.withNodes(List.of(new Receiver("far", 0.02, List.of(new Stay(new Point(1e5, 0), 1)))));

    for (String algorithm : Allocations.ALGORITHMS) {
      assertThat(allocate(far, algorithm).notes())
          .anyMatch(note -> note.startsWith("No node is in range"));
      assertThat(allocate(near, algorithm).notes()).noneMatch(note -> note.startsWith("No node"));
    }
  }
}
