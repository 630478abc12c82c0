package org.safecharge.benchmark.solver;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.safecharge.benchmark.harness.ChildJvm;
import org.safecharge.benchmark.harness.TimedProcess;
import org.safecharge.model.Bench;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;

/** Times the default planner over the same span as {@code solveSeconds}: bench to certificate. */
final class OwnSolver {
  private static final int MIN_RUNS = 5;

  private OwnSolver() {}

  /**
   * Solves for a while to let the compiler settle, then for as long again, and gives the median.
   */
  static SolverResult warm(Bench bench, Problem problem, boolean quick) {
    repeat(bench, problem, quick);
    return repeat(bench, problem, quick);
  }

  static SolverResult once(Bench bench, Problem problem) {
    long startNanos = System.nanoTime();
    Plan plan = Planners.solve(PlanRequest.of(bench, problem), Planners.DEFAULT);
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    return new SolverResult(seconds, plan.objective(), plan.certificate().safe());
  }

  /** The {@code solve} command in a new JVM, from start to exit. */
  static SolverResult cold(Path file, Problem problem, List<String> jvmOptions, Path scratch)
      throws IOException, InterruptedException {
    TimedProcess process =
        TimedProcess.run(
            ChildJvm.safecharge(
                jvmOptions, "solve", file.toString(), "--problem", problem.toString(), "--json"),
            scratch);
    return new SolverResult(
        process.seconds(), process.number("objective"), process.json().path("safe").asBoolean());
  }

  private static SolverResult repeat(Bench bench, Problem problem, boolean quick) {
    List<SolverResult> answers = new ArrayList<>();
    long endNanos = System.nanoTime() + Duration.ofMillis(500).toNanos();
    do {
      answers.add(once(bench, problem));
    } while (!quick && (answers.size() < MIN_RUNS || System.nanoTime() - endNanos < 0));
    return SolverResult.summary(answers);
  }

  /** The {@code solve} command for on/off in a new JVM, with its own {@code solveSeconds}. */
  static SolverResult coldWithin(Path file, int seconds, Path scratch)
      throws IOException, InterruptedException {
    TimedProcess process =
        TimedProcess.run(
            ChildJvm.safecharge(
                List.of(),
                "solve",
                file.toString(),
                "--problem",
                "onoff",
                "--time-limit",
                seconds + "s",
                "--json"),
            scratch);
    return new SolverResult(
        process.number("solveSeconds"),
        process.number("objective"),
        process.json().path("safe").asBoolean());
  }
}
