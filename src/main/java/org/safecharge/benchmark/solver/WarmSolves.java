package org.safecharge.benchmark.solver;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.safecharge.benchmark.harness.Benchmark;
import org.safecharge.benchmark.harness.BenchmarkOptions;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.files.bench.BenchFile;

/**
 * Times every solve row of the peer's cases in a warm JVM, beside the peer's own {@code
 * solveSeconds}.
 */
public final class WarmSolves implements Benchmark {
  private static final String WORK = "All solve rows, warm, geometric mean";
  private static final String TARGET = "at least 5× as fast";
  private static final int PEER_RUNS = 3;

  @Override
  public String name() {
    return "warm";
  }

  @Override
  public List<BenchmarkResult> run(BenchmarkOptions conditions)
      throws IOException, InterruptedException {
    Peer peer = Peer.of(conditions).orElse(null);
    if (peer == null) {
      return List.of(BenchmarkResult.skipped(WORK, TARGET, BundledPeer.MISSING));
    }
    List<BenchmarkResult> figures = new ArrayList<>();
    List<SpeedComparison> races = new ArrayList<>();
    for (Peer.Row row : peer.rows()) {
      conditions.progress().accept(row.toString());
      SpeedComparison race = race(peer, row, conditions.quick());
      races.add(race);
      figures.add(race.figure(row + ", warm", "not slower", 1));
    }
    figures.add(mean(races));
    return figures;
  }

  private static SpeedComparison race(Peer peer, Peer.Row row, boolean quick)
      throws IOException, InterruptedException {
    Path file = peer.file(row);
    SolverResult ours = OwnSolver.warm(BenchFile.read(file).bench(), row.problem(), quick);
    List<SolverResult> theirs = new ArrayList<>();
    for (int run = 0; run < (quick ? 1 : PEER_RUNS); run++) {
      theirs.add(peer.solve(file, row.problem()).solve());
    }
    return new SpeedComparison(ours, SolverResult.summary(theirs));
  }

  static BenchmarkResult mean(List<SpeedComparison> races) {
    double ours = geometricMean(races.stream().map(SpeedComparison::ours));
    double theirs = geometricMean(races.stream().map(SpeedComparison::peer));
    long wrong = races.stream().filter(race -> !race.isCorrect()).count();
    return BenchmarkResult.of(WORK, 1000 * ours, "ms")
        .withPeer(1000 * theirs)
        .withTarget(TARGET, wrong == 0 && theirs >= 5 * ours)
        .withNote(
            String.format(
                Locale.ROOT,
                "%.1f× as fast; %d of %d answers right",
                theirs / ours,
                races.size() - wrong,
                races.size()));
  }

  private static double geometricMean(Stream<SolverResult> answers) {
    return Math.exp(
        answers.mapToDouble(answer -> Math.log(answer.seconds())).average().orElseThrow());
  }
}
