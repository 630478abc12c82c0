package org.safecharge.plan.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.exposure.internal.FieldAtLevels.Excess;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.exposure.internal.Spot;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.internal.ConstraintGroups.Group;
import org.safecharge.plan.internal.lp.Constraint;
import org.safecharge.plan.internal.lp.Solution;

/**
 * The default planner for chargers that are on or off. Greedy rounds first collect the places that
 * matter; exact rounds then go on until their answer is safe. On a problem that may take long, a
 * {@link BackgroundSearch} keeps a good safe plan meanwhile, which is the answer if they are
 * stopped.
 */
public final class OnOffPlanner {
  private static final int GREEDY_ROUNDS = 30;
  private static final int COVER_ROUNDS = 12;
  private static final int LARGE_GROUP = 30;

  /** Small groups seldom need more exact rounds than this, and until then no thread is started. */
  private static final int QUICK_ROUNDS = 12;

  private static final int CROWD = 60;
  private static final int CROWDED_OVERLAP = 6;
  private static final double NEARLY_FULL = 0.8;

  private final PlanRequest request;
  private final EmrField field;
  private final double allowedEmr;
  private final double[] utilityByCharger;
  private final double[] usable;
  private final double[] levels;
  private final ConstraintGroups groups;
  private final ViolationFinder violationFinder;
  private final Set<Map.Entry<BitSet, Double>> covers = new HashSet<>();

  /** Each group's bound, kept at its first charger. */
  private final double[] bounds;

  /** Set once a state was ruled out only because it could not be proven safe. */
  private boolean cutUnproven;

  private OnOffPlanner(PlanRequest request, EmrField field) {
    this.request = request;
    Bench bench = request.bench();
    this.field = field;
    allowedEmr = bench.limit().allowedEmr();
    utilityByCharger = request.gains().totalsByCharger(bench);
    usable = new double[utilityByCharger.length];
    Arrays.setAll(
        usable,
        i ->
            utilityByCharger[i] > 0 && LoneChargers.peakEmr(bench, field, i) <= allowedEmr ? 1 : 0);
    Arrays.setAll(utilityByCharger, i -> utilityByCharger[i] * usable[i]);
    levels = usable.clone();
    bounds = utilityByCharger.clone();
    groups = new ConstraintGroups(utilityByCharger.length);
    violationFinder = new ViolationFinder(field, allowedEmr);
  }

  public static Proposal propose(PlanRequest request) {
    return propose(request, EmrField.of(request.bench()));
  }

  static Proposal propose(PlanRequest request, EmrField field) {
    return new OnOffPlanner(request, field).plan();
  }

  private Proposal plan() {
    try (BackgroundSearch search = new BackgroundSearch(request, field, utilityByCharger)) {
      if (isCrowded()) {
        search.takeHeadStart();
      }
      packGreedily(search);
      tighten(search);
      boolean finished = solveUntilSafe(search);
      return Proposal.bounded(finished ? levels : search.finish(levels), bound(), finished);
    }
  }

  /** Whether many chargers stand where many others overload, which puts a proof far off. */
  private boolean isCrowded() {
    if (usable.length <= CROWD) {
      return false;
    }
    int crowded = 0;
    for (Charger charger : request.bench().chargers()) {
      SparseRow load = loadAt(new Spot(charger.position().x(), charger.position().y(), 0), usable);
      if (load.size() >= CROWDED_OVERLAP && load.sum() > 1) {
        crowded++;
      }
    }
    return crowded > Math.max(CROWD, usable.length / 2);
  }

  private void packGreedily(BackgroundSearch search) {
    for (int round = 0;
        round < GREEDY_ROUNDS && !request.progress().shouldStop() && cutOffExcesses();
        round++) {
      List<Group> changed = groups.takeChanged();
      if (changed.stream().anyMatch(group -> group.chargers().size() > LARGE_GROUP)) {
        search.start();
      }
      changed.forEach(this::fillGreedily);
    }
  }

