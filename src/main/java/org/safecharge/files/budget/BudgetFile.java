package org.safecharge.files.budget;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.bench.BenchTemplate;
import org.safecharge.plan.budget.BudgetProblem;
import org.safecharge.plan.budget.GridRefinement;
import org.safecharge.plan.budget.Reconfiguration;

/**
 * The file of the {@code allocate} command.
 *
 * @param problem has no sites where a grid gives them
 * @param template there is one if the problem has a limit
 */
public record BudgetFile(
    BudgetProblem problem,
    @Nullable Reconfiguration reconfiguration,
    @Nullable GridRefinement grid,
    @Nullable BenchTemplate template) {

  /**
   * Anything wrong is a {@link BadInputException} with file, line and cause.
   *
   * @param limitEmr in place of the file's limit
   */
  public static BudgetFile read(Path path, @Nullable Double limitEmr) {
    return new BudgetReader(path, limitEmr).read();
  }
}
