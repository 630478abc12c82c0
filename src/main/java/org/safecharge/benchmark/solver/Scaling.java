package org.safecharge.benchmark.solver;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.safecharge.benchmark.harness.Benchmark;
import org.safecharge.benchmark.harness.BenchmarkOptions;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Bench;
import org.safecharge.plan.Problem;

/**
 * Measures how time grows with ten times the field, and whether the larger field fits a small heap.
 */
public final class Scaling implements Benchmark {
  private static final String TARGET = "at most 12× the time";
  private static final double MAX_GROWTH = 12;
  private static final int ROUNDS = 5;

  @Override
  public String name() {
    return "scaling";
  }

  @Override
  public List<BenchmarkResult> run(BenchmarkOptions conditions)
      throws IOException, InterruptedException {
    Peer peer = Peer.of(conditions).orElse(null);
    if (peer == null) {
      return List.of(
          BenchmarkResult.skipped("scape-4000 beside scape-400", TARGET, BundledPeer.MISSING));
    }
    Path small = peer.file("scape-400");
    Path large = peer.file("scape-4000");
    SolverResult smallBound = peer.solve(small, Problem.ADJUSTABLE).solve();
    SolverResult largeBound = peer.solve(large, Problem.ADJUSTABLE).solve();
    Bench smallBench = BenchFile.read(small).bench();
    Bench largeBench = BenchFile.read(large).bench();
    List<SolverResult> warmSmall = new ArrayList<>();
    List<SolverResult> warmLarge = new ArrayList<>();
    List<SolverResult> coldSmall = new ArrayList<>();
    List<SolverResult> coldLarge = new ArrayList<>();
    int rounds = conditions.quick() ? 1 : ROUNDS;
    for (int round = 1; round <= rounds; round++) {
      conditions.progress().accept("run " + round + " of " + rounds);
      warmLarge.add(OwnSolver.warm(largeBench, Problem.ADJUSTABLE, conditions.quick()));
      warmSmall.add(OwnSolver.warm(smallBench, Problem.ADJUSTABLE, conditions.quick()));
      coldLarge.add(inSmallHeap(large, conditions));
      coldSmall.add(inSmallHeap(small, conditions));
    }
    return List.of(
        growth(
            "warm",
            new SpeedComparison(SolverResult.summary(warmSmall), smallBound),
            new SpeedComparison(SolverResult.summary(warmLarge), largeBound)),
        growth(
            "whole process in a 512 MB heap",
            new SpeedComparison(SolverResult.summary(coldSmall), smallBound),
            new SpeedComparison(SolverResult.summary(coldLarge), largeBound)));
  }

  private static SolverResult inSmallHeap(Path file, BenchmarkOptions conditions)
      throws IOException, InterruptedException {
    return OwnSolver.cold(file, Problem.ADJUSTABLE, List.of("-Xmx512m"), conditions.scratch());
  }

  static BenchmarkResult growth(String how, SpeedComparison small, SpeedComparison large) {
    double growth = large.ours().seconds() / small.ours().seconds();
    boolean right = small.isCorrect() && large.isCorrect();
    return BenchmarkResult.of(
            "scape-4000 beside scape-400, " + how, 1000 * large.ours().seconds(), "ms")
        .withPeer(1000 * small.ours().seconds())
        .withTarget(TARGET, right && growth <= MAX_GROWTH)
        .withNote(
            String.format(
                Locale.ROOT,
                "%.1f× the time; %s",
                growth,
                right ? "both right" : "A WRONG ANSWER"));
  }
}
