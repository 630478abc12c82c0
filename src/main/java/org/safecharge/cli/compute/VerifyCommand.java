package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.CertificateText;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.exposure.internal.Spot;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.model.Point;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.LoneChargers;
import org.safecharge.plan.internal.scp.Mep;
import org.safecharge.plan.internal.scp.Swarm;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "verify",
    description = "Prove the highest EMR outside any keep-out discs, at given levels.")
public final class VerifyCommand implements Callable<Integer> {
  @Mixin private BenchUnderLimit input;
  @Mixin private Output output;

  @Option(
      names = "--levels",
      required = true,
      paramLabel = "0,1,0.5,...",
      description =
          "A level from 0 to 1 for each charger, in the file's order. Or by id, as c1=1,c3=0.5, with the others off.")
  private String levelsText;

  @Option(
      names = "--algorithm",
      paramLabel = "A",
      description =
          "Also estimate the peak by a published method, mep or swarm. The proof alone decides what is safe.")
  private @Nullable String algorithm;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "The error that mep may make (default: ${DEFAULT-VALUE}).")
  private double epsilon = PlanRequest.DEFAULT_EPSILON;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed for swarm (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  private record Estimate(String algorithm, double emr, double x, double y) {}

  @Override
  public Integer call() {
    Bench bench = input.read();
    Levels levels = levels(bench);
    Optional<Estimate> estimate =
        Optional.ofNullable(algorithm).map(name -> estimate(name, bench, levels));
    Certificate certificate = Exposure.certify(bench, levels);
    List<String> notes = LoneChargers.notes(bench, levels);
    Map<String, Object> fields = CertificateText.fields(bench, certificate);
    estimate.ifPresent(found -> fields.put("estimate", found));
    fields.put("notes", notes);
    output.result(
        fields,
        out -> {
          CertificateText.print(out, bench, certificate);
          estimate.ifPresent(found -> print(out, found));
          notes.forEach(out::println);
        });
    return Exit.okIf(certificate.safe());
  }

  private Estimate estimate(String name, Bench bench, Levels levels) {
    String method = name.toLowerCase(Locale.ROOT);
    Spot spot =
        switch (method) {
          case "mep" -> Mep.find(bench, levels, epsilon, Progress.NONE);
          case "swarm" -> Swarm.find(bench, levels, seed);
          default ->
              throw new BadInputException(
                  "--algorithm: there is no '" + name + "'; choose from mep, swarm");
        };
    return new Estimate(method, spot.emr(), spot.x(), spot.y());
  }

  private static void print(PrintWriter out, Estimate estimate) {
    out.printf(
        "Estimate by %s, which proves nothing: %s µW/cm² at %s.%n",
        estimate.algorithm(), Numbers.brief(estimate.emr()), new Point(estimate.x(), estimate.y()));
  }

  private Levels levels(Bench bench) {
    List<String> items = List.of(levelsText.split(",", -1));
    if (levelsText.contains("=")) {
      return levelsById(bench, items);
    }
    if (items.size() != bench.chargers().size()) {
      throw new BadInputException(
          "--levels: "
              + input.fileName()
              + " has "
              + bench.chargers().size()
              + " chargers, so it needs as many levels, not "
              + items.size());
    }
    return Levels.of(
        IntStream.range(0, items.size())
            .mapToDouble(i -> level(bench.chargers().get(i).id(), items.get(i)))
            .toArray());
  }

  private static Levels levelsById(Bench bench, List<String> items) {
    Map<String, Double> byId = new LinkedHashMap<>();
    for (String item : items) {
      int equals = item.lastIndexOf('=');
      if (equals < 0) {
        throw new BadInputException(
            "--levels: '" + item + "' needs an id like the others, as in c1=0.5");
      }
      String id = item.substring(0, equals).strip();
      if (byId.put(id, level(id, item.substring(equals + 1))) != null) {
        throw new BadInputException("--levels: " + id + " is given twice");
      }
    }
    return Levels.byId(bench, byId);
  }

  private static double level(String id, String text) {
    String complaint =
        "--levels: the level of " + id + " must be a number from 0 to 1, but is '" + text + "'";
    try {
      double level = new BigDecimal(text.strip()).doubleValue();
      if (level < 0 || level > 1) {
        throw new BadInputException(complaint);
      }
      return level;
    } catch (NumberFormatException e) {
      throw new BadInputException(complaint, e);
    }
  }
}
