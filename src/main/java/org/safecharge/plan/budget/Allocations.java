package org.safecharge.plan.budget;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Progress;
import org.safecharge.plan.budget.internal.AllocationCertifier;
import org.safecharge.plan.budget.internal.ExactAllocator;
import org.safecharge.plan.budget.internal.GreedyAllocators;
import org.safecharge.plan.budget.internal.IterativeAdjustment;
import org.safecharge.plan.budget.internal.RandomAllocator;
import org.safecharge.plan.budget.internal.ReceivedPower;

/** The algorithms that divide a power budget. With a limit, every answer is certified here. */
public final class Allocations {
  /** For {@link #allocate} and {@link #refine}, the default first. */
  public static final List<String> ALGORITHMS =
      List.of(Planners.DEFAULT, "tca", "fla", "random", "ga", "aa");

  /** For {@link #reconfigure}, the default first. */
  public static final List<String> RECONFIGURING_ALGORITHMS = List.of(Planners.DEFAULT, "iaa");

  private Allocations() {}

  /**
   * The default is exact, and gives its best so far if it is stopped.
   *
   * @throws BadInputException for an unknown algorithm, or a problem too large for it
   */
  public static Allocation allocate(
      BudgetProblem problem, String algorithm, long seed, Progress progress) {
    String name = requireKnown(algorithm, ALGORITHMS, "a budget");
    if (name.equals(Planners.DEFAULT)) {
      ExactAllocator.requireSmall(problem, "tca");
    }
    ReceivedPower reception = new ReceivedPower(problem);
    GreedyAllocators greedy = new GreedyAllocators(reception, progress);
    return switch (name) {
      case "tca" -> AllocationCertifier.finish(reception, greedy.twoChoice(), progress);
      case "fla" -> AllocationCertifier.finish(reception, greedy.fixedLevel(), progress);
      case "ga" -> AllocationCertifier.finish(reception, greedy.uniformLevel(), progress);
      case "aa" -> AllocationCertifier.finish(reception, greedy.givenLevels(), progress);
      case "random" ->
          AllocationCertifier.finish(reception, RandomAllocator.draw(problem, seed), progress);
      default -> new ExactAllocator(reception, progress).solve(greedy.twoChoice());
    };
  }

  /**
   * New levels for the problem's nodes after the change, if it is large enough to call for any.
   *
   * @throws BadInputException as {@link #allocate} does, or for present levels that do not fit
   */
  public static Reconfiguration.Outcome reconfigure(
      BudgetProblem earlier,
      Reconfiguration change,
      String algorithm,
      long seed,
      Progress progress) {
    boolean exact =
        requireKnown(algorithm, RECONFIGURING_ALGORITHMS, "a reconfiguration")
            .equals(Planners.DEFAULT);
    if (exact) {
      ExactAllocator.requireSmall(earlier, "iaa");
    }
    long moved =
        change.join().size()
            + earlier.nodes().stream().filter(node -> change.leave().contains(node.id())).count();
    double turnover = (double) moved / Math.max(1, earlier.nodes().size());
    boolean triggered = turnover >= change.trigger() - 1e-12;
    List<Integer> present = presentLevels(earlier, change, progress);
    int[] before = present.stream().mapToInt(Integer::intValue).toArray();
    ReceivedPower reception = new ReceivedPower(earlier.withNodes(change.applyTo(earlier.nodes())));
    int maxSteps = earlier.levels().levelsIn(change.maxCost());

    int[] adjusted =
        triggered
            ? IterativeAdjustment.adjust(reception, before, maxSteps, seed, progress)
            : before;
    Allocation allocation =
        triggered && exact
            ? new ExactAllocator(reception, progress).within(before, maxSteps).solve(adjusted)
            : AllocationCertifier.finish(reception, adjusted, progress);
    int steps =
        IntStream.range(0, before.length)
            .map(site -> Math.abs(before[site] - allocation.levels().get(site)))
            .sum();
    return new Reconfiguration.Outcome(
        allocation, present, turnover, triggered, steps * earlier.levels().step());
  }

  /** Allocates on finer and finer grids, whose sites take the place of the problem's. */
  public static GridRefinement.Outcome refine(
      BudgetProblem problem, GridRefinement grid, String algorithm, long seed, Progress progress) {
    int level = problem.levels().maxLevel();
    if (algorithm.equalsIgnoreCase(Planners.DEFAULT)) {
      ExactAllocator.requireSmall(problem.withSites(grid.sites(grid.finest(), level)), "tca");
    }
    Allocation best = allocate(problem.withSites(grid.sites(1, level)), algorithm, seed, progress);
    int bestSize = 1;
    List<Double> objectives = new ArrayList<>(List.of(best.objective()));
    boolean settled = false;
    for (int size = 2; size <= grid.finest() && !settled && !progress.shouldStop(); size++) {
      progress.report(
          "grid of " + size + " by " + size + ", best quality " + Numbers.brief(best.objective()));
      Allocation next =
          allocate(problem.withSites(grid.sites(size, level)), algorithm, seed, progress);
      objectives.add(next.objective());
      // Two coarse grids that both reach no node agree, but have settled nothing.
      settled =
          next.objective() > 0 && Math.abs(next.objective() - best.objective()) <= grid.tolerance();
      if (next.objective() > best.objective()) {
        best = next;
        bestSize = size;
      }
    }
    return new GridRefinement.Outcome(
        withoutIdleSites(best, progress), bestSize, List.copyOf(objectives));
  }

  private static Allocation withoutIdleSites(Allocation allocation, Progress progress) {
    int[] used =
        IntStream.range(0, allocation.levels().size())
            .filter(site -> allocation.levels().get(site) > 0)
            .toArray();
    BudgetProblem problem = allocation.problem();
    ReceivedPower reception =
        new ReceivedPower(
            problem.withSites(Arrays.stream(used).mapToObj(problem.sites()::get).toList()));
    Allocation kept =
        AllocationCertifier.finish(
            reception, Arrays.stream(used).map(allocation.levels()::get).toArray(), progress);
    List<String> notes =
        Stream.concat(allocation.notes().stream(), kept.notes().stream()).distinct().toList();
    return new Allocation(
        kept.problem(), kept.levels(), kept.objective(), null, kept.certificate(), notes);
  }

  private static List<Integer> presentLevels(
      BudgetProblem problem, Reconfiguration change, Progress progress) {
    List<Integer> given = change.levels();
    if (given == null) {
      return allocate(problem, "tca", 0, progress).levels();
    }
    PowerLevels levels = problem.levels();
    if (given.size() != problem.sites().size()
        || given.stream().anyMatch(level -> level < 0 || level > levels.maxLevel())
        || given.stream().mapToInt(Integer::intValue).sum() > levels.levelsIn(levels.budget())) {
      throw new BadInputException(
          "the present levels must be one for each site, from 0 to maxLevel, and within the budget");
    }
    return given;
  }

  private static String requireKnown(String algorithm, List<String> names, String job) {
    String name = algorithm.toLowerCase(Locale.ROOT);
    if (!names.contains(name)) {
      throw new BadInputException(
          "there is no algorithm '"
              + algorithm
              + "' for "
              + job
              + "; choose from "
              + String.join(", ", names));
    }
    return name;
  }
}
