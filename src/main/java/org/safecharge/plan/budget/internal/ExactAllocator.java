package org.safecharge.plan.budget.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.Field;
import org.safecharge.exposure.internal.FieldAtLevels;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Point;
import org.safecharge.plan.Progress;
import org.safecharge.plan.budget.Allocation;
import org.safecharge.plan.budget.BudgetProblem;
import org.safecharge.plan.internal.ViolationFinder;
import org.safecharge.plan.internal.lp.LinearProgram;
import org.safecharge.plan.internal.lp.Solution;
import org.safecharge.plan.internal.lp.Solvers;

/**
 * The default allocation: an integer program with a 0/1 variable for each site and level. Under a
 * limit, a constraint is added for each place where the answer exceeds it, until there are none.
 */
public final class ExactAllocator {
  private static final int MAX_CHOICES = 5000;

  private final ReceivedPower reception;
  private final Progress progress;
  private final LinearProgram program = new LinearProgram();

  /** Set once levels were ruled out only because they could not be proven safe. */
  private boolean cutUnproven;

  /** Lowering a site past these would add to the cost of a reconfiguration. */
  private int[] minLevels;

  /** A stay, as an entry of a site's reach. */
  private record Link(int site, int entry) {}

  public ExactAllocator(ReceivedPower reception, Progress progress) {
    this.reception = reception;
    this.progress = progress;
    minLevels = new int[reception.sites];
    List<List<Link>> links = linksByStay();
    double[] objective = new double[reception.sites * reception.maxLevel];
    List<Integer> saturable = new ArrayList<>();
    for (int stay = 0; stay < links.size(); stay++) {
      SparseRow shares = sharesOfDemand(stay, links.get(stay));
      double maxMw =
          links.get(stay).stream()
              .mapToDouble(link -> reception.reach[link.site].value(link.entry))
              .sum();
      if (links.get(stay).size() > 1 && maxMw > reception.demandsMw[stay]) {
        saturable.add(stay);
      } else {
        // Its chargers cannot pass the demand together, so its quality is linear in them.
        for (int entry = 0; entry < shares.size(); entry++) {
          objective[shares.column(entry)] += shares.value(entry) * fullQuality(stay);
        }
      }
    }
    Arrays.stream(objective).forEach(value -> program.addVariable(value, 1, true));
    for (int stay : saturable) {
      int met = program.addVariable(fullQuality(stay), 1, false);
      program.addAtMost(sharesOfDemand(stay, links.get(stay)).times(-1).plus(met, 1), 0);
    }
    for (int site = 0; site < reception.sites; site++) {
      program.addAtMost(row(new int[] {site}, (same, level) -> 1), 1);
    }
    program.addAtMost(row(allSites(), (site, level) -> level), reception.budget);
  }

  public static void requireSmall(BudgetProblem problem, String alternative) {
    long choices = (long) problem.sites().size() * problem.levels().maxLevel();
    if (choices > MAX_CHOICES) {
      throw new BadInputException(
          problem.sites().size()
              + " sites with "
              + problem.levels().maxLevel()
              + " levels are too many for the exact method, which takes "
              + MAX_CHOICES
              + " choices at most; use the algorithm "
              + alternative);
    }
  }

  /** Allows only levels that differ from {@code before} by at most so many steps in all. */
  public ExactAllocator within(int[] before, int maxSteps) {
    minLevels = before;
    program.addAtMost(
        row(allSites(), (site, level) -> Math.abs(level - before[site]) - before[site]),
        maxSteps - Arrays.stream(before).sum());
    return this;
  }

  /** {@code fallback} is the answer if the search is stopped before it has a better one. */
  public Allocation solve(int[] fallback) {
    Bench bench = reception.problem.bench().orElse(null);
    ViolationFinder violationFinder =
        bench == null ? null : new ViolationFinder(Field.of(bench), bench.limit().allowedEmr());
    double bound = Double.POSITIVE_INFINITY;
    int[] levels = fallback;
    boolean proven = false;
    for (int round = 1; !proven && !progress.shouldStop(); round++) {
      progress.report("integer program, round " + round);
      Solution solution = Solvers.solve(program, progress);
      if (!solution.isFound()) {
        levels = fallback;
        break;
      }
      bound = cutUnproven ? bound : Math.min(bound, solution.bound());
      levels = withoutWaste(levelsOf(solution));
      if (!solution.isOptimal()) {
        break;
      }
      proven =
          bench == null
              || violationFinder == null
              || !cutOffExcesses(bench, violationFinder, levels);
    }
    Allocation best =
        AllocationCertifier.finish(reception, levels, proven ? Progress.NONE : progress);
    if (!proven) {
      Allocation other = AllocationCertifier.finish(reception, fallback, progress);
      best = other.objective() > best.objective() ? other : best;
    }
    // A solver's bound is good to its tolerance, and must not come out under what was reached.
    Double ceiling = Double.isFinite(bound) ? Math.max(bound, best.objective()) : null;
    return new Allocation(
        best.problem(), best.levels(), best.objective(), ceiling, best.certificate(), best.notes());
  }

