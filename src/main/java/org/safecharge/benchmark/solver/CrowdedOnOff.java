package org.safecharge.benchmark.solver;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.safecharge.benchmark.harness.Benchmark;
import org.safecharge.benchmark.harness.BenchmarkOptions;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Bench;

/** Compares on/off plans under a time limit, on fields too crowded to be solved to the end. */
public final class CrowdedOnOff implements Benchmark {
  private static final List<String> FAMILIES = List.of("packed-100", "packed-300");
  private static final int SEEDS = 5;
  private static final int SHORT_SECONDS = 1;
  private static final int LONG_SECONDS = 10;

  @Override
  public String name() {
    return "onoff";
  }

  /** The peers are always the bundled ones, since an outside peer takes no time limit. */
  @Override
  public List<BenchmarkResult> run(BenchmarkOptions conditions)
      throws IOException, InterruptedException {
    Peer peer = Peer.bundled(conditions.scratch()).orElse(null);
    if (peer == null) {
      return List.of(
          BenchmarkResult.skipped("On/off on crowded fields", "at least 98%", BundledPeer.MISSING));
    }
    List<BenchmarkResult> figures = new ArrayList<>();
    List<OnOffRace> all = new ArrayList<>();
    for (String family : FAMILIES) {
      List<OnOffRace> races = new ArrayList<>();
      for (int seed = 1; seed <= (conditions.quick() ? 1 : SEEDS); seed++) {
        String name = family + " seed " + seed;
        conditions.progress().accept(name);
        Path file = peer.draw(family, seed, conditions.scratch().resolve("field.json"));
        races.add(race(name, file, peer, conditions.scratch()));
      }
      races.forEach(race -> figures.add(race.figure()));
      figures.add(OnOffRace.earlyFigure(family, races));
      all.addAll(races);
    }
    figures.add(OnOffRace.lateFigure(all));
    return figures;
  }

  private static OnOffRace race(String name, Path file, Peer peer, Path scratch)
      throws IOException, InterruptedException {
    SolverResult early = OwnSolver.coldWithin(file, SHORT_SECONDS, scratch);
    SolverResult late = OwnSolver.coldWithin(file, LONG_SECONDS, scratch);
    // Each peer works on one core, so with two cores they can run side by side.
    ExecutorService pool =
        Executors.newFixedThreadPool(Math.min(2, Runtime.getRuntime().availableProcessors()));
    try {
      Future<JsonNode> searching =
          pool.submit(() -> peer.search("local-search", file, LONG_SECONDS));
      JsonNode milp = pool.submit(() -> peer.search("milp", file, LONG_SECONDS)).get();
      JsonNode localSearch = searching.get();
      Bench bench = BenchFile.read(file).bench();
      return new OnOffRace(
          name,
          early,
          late,
          OnOffRace.certified(bench, localSearch),
          OnOffRace.certified(bench, milp));
    } catch (ExecutionException e) {
      throw new IOException("a peer failed on " + name + ": " + e.getMessage(), e);
    } finally {
      pool.shutdownNow();
    }
  }
}
