package org.safecharge.benchmark.solver;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import org.safecharge.benchmark.harness.BenchmarkResult;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;
import org.safecharge.plan.internal.Repair;

/**
 * One crowded field: our plans after a short and a long time, and each peer's after the long one.
 */
record OnOffRace(
    String name,
    SolverResult early,
    SolverResult late,
    SolverResult localSearch,
    SolverResult milp) {
  private static final double MIN_EARLY_SHARE = 0.98;

  /** Equal plans may differ by rounding. */
  private static final double TIE = 1e-9;

  /**
   * A peer's answer, valued and certified as ours are. The peers only sample the plane, so a plan
   * may be unsafe. It then counts for what is left after our repair, and is marked.
   */
  static SolverResult certified(Bench bench, JsonNode answer) {
    PlanRequest request = PlanRequest.of(bench, Problem.ONOFF);
    Levels levels =
        Levels.of(
            bench.chargers().stream()
                .mapToDouble(charger -> answer.path("levels").path(charger.id()).asDouble())
                .toArray());
    boolean safe = Exposure.certify(bench, levels).safe();
    Levels counted = safe ? levels : Repair.certified(request, levels).levels();
    return new SolverResult(
        answer.path("solveSeconds").asDouble(),
        request.gains().objective(Problem.ONOFF, counted),
        safe);
  }

  BenchmarkResult figure() {
    return BenchmarkResult.of(name + " onoff, utility after 10 s", late.objective(), "")
        .withPeer(betterPeer())
        .withNote(
            String.join(
                "; ",
                text("ours", early),
                text("ours", late),
                text("local search", localSearch),
                text("MILP", milp)));
  }

  /** The least early share must reach 98%, so that no bad seed hides in a mean. */
  static BenchmarkResult earlyFigure(String family, List<OnOffRace> races) {
    DoubleSummaryStatistics shares =
        races.stream().mapToDouble(race -> race.share(race.early)).summaryStatistics();
    return BenchmarkResult.of(
            family + " onoff after 1 s, share of the better peer's 10 s, worst seed",
            100 * shares.getMin(),
            "%")
        .withTarget(
            "at least 98%",
            shares.getMin() >= MIN_EARLY_SHARE
                && races.stream().allMatch(race -> race.early.safe()))
        .withNote(String.format(Locale.ROOT, "mean %.2f%%", 100 * shares.getAverage()));
  }

  static BenchmarkResult lateFigure(List<OnOffRace> races) {
    double mean = races.stream().mapToDouble(race -> race.share(race.late)).average().orElseThrow();
    long ahead = races.stream().filter(race -> race.share(race.late) > 1 + TIE).count();
    long behind = races.stream().filter(race -> race.share(race.late) < 1 - TIE).count();
    return BenchmarkResult.of(
            "All onoff fields after 10 s, share of the better peer's, mean", 100 * mean, "%")
        .withTarget(
            "over 100%", mean > 1 + TIE && races.stream().allMatch(race -> race.late.safe()))
        .withNote(
            String.format(
                Locale.ROOT,
                "%.2f%%; ahead on %d, level on %d, behind on %d",
                100 * mean,
                ahead,
                races.size() - ahead - behind,
                behind));
  }

  private double betterPeer() {
    return Math.max(localSearch.objective(), milp.objective());
  }

  private double share(SolverResult ours) {
    return ours.objective() / betterPeer();
  }

  private static String text(String solver, SolverResult result) {
    return String.format(
        Locale.ROOT,
        "%s %.3f in %.2f s%s",
        solver,
        result.objective(),
        result.seconds(),
        result.safe() ? "" : " (was NOT SAFE)");
  }
}