  private boolean cutOffExcesses(Bench bench, ViolationFinder violationFinder, int[] levels) {
    double allowedEmr = bench.limit().allowedEmr();
    List<FieldAtLevels.Excess> excesses =
        violationFinder.inspect(AllocationCertifier.fractions(levels, reception.maxLevel));
    for (FieldAtLevels.Excess excess : excesses) {
      Point point = excess.best().point();
      IntToDoubleFunction load =
          site -> bench.emrPerPower() * bench.chargers().get(site).powerMw(point) / allowedEmr;
      int[] contributors = excess.chargers();
      if (excess.best().emr() > allowedEmr) {
        int[] reaching =
            Arrays.stream(allSites()).filter(site -> load.applyAsDouble(site) > 0).toArray();
        program.addAtMost(
            row(
                reaching,
                (site, level) ->
                    Math.min(2, load.applyAsDouble(site) * level / reception.maxLevel)),
            1);
        contributors = Arrays.stream(reaching).filter(site -> levels[site] > 0).toArray();
      } else {
        cutUnproven = true;
      }
      // One of them must go down, which also rules out an excess within the solver's tolerance.
      program.addAtMost(
          row(contributors, (site, level) -> level >= levels[site] ? 1 : 0),
          contributors.length - 1);
    }
    return !excesses.isEmpty();
  }

  private int[] levelsOf(Solution solution) {
    int[] levels = new int[reception.sites];
    for (int column = 0; column < reception.sites * reception.maxLevel; column++) {
      if (solution.value(column) > 0.5) {
        levels[column / reception.maxLevel] = column % reception.maxLevel + 1;
      }
    }
    return levels;
  }

  /** Lowers levels that add nothing, since they would only radiate. */
  private int[] withoutWaste(int[] levels) {
    double[] receivedMw = reception.receivedMw(levels);
    for (int site = 0; site < levels.length; site++) {
      while (levels[site] > minLevels[site]
          && reception.gain(receivedMw, site, levels[site], levels[site] - 1) >= 0) {
        reception.step(levels, receivedMw, site, -1);
      }
    }
    return levels;
  }

  private List<List<Link>> linksByStay() {
    List<List<Link>> links = new ArrayList<>();
    Arrays.stream(reception.weights).forEach(weight -> links.add(new ArrayList<>()));
    for (int site = 0; site < reception.sites; site++) {
      for (int entry = 0; entry < reception.reach[site].size(); entry++) {
        int stay = reception.reach[site].column(entry);
        if (reception.demandsMw[stay] > 0) {
          links.get(stay).add(new Link(site, entry));
        }
      }
    }
    return links;
  }

  private double fullQuality(int stay) {
    return reception.weights[stay] * reception.demandsMw[stay];
  }

  private SparseRow sharesOfDemand(int stay, List<Link> links) {
    Map<Integer, Integer> entries =
        links.stream().collect(Collectors.toMap(Link::site, Link::entry));
    return row(
        links.stream().mapToInt(Link::site).toArray(),
        (site, level) ->
            Math.min(
                1,
                reception.powerMw(site, entries.getOrDefault(site, 0), level)
                    / reception.demandsMw[stay]));
  }

  private int[] allSites() {
    return IntStream.range(0, reception.sites).toArray();
  }

  private SparseRow row(int[] sites, ToDoubleBiFunction<Integer, Integer> term) {
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int site : sites) {
      for (int level = 1; level <= reception.maxLevel; level++) {
        double value = term.applyAsDouble(site, level);
        if (value != 0) {
          columns.add(site * reception.maxLevel + level - 1);
          values.add(value);
        }
      }
    }
    return new SparseRow(columns.build().toArray(), values.build().toArray());
  }
}