  /** True if the levels are now the optimum; false if stopped, or if a solver failed. */
  private boolean solveUntilSafe(BackgroundSearch search) {
    List<Group> unsolved = groups.all().stream().filter(g -> !g.ceilings().isEmpty()).toList();
    for (int round = 1; !request.progress().shouldStop(); round++) {
      if (round > QUICK_ROUNDS
          || unsolved.stream().anyMatch(g -> g.chargers().size() > LARGE_GROUP)) {
        search.start();
      }
      boolean solved = !unsolved.parallelStream().map(this::solveExactly).toList().contains(false);
      search.setBound(bound());
      if (!solved) {
        return false;
      }
      if (!cutOffExcesses()) {
        return true;
      }
      search.suggest(levels);
      unsolved = groups.takeChanged();
    }
    return false;
  }

  private double bound() {
    return Arrays.stream(bounds).sum();
  }

  /** Adds constraints against every excess of the present levels; false if there is none. */
  private boolean cutOffExcesses() {
    List<Excess> excesses = violationFinder.inspect(levels);
    for (Excess excess : excesses) {
      SparseRow load = loadAt(excess.best(), levels);
      Optional<Constraint> cover = CoverCuts.against(load, levels);
      if (cover.isPresent()) {
        addCover(cover.get());
        if (!CoverCuts.implies(cover.get(), load)) {
          groups.addCeiling(new Constraint(load, 1));
        }
      } else {
        cutUnproven |= excess.best().emr() <= allowedEmr;
        groups.addCeiling(CoverCuts.atMost(excess.chargers(), excess.chargers().length - 1));
      }
    }
    return !excesses.isEmpty();
  }

  private SparseRow loadAt(Spot spot, double[] at) {
    double perPower = request.bench().emrPerPower() / allowedEmr;
    return field.tangentAt(spot.x(), spot.y(), at, perPower).weighted(usable);
  }

  /** Adds the covers that the relaxation breaks anywhere, which spares most of the branching. */
  private void tighten(BackgroundSearch search) {
    ViolationFinder nearlyFull = new ViolationFinder(field, allowedEmr * NEARLY_FULL);
    double[] relaxed = new double[levels.length];
    List<Group> changed = groups.all();
    for (int round = 0; round < COVER_ROUNDS && !request.progress().shouldStop(); round++) {
      List<Group> large = changed.stream().filter(g -> g.chargers().size() > LARGE_GROUP).toList();
      if (large.isEmpty()) {
        return;
      }
      large.forEach(group -> copyValues(group, solve(group, false).values(), relaxed));
      search.setBound(bound());
      for (Excess excess : nearlyFull.inspect(relaxed)) {
        CoverCuts.against(loadAt(excess.best(), relaxed), relaxed).ifPresent(this::addCover);
      }
      changed = groups.takeChanged();
    }
  }

  private void addCover(Constraint cover) {
    BitSet members = new BitSet();
    IntStream.range(0, cover.row().size()).map(cover.row()::column).forEach(members::set);
    if (covers.add(Map.entry(members, cover.upperBound()))) {
      groups.addCeiling(cover);
    }
  }

  private Solution solve(Group group, boolean binary) {
    Solution solution =
        group
            .totalSolver()
            .solve(groups.program(group, c -> utilityByCharger[c], binary), request.progress());
    if (!cutUnproven) {
      double known = group.chargers().stream().mapToDouble(charger -> bounds[charger]).sum();
      group.chargers().forEach(charger -> bounds[charger] = 0);
      bounds[group.chargers().get(0)] = Math.min(known, solution.bound());
    }
    return solution;
  }

  private void fillGreedily(Group group) {
    copyValues(
        group,
        groups.program(group, charger -> utilityByCharger[charger], true).packGreedily(),
        levels);
  }

  private boolean solveExactly(Group group) {
    Solution solution = solve(group, true);
    if (solution.isFound()) {
      copyValues(group, solution.values(), levels);
    }
    return solution.isOptimal();
  }

  private static void copyValues(Group group, double[] values, double[] into) {
    for (int place = 0; place < values.length; place++) {
      into[group.chargers().get(place)] = values[place];
    }
  }
}
