package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.CertificateText;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.files.bench.PlacementFile;
import org.safecharge.model.Charger;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Progress;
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
        "Find where chargers should stand and face, with EMR under the limit outside any keep-out discs.",
    footer = "%nAlgorithms besides the default: pesa, random, triangular.")
public final class PlaceCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "The placement file, YAML or JSON.")
  private Path file;

  @Mixin private SearchOptions search;
  @Mixin private Output output;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "The error that PESA may make (default: 0.8).")
  private @Nullable Double epsilon;

  @Option(
      names = "--effort",
      paramLabel = "TIMES",
      description = "Search this many times as long as usual.")
  private double effort = 1;

  @Override
  public Integer call() {
    PlacementFile input = PlacementFile.read(file);
    SearchOptions.Timed<Placement> solved =
        search.run(input.template(), output, progress -> place(input, progress));
    Placement placement = solved.result();
    List<Charger> chargers = placement.bench().chargers();

    Map<String, Object> fields = CertificateText.fields(placement.bench(), placement.certificate());
    fields.put("algorithm", search.algorithm);
    fields.put("chargers", chargers.stream().map(ChargerPoseJson::of).toList());
    fields.put("objective", placement.objective());
    fields.put("notes", placement.notes());
    fields.put("solveSeconds", solved.seconds());
    Optional<String> written = search.writeBench(input.template(), chargers, fields);
    output.result(fields, out -> print(out, placement, written));
    return Exit.okIf(!chargers.isEmpty() && placement.certificate().safe());
  }

  private Placement place(PlacementFile input, Progress progress) {
    return Placements.place(
        input.problem(),
        search.algorithm,
        new PlacementOptions(epsilon, search.seed, effort, progress));
  }

  private static void print(PrintWriter out, Placement placement, Optional<String> written) {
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
      written.ifPresent(out::println);
    }
    placement.notes().forEach(out::println);
  }
}
