package org.safecharge.cli.compute;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.Output;
import org.safecharge.files.bench.BenchTemplate;
import org.safecharge.model.Charger;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Progress;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The options that {@code place} and {@code allocate} share, and the work that follows from them.
 */
final class SearchOptions {
  @Mixin private TimeLimit timeLimit;

  @Option(
      names = "--algorithm",
      paramLabel = "A",
      description = "One of those listed below, in place of the default and best one.")
  String algorithm = Planners.DEFAULT;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the algorithms that draw at random (default: ${DEFAULT-VALUE}).")
  long seed = 1;

  @Option(
      names = "--out",
      paramLabel = "BENCH",
      description = "Write the result as a bench file, which needs a limit.")
  @Nullable Path benchFile;

  record Timed<T>(T result, double seconds) {}

  /** Refuses a bad {@code --out} before the search, and then runs it under the time limit. */
  <T> Timed<T> run(@Nullable BenchTemplate template, Output output, Function<Progress, T> search) {
    if (benchFile != null && template != null) {
      template.requireWritable(benchFile);
    }
    Progress progress = timeLimit.start(output.progress());
    long startNanos = System.nanoTime();
    return new Timed<>(search.apply(progress), (System.nanoTime() - startNanos) / 1e9);
  }

  /**
   * Writes the bench if {@code --out} asks for one, and adds its path to the JSON fields.
   *
   * @return the line that tells the user where it is
   */
  Optional<String> writeBench(
      @Nullable BenchTemplate template, List<Charger> chargers, Map<String, Object> fields) {
    if (benchFile == null || template == null || chargers.isEmpty()) {
      return Optional.empty();
    }
    template.write(chargers, benchFile);
    fields.put("bench", benchFile.toString());
    return Optional.of("The bench is in " + benchFile + ".");
  }
}
