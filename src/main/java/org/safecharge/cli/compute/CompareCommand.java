package org.safecharge.cli.compute;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.experiment.history.SampledUtility;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.bench.PlacementFile;
import org.safecharge.files.budget.BudgetFile;
import org.safecharge.files.document.ProblemKind;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.plan.Gains;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;
import org.safecharge.plan.Progress;
import org.safecharge.plan.budget.GridRefinement;
import org.safecharge.plan.budget.Reconfiguration;
import org.safecharge.plan.placement.PlacementOptions;
import org.safecharge.plan.placement.PlacementProblem;
import org.safecharge.study.ComparedProblem;
import org.safecharge.study.Comparison;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description =
        "Run every algorithm for a problem, and show them side by side. A time limit holds for each.")
public final class CompareCommand implements Callable<Integer> {
  @Mixin private BenchUnderLimit input;
  @Mixin private TimeLimit timeLimit;
  @Mixin private Output output;

  @Option(
      names = "--problem",
      paramLabel = "PROBLEM",
      description =
          "For a bench, one of: ${COMPLETION-CANDIDATES} (default: all three). A placement or budget file may stand for BENCH, and states its own.")
  private @Nullable Problem problem;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description =
          "The error that an approximation algorithm may make (default: 0.2, or 0.8 for PESA).")
  private @Nullable Double epsilon;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds placements and allocations (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Override
  public Integer call() {
    List<Comparison> comparisons =
        contests().stream()
            .map(contest -> Comparison.run(contest, () -> timeLimit.start(output.progress())))
            .toList();
    output.result(
        Map.of("problems", comparisons.stream().map(ComparisonText::fields).toList()),
        out -> ComparisonText.print(out, comparisons));
    return Exit.okIf(
        comparisons.stream()
            .allMatch(
                comparison ->
                    comparison.rows().stream()
                        .anyMatch(row -> row.status() == Comparison.Status.DONE)));
  }

  private List<ComparedProblem> contests() {
    Path file = Path.of(input.fileName());
    ProblemKind kind = ProblemKind.of(file);
    if (kind != ProblemKind.BENCH && problem != null) {
      throw new BadInputException(
          "--problem is for a bench, but "
              + file
              + " is a "
              + kind.name().toLowerCase(Locale.ROOT)
              + " file");
    }
    return switch (kind) {
      case BENCH -> levels(input.setup());
      case PLACEMENT -> List.of(placement(PlacementFile.read(file).problem()));
      case BUDGET -> List.of(budget(BudgetFile.read(file, input.limitEmr())));
    };
  }

  private List<ComparedProblem> levels(BenchSetup setup) {
    Bench bench = input.underLimit(setup.bench());
    Gains gains =
        SampledUtility.unsampled(setup.calibration().isPresent() ? setup.bestFit() : bench, bench);
    return (problem == null ? Arrays.stream(Problem.values()) : Stream.of(problem))
        .map(each -> PlanRequest.of(bench, each).withGains(gains))
        .map(
            request -> ComparedProblem.of(epsilon == null ? request : request.withEpsilon(epsilon)))
        .toList();
  }

  private ComparedProblem placement(PlacementProblem stated) {
    return ComparedProblem.of(
        new PlacementProblem(
            input.underLimit(stated.bench()),
            stated.model(),
            stated.count(),
            stated.area(),
            stated.exclude(),
            stated.minSpacingM()),
        new PlacementOptions(epsilon, seed, 1, Progress.NONE));
  }

  private ComparedProblem budget(BudgetFile stated) {
    if (epsilon != null) {
      throw new BadInputException("--epsilon: no algorithm for a budget has one");
    }
    Reconfiguration change = stated.reconfiguration();
    GridRefinement grid = stated.grid();
    if (change != null) {
      return ComparedProblem.of(stated.problem(), change, seed);
    }
    return grid == null
        ? ComparedProblem.of(stated.problem(), seed)
        : ComparedProblem.of(stated.problem(), grid, seed);
  }
}
