package org.safecharge.benchmark.live;

import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.safecharge.benchmark.harness.Benchmark;
import org.safecharge.benchmark.harness.BenchmarkOptions;
import org.safecharge.benchmark.harness.BenchmarkResult;

/** Takes one measurement on the embedded broker, and again on an outside one. */
public record OnEachBroker(String name, Measurement measurement) implements Benchmark {
  static final String NEEDS_LINUX = "the emulated boards need Linux's pseudo-terminals";

  public interface Measurement {
    List<BenchmarkResult> on(LiveBench bench, boolean quick)
        throws IOException, InterruptedException;
  }

  @Override
  public List<BenchmarkResult> run(BenchmarkOptions conditions)
      throws IOException, InterruptedException {
    if (!Platform.isLinux()) {
      return List.of(BenchmarkResult.skipped(name, "", NEEDS_LINUX));
    }
    List<BenchmarkResult> figures = new ArrayList<>(measure(BrokerChoice.embedded(), conditions));
    figures.addAll(measureOutside(conditions));
    return figures;
  }

  private List<BenchmarkResult> measureOutside(BenchmarkOptions conditions)
      throws IOException, InterruptedException {
    if (conditions.broker().isPresent()) {
      return measure(BrokerChoice.at("outside broker", conditions.broker().get()), conditions);
    }
    Optional<Path> program = LocalMosquitto.program();
    if (program.isEmpty()) {
      return List.of(
          BenchmarkResult.skipped(
              name + ", outside broker", "", "install Mosquitto, or give --broker"));
    }
    try (LocalMosquitto mosquitto = new LocalMosquitto(program.get(), conditions.scratch())) {
      return measure(BrokerChoice.at("Mosquitto", mosquitto.url()), conditions);
    }
  }

  private List<BenchmarkResult> measure(BrokerChoice broker, BenchmarkOptions conditions)
      throws InterruptedException {
    conditions.progress().accept(broker.name());
    try (LiveBench bench = new LiveBench(broker, List.of(), conditions.scratch())) {
      return measurement.on(bench, conditions.quick()).stream()
          .map(figure -> labelled(figure, broker))
          .toList();
    } catch (IOException e) {
      return List.of(
          labelled(BenchmarkResult.failed(name, "could not measure: " + e.getMessage()), broker));
    }
  }

  private static BenchmarkResult labelled(BenchmarkResult figure, BrokerChoice broker) {
    return new BenchmarkResult(
        figure.work() + ", " + broker.name(),
        figure.measured(),
        figure.peer(),
        figure.unit(),
        figure.target(),
        figure.outcome(),
        figure.note());
  }
}
