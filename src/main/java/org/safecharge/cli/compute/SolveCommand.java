package org.safecharge.cli.compute;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.safecharge.cli.terminal.CertificateText;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.experiment.history.SampledUtility;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.model.Bench;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.LevelText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "solve",
    description = {
      "Find the best levels that keep EMR under the limit outside any keep-out discs.",
      "Ctrl-C ends the search and prints the best safe plan so far."
    })
public final class SolveCommand implements Callable<Integer> {
  @Mixin private BenchUnderLimit input;
  @Mixin private TimeLimit timeLimit;
  @Mixin private Output output;

  @Option(
      names = "--problem",
      required = true,
      paramLabel = "PROBLEM",
      description = "One of: ${COMPLETION-CANDIDATES}.")
  private Problem problem;

  @Option(
      names = "--algorithm",
      paramLabel = "A",
      description =
          "A published algorithm, in place of the default and best one. For onoff: scp, greedy."
              + " For adjustable: scape, scape-no-sink, set-cover, lightweight. For fair: primal-dual, area-division, equal.")
  private String algorithm = Planners.DEFAULT;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description =
          "The error that an approximation algorithm may make (default: 0.2, or less where scp needs room).")
  private @Nullable Double epsilon;

  @Override
  public Integer call() {
    BenchSetup setup = input.setup();
    Progress progress = timeLimit.start(output.progress());
    try (StopOnSignal stoppable = new StopOnSignal(progress)) {
      return solve(setup, stoppable);
    }
  }

  private int solve(BenchSetup setup, Progress progress) {
    Bench bench = input.underLimit(setup.bench());
    long startNanos = System.nanoTime();
    PlanRequest request = PlanRequest.of(bench, problem).withProgress(progress);
    if (epsilon != null) {
      request = request.withEpsilon(epsilon);
    }
    if (setup.calibration().isPresent()) {
      request = request.withGains(SampledUtility.unsampled(setup.bestFit(), bench));
    }
    Plan plan = Planners.solve(request, algorithm);
    double seconds = (System.nanoTime() - startNanos) / 1e9;

    Map<String, Object> fields = CertificateText.fields(bench, plan.certificate());
    fields.put("problem", problem);
    fields.put("algorithm", algorithm);
    fields.put("objective", plan.objective());
    if (plan.bound() != null) {
      fields.put("bound", plan.bound());
      fields.put("gap", plan.gap().orElseThrow());
    }
    fields.putAll(plan.counts());
    fields.put("unreachable", plan.unreachable());
    fields.put("notes", plan.notes());
    fields.put("solveSeconds", seconds);
    output.result(fields, out -> print(out, bench, plan));
    return Exit.okIf(plan.certificate().safe());
  }

  private void print(PrintWriter out, Bench bench, Plan plan) {
    int width = bench.chargers().stream().mapToInt(c -> c.id().length()).max().orElse(0);
    String row = "%-" + Math.max(width, "Charger".length()) + "s  %s%n";
    out.printf(row, "Charger", "Level");
    plan.levels().toMap(bench).forEach((id, level) -> out.printf(row, id, LevelText.of(level)));
    out.println();
    out.print(
        (problem == Problem.FAIR ? "Least" : "Total")
            + " utility: "
            + Numbers.brief(plan.objective())
            + ".");
    Double bound = plan.bound();
    if (bound != null) {
      out.printf(
          Locale.ROOT,
          " No safe plan beats %s (gap %.3f%%).",
          Numbers.brief(bound),
          100 * plan.gap().orElseThrow());
    }
    out.println();
    CertificateText.print(out, bench, plan.certificate());
    if (!plan.counts().isEmpty()) {
      out.println(
          plan.counts().entrySet().stream()
              .map(count -> count.getKey() + " " + count.getValue())
              .collect(Collectors.joining(", ", "Counts: ", ".")));
    }
    plan.notes().forEach(out::println);
  }
}
