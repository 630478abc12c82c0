package org.safecharge.cli.compute;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.benchmark.Machine;
import org.safecharge.benchmark.Suite;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "benchmark",
    description = {
      "Measure speed and memory on this machine, each figure beside its peer.",
      "Uses no hardware. Exits 1 if a target is missed."
    })
public final class BenchmarkCommand implements Callable<Integer> {
  @Mixin private Output output;

  @Option(
      names = "--peer",
      paramLabel = "FILE",
      description =
          "A Python solver for cold, warm and scaling to compare with (default: the bundled SciPy one).")
  private @Nullable Path peer;

  @Option(
      names = "--broker",
      paramLabel = "tcp://HOST:PORT",
      description =
          "An outside broker with no login, which is flooded: not one that a bench is using (default: a Mosquitto of its own, if installed).")
  private @Nullable String broker;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "Run only these: ${COMPLETION-CANDIDATES}.")
  private List<String> only = new ArrayList<>();

  @Option(names = "--quick", description = "Do less work, for rough figures.")
  private boolean quick;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (peer != null && !Files.isRegularFile(peer)) {
      throw new BadInputException("--peer: there is no file " + peer);
    }
    if (broker != null && !broker.matches("tcp://[A-Za-z0-9.-]+:\\d{1,5}")) {
      throw new BadInputException("--broker: write it as tcp://HOST:PORT, without TLS or a login");
    }
    Suite suite = only.isEmpty() ? Suite.all() : Suite.all().only(only);
    Machine machine = Machine.current();
    Map<String, List<BenchmarkResult>> figures =
        suite.run(
            Optional.ofNullable(peer),
            Optional.ofNullable(broker),
            quick,
            output.progress()::println);
    List<BenchmarkResult> all = figures.values().stream().flatMap(List::stream).toList();

    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("machine", machine);
    fields.put("quick", quick);
    fields.put("benchmarks", figures);
    output.result(fields, out -> print(out, machine, all));
    return Exit.okIf(
        all.stream().noneMatch(figure -> figure.outcome() == BenchmarkResult.Outcome.MISSED));
  }

  private void print(PrintWriter out, Machine machine, List<BenchmarkResult> figures) {
    out.printf(
        Locale.ROOT,
        "%s, %d cores, %d MB, %s, %s. Load before the run: %.1f.%n%s%n",
        machine.processor(),
        machine.cores(),
        machine.memoryMb(),
        machine.system(),
        machine.java(),
        machine.loadAverage(),
        quick ? "A quick run: the figures are rough.\n" : "");
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Work", "Measured", "Peer", "Target", "Result", "Note"));
    figures.forEach(figure -> rows.add(cells(figure)));
    String format =
        IntStream.range(0, rows.get(0).size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(1))
            .mapToObj(width -> "%-" + width + "s")
            .collect(Collectors.joining("  "));
    rows.forEach(row -> out.println(String.format(format, row.toArray()).stripTrailing()));
  }

  private static List<String> cells(BenchmarkResult figure) {
    return List.of(
        figure.work(),
        amount(figure.measured(), figure.unit()),
        amount(figure.peer(), figure.unit()),
        figure.target(),
        figure.outcome() == BenchmarkResult.Outcome.MEASURED ? "" : figure.outcome().toString(),
        figure.note());
  }

  private static String amount(@Nullable Double value, String unit) {
    return value == null ? "" : (Numbers.brief(value) + " " + unit).strip();
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Suite.all().names().iterator();
    }
  }
}
