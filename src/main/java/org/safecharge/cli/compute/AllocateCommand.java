package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.CertificateText;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.exposure.Certificate;
import org.safecharge.files.bench.BenchTemplate;
import org.safecharge.files.budget.BudgetFile;
import org.safecharge.files.document.Quantities;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Charger;
import org.safecharge.model.Limit;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Progress;
import org.safecharge.plan.budget.Allocation;
import org.safecharge.plan.budget.Allocations;
import org.safecharge.plan.budget.BudgetProblem;
import org.safecharge.plan.budget.GridRefinement;
import org.safecharge.plan.budget.Reconfiguration;
import org.safecharge.plan.budget.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "allocate",
    description = "Divide a power budget among sites, for the best charging quality.",
    footer =
        "%nAlgorithms besides the exact default: tca, fla, random, ga, aa, and iaa to reconfigure.")
public final class AllocateCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "The budget file, YAML or JSON.")
  private Path file;

  @Mixin private SearchOptions search;
  @Mixin private Output output;

  @Option(
      names = "--limit",
      paramLabel = "R",
      description = "Keep EMR under this limit, in place of the file's, if any.")
  private @Nullable String limit;

  /** The answer, and what its kind of problem adds to the JSON and to the text. */
  private record Result(Allocation allocation, Map<String, Object> fields, List<String> lines) {}

  @Override
  public Integer call() {
    BudgetFile input = BudgetFile.read(file, limitEmr());
    BenchTemplate template = input.template();
    if (search.benchFile != null && template == null) {
      throw new BadInputException(
          "--out: a bench needs a limit; give one in " + file + " or with --limit");
    }
    SearchOptions.Timed<Result> solved =
        search.run(template, output, progress -> solve(input, progress));
    Result result = solved.result();
    Allocation allocation = result.allocation;
    Map<String, Object> fields = fields(allocation);
    fields.putAll(result.fields);
    fields.put("solveSeconds", solved.seconds());
    List<String> lines = new ArrayList<>(result.lines);
    List<Charger> chargers = allocation.problem().sites().stream().map(Site::charger).toList();
    search.writeBench(template, chargers, fields).ifPresent(lines::add);
    output.result(fields, out -> print(out, allocation, lines));
    return Exit.okIf(search.benchFile == null || !chargers.isEmpty());
  }

  private @Nullable Double limitEmr() {
    try {
      return limit == null ? null : Limit.of(Quantities.limitEmr(limit)).emr();
    } catch (BadInputException | IllegalArgumentException e) {
      throw new BadInputException("--limit: " + e.getMessage(), e);
    }
  }

  private Result solve(BudgetFile input, Progress progress) {
    Reconfiguration change = input.reconfiguration();
    GridRefinement grid = input.grid();
    if (change != null) {
      return result(
          Allocations.reconfigure(input.problem(), change, search.algorithm, search.seed, progress),
          change);
    }
    if (grid != null) {
      GridRefinement.Outcome outcome =
          Allocations.refine(input.problem(), grid, search.algorithm, search.seed, progress);
      return new Result(
          outcome.allocation(),
          Map.of(
              "grid",
              new TreeMap<>(Map.of("size", outcome.size(), "objectives", outcome.objectives()))),
          List.of(
              "The best of "
                  + outcome.objectives().size()
                  + " grids is "
                  + outcome.size()
                  + " by "
                  + outcome.size()
                  + "."));
    }
    return new Result(
        Allocations.allocate(input.problem(), search.algorithm, search.seed, progress),
        Map.of(),
        List.of());
  }

  private static Result result(Reconfiguration.Outcome outcome, Reconfiguration change) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("triggered", outcome.triggered());
    fields.put("turnover", outcome.turnover());
    fields.put("cost", outcome.cost());
    fields.put("before", outcome.allocation().problem().byId(outcome.before()));
    String line =
        "A turnover of "
            + Numbers.percent(outcome.turnover())
            + (outcome.triggered() ? " meets" : " is under")
            + " the trigger. The change costs "
            + Numbers.brief(outcome.cost())
            + " of the "
            + Numbers.brief(change.maxCost())
            + " allowed.";
    return new Result(outcome.allocation(), Map.of("reconfiguration", fields), List.of(line));
  }

  private Map<String, Object> fields(Allocation allocation) {
    Map<String, Object> fields = new LinkedHashMap<>();
    Certificate certificate = allocation.certificate();
    if (certificate != null) {
      fields.putAll(
          CertificateText.fields(allocation.problem().bench().orElseThrow(), certificate));
      fields.put("benchLevels", fields.remove("levels"));
    }
    fields.put("algorithm", search.algorithm);
    fields.put("levels", allocation.levelsById());
    fields.put("objective", allocation.objective());
    if (allocation.bound() != null) {
      fields.put("bound", allocation.bound());
    }
    fields.put("powerUsed", allocation.powerUsed());
    fields.put(
        "sites",
        allocation.problem().sites().stream()
            .map(site -> ChargerPoseJson.of(site.charger()))
            .toList());
    fields.put("notes", allocation.notes());
    return fields;
  }

  private static void print(PrintWriter out, Allocation allocation, List<String> lines) {
    BudgetProblem problem = allocation.problem();
    int width = allocation.levelsById().keySet().stream().mapToInt(String::length).max().orElse(0);
    String row = "%-" + Math.max(width, "Site".length()) + "s  %5s  %s%n";
    out.printf(row, "Site", "Level", "Position");
    for (int site = 0; site < problem.sites().size(); site++) {
      Charger charger = problem.sites().get(site).charger();
      out.printf(row, charger.id(), allocation.levels().get(site), charger.position());
    }
    Double bound = allocation.bound();
    out.printf(
        "%nCharging quality: %s, with %s of a budget of %s.%s%n",
        Numbers.brief(allocation.objective()),
        Numbers.brief(allocation.powerUsed()),
        Numbers.brief(problem.levels().budget()),
        bound == null ? "" : " No allocation beats " + Numbers.brief(bound) + ".");
    Certificate certificate = allocation.certificate();
    if (certificate != null) {
      CertificateText.print(out, problem.bench().orElseThrow(), certificate);
      out.println(
          "On the bench, the levels are "
              + Arrays.stream(certificate.levels().toArray())
                  .mapToObj(Double::toString)
                  .collect(Collectors.joining(",")));
    }
    lines.forEach(out::println);
    allocation.notes().forEach(out::println);
  }
}
