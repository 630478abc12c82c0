package org.safecharge.study;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.Certificate;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.Progress;
import org.safecharge.plan.budget.Allocation;
import org.safecharge.plan.budget.Allocations;
import org.safecharge.plan.budget.BudgetProblem;
import org.safecharge.plan.budget.GridRefinement;
import org.safecharge.plan.budget.Reconfiguration;
import org.safecharge.plan.placement.Placement;
import org.safecharge.plan.placement.PlacementOptions;
import org.safecharge.plan.placement.PlacementProblem;
import org.safecharge.plan.placement.Placements;

/**
 * One problem, and the algorithms that answer it.
 *
 * @param measure what the objective is
 */
public record ComparedProblem(
    String problem,
    String measure,
    List<String> algorithms,
    BiFunction<String, Progress, Answer> solver) {
  /** What the kinds of answer have in common. A budget without a limit has no certificate. */
  public record Answer(
      double objective,
      @Nullable Double bound,
      @Nullable Certificate certificate,
      Map<String, Long> counts,
      List<String> notes) {}

  public static ComparedProblem of(PlanRequest request) {
    Problem problem = request.problem();
    return new ComparedProblem(
        problem.toString(),
        problem == Problem.FAIR ? "least utility" : "total utility",
        Planners.names(problem),
        (algorithm, progress) -> {
          Plan plan = Planners.solve(request.withProgress(progress), algorithm);
          return new Answer(
              plan.objective(), plan.bound(), plan.certificate(), plan.counts(), plan.notes());
        });
  }

  public static ComparedProblem of(PlacementProblem problem, PlacementOptions options) {
    return new ComparedProblem(
        "place",
        "total utility",
        Placements.ALGORITHMS,
        (algorithm, progress) -> {
          Placement placed = Placements.place(problem, algorithm, options.withProgress(progress));
          return new Answer(
              placed.objective(), null, placed.certificate(), Map.of(), placed.notes());
        });
  }

  public static ComparedProblem of(BudgetProblem problem, long seed) {
    return ofBudget(
        "allocate",
        Allocations.ALGORITHMS,
        (algorithm, progress) -> Allocations.allocate(problem, algorithm, seed, progress));
  }

  public static ComparedProblem of(BudgetProblem problem, Reconfiguration change, long seed) {
    return ofBudget(
        "reconfigure",
        Allocations.RECONFIGURING_ALGORITHMS,
        (algorithm, progress) ->
            Allocations.reconfigure(problem, change, algorithm, seed, progress).allocation());
  }

  public static ComparedProblem of(BudgetProblem problem, GridRefinement grid, long seed) {
    return ofBudget(
        "grid",
        Allocations.ALGORITHMS,
        (algorithm, progress) ->
            Allocations.refine(problem, grid, algorithm, seed, progress).allocation());
  }

  private static ComparedProblem ofBudget(
      String problem, List<String> algorithms, BiFunction<String, Progress, Allocation> allocator) {
    return new ComparedProblem(
        problem,
        "charging quality",
        algorithms,
        allocator.andThen(
            found ->
                new Answer(
                    found.objective(),
                    found.bound(),
                    found.certificate(),
                    Map.of(),
                    found.notes())));
  }
}
