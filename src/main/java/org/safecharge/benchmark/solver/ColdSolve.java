package org.safecharge.benchmark.solver;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.safecharge.benchmark.harness.Benchmark;
import org.safecharge.benchmark.harness.BenchmarkOptions;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.plan.Problem;

/**
 * Times the largest case from start to exit, alternating with the peer so that both meet the same
 * load.
 */
public final class ColdSolve implements Benchmark {
  private static final String CASE = "scape-4000";
  private static final String WORK = CASE + " adjustable, whole process from cold";
  private static final String TARGET = "at least 2× as fast";
  private static final int RUNS = 5;

  @Override
  public String name() {
    return "cold";
  }

  @Override
  public List<BenchmarkResult> run(BenchmarkOptions conditions)
      throws IOException, InterruptedException {
    Peer peer = Peer.of(conditions).orElse(null);
    if (peer == null) {
      return List.of(BenchmarkResult.skipped(WORK, TARGET, BundledPeer.MISSING));
    }
    Path file = peer.file(CASE);
    List<SolverResult> ours = new ArrayList<>();
    List<SolverResult> theirs = new ArrayList<>();
    int runs = conditions.quick() ? 1 : RUNS;
    for (int run = 1; run <= runs; run++) {
      conditions.progress().accept("run " + run + " of " + runs);
      ours.add(OwnSolver.cold(file, Problem.ADJUSTABLE, List.of(), conditions.scratch()));
      theirs.add(peer.solve(file, Problem.ADJUSTABLE).process());
    }
    return List.of(
        new SpeedComparison(SolverResult.summary(ours), SolverResult.summary(theirs))
            .figure(WORK, TARGET, 2));
  }
}
