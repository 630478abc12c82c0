package org.safecharge.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.PlacementFile;
import org.safecharge.model.Charger;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Planners;
import org.safecharge.plan.placement.Placement;
import org.safecharge.plan.placement.PlacementOptions;
import org.safecharge.plan.placement.Placements;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "place",
    description =
        "Find where chargers should stand and face, with EMR under the limit outside any keep-out discs.")
final class PlaceCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "The placement file, YAML or JSON.")
  private Path file;

  @Mixin private TimeLimit timeLimit;
  @Mixin private Output output;

  @Option(
      names = "--algorithm",
      paramLabel = "A",
      description = "pesa, random or triangular, in place of the default and best one.")
  private String algorithm = Planners.DEFAULT;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "The error that PESA may make (default: 0.8).")
  private @Nullable Double epsilon;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the search (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--effort",
      paramLabel = "TIMES",
      description = "Search this many times as long as usual.")
  private double effort = 1;

  @Option(names = "--out", paramLabel = "BENCH", description = "Write the result as a bench file.")
  private @Nullable Path benchFile;

  @Override
  public Integer call() {
    PlacementFile input = PlacementFile.read(file);
    if (benchFile != null) {
      input.template().requireWritable(benchFile);
    }
    PlacementOptions options =
        new PlacementOptions(epsilon, seed, effort, timeLimit.start(output.progress()));
    long startNanos = System.nanoTime();
    Placement placement = Placements.place(input.problem(), algorithm, options);
    List<Charger> chargers = placement.bench().chargers();

    Map<String, Object> fields = CertificateText.fields(placement.bench(), placement.certificate());
    fields.put("algorithm", algorithm);
    fields.put("chargers", chargers.stream().map(Stand::of).toList());
    fields.put("objective", placement.objective());
    fields.put("notes", placement.notes());
    fields.put("solveSeconds", (System.nanoTime() - startNanos) / 1e9);
    if (benchFile != null && !chargers.isEmpty()) {
      input.template().write(chargers, benchFile);
      fields.put("bench", benchFile.toString());
    }
    output.result(fields, out -> print(out, placement));
    return Exit.okIf(!chargers.isEmpty() && placement.certificate().safe());
  }

  private void print(PrintWriter out, Placement placement) {
    if (!placement.bench().chargers().isEmpty()) {
      String row = "%-7s  %9s  %9s  %7s%n";
      out.printf(row, "Charger", "x (m)", "y (m)", "Heading");
      for (Charger charger : placement.bench().chargers()) {
        out.printf(
            row,
            charger.id(),
            charger.position().x(),
            charger.position().y(),
            charger.headingDeg());
      }
      out.printf("%nTotal utility: %s.%n", Numbers.brief(placement.objective()));
      CertificateText.print(out, placement.bench(), placement.certificate());
      if (benchFile != null) {
        out.println("The bench is in " + benchFile + ".");
      }
    }
    placement.notes().forEach(out::println);
  }
}
