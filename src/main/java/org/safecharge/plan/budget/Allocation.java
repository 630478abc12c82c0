package org.safecharge.plan.budget;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.safecharge.exposure.Certificate;

/**
 * An answer to a budget problem: an integer level for each site, within the budget.
 *
 * @param problem the problem that was solved: after a change of nodes, or with a grid's sites
 * @param levels one for each site, in order
 * @param objective the charging quality
 * @param bound a quality that no allocation can beat, where the algorithm proves one
 * @param certificate a safe one, if the problem has a limit
 * @param notes what a user should know of this answer, in whole sentences
 */
public record Allocation(
    BudgetProblem problem,
    List<Integer> levels,
    double objective,
    @Nullable Double bound,
    @Nullable Certificate certificate,
    List<String> notes) {
  public Allocation {
    levels = List.copyOf(levels);
    notes = List.copyOf(notes);
  }

  public double powerUsed() {
    return problem.levels().step() * levels.stream().mapToInt(Integer::intValue).sum();
  }

  public Map<String, Integer> levelsById() {
    return problem.byId(levels);
  }
}
