package org.safecharge.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.safecharge.benchmark.harness.Benchmark;
import org.safecharge.benchmark.harness.BenchmarkOptions;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.benchmark.live.Endurance;
import org.safecharge.benchmark.live.IntakeRate;
import org.safecharge.benchmark.live.OnEachBroker;
import org.safecharge.benchmark.live.TripLatency;
import org.safecharge.benchmark.live.TripUnderLoad;
import org.safecharge.benchmark.solver.ColdSolve;
import org.safecharge.benchmark.solver.CrowdedOnOff;
import org.safecharge.benchmark.solver.Scaling;
import org.safecharge.benchmark.solver.SurveyReplanning;
import org.safecharge.benchmark.solver.WarmSolves;
import org.safecharge.model.BadInputException;

/** The benchmarks of one run. */
public final class Suite {
  private final List<Benchmark> benchmarks;

  Suite(List<Benchmark> benchmarks) {
    this.benchmarks = benchmarks;
  }

  public static Suite all() {
    return new Suite(
        List.of(
            new ColdSolve(),
            new WarmSolves(),
            new Scaling(),
            new CrowdedOnOff(),
            new SurveyReplanning(),
            new OnEachBroker("intake", IntakeRate::measure),
            new OnEachBroker("trip", TripLatency::measure),
            new OnEachBroker("burst", TripUnderLoad::measure),
            new Endurance()));
  }

  public List<String> names() {
    return benchmarks.stream().map(Benchmark::name).toList();
  }

  public Suite only(List<String> wanted) {
    for (String name : wanted) {
      if (!names().contains(name)) {
        throw new BadInputException(
            "there is no benchmark '" + name + "'; choose from " + String.join(", ", names()));
      }
    }
    return new Suite(benchmarks.stream().filter(each -> wanted.contains(each.name())).toList());
  }

  /** The figures by benchmark. If one fails, the others still run. */
  public Map<String, List<BenchmarkResult>> run(
      Optional<Path> peer, Optional<String> broker, boolean quick, Consumer<String> progress)
      throws IOException, InterruptedException {
    Map<String, List<BenchmarkResult>> figures = new LinkedHashMap<>();
    for (Benchmark benchmark : benchmarks) {
      String name = benchmark.name();
      Path scratch = Files.createTempDirectory("safecharge-benchmark");
      try {
        Consumer<String> named = status -> progress.accept(name + ": " + status);
        figures.put(name, benchmark.run(new BenchmarkOptions(peer, broker, quick, scratch, named)));
      } catch (IOException | UncheckedIOException e) {
        figures.put(
            name, List.of(BenchmarkResult.failed(name, "could not measure: " + e.getMessage())));
      } finally {
        delete(scratch);
      }
    }
    return figures;
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
