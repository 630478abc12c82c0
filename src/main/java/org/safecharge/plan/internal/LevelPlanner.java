package org.safecharge.plan.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.EmrField;
import org.safecharge.exposure.internal.FieldAtLevels.Excess;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.exposure.internal.Spot;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.plan.Gains;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;
import org.safecharge.plan.internal.ConstraintGroups.Group;
import org.safecharge.plan.internal.lp.Constraint;
import org.safecharge.plan.internal.lp.LinearProgram;
import org.safecharge.plan.internal.lp.Solution;

/**
 * The default planner for adjustable and fair levels: solve with a few points kept safe, find where
 * that answer breaks the limit, add those points, and repeat.
 *
 * <p>Its variables are shares of the highest level that each charger could have alone, which keeps
 * the programs well scaled under any limit.
 */
public final class LevelPlanner {
  /**
   * The share of the limit that the known points keep to, so that those between them keep under it.
   */
  private static final double PLANNED_SHARE = 1 - 5e-5;

  /**
   * The share of the max-min utility that each node must get. Just under 1, so that rounding leaves
   * the program feasible.
   */
  private static final double FLOOR_SHARE = 1 - 1e-6;

  /** A level just under full would cost a whole step on an attenuator, so it is made full. */
  private static final double NEARLY_FULL = 1 - 1e-5;

  private static final int MAX_ROUNDS = 300;

  private final PlanRequest request;
  private final EmrField field;
  private final double allowedEmr;
  private final double[] maxLevels;
  private final double[] utilityByCharger;
  private final double[] shares;
  private final ConstraintGroups groups;
  private final BitSet flooredNodes = new BitSet();

  /** For a fair plan, what the worst-off node can get under the constraints known so far. */
  private double minUtility;

  private LevelPlanner(PlanRequest request, EmrField field) {
    this.request = request;
    Bench bench = request.bench();
    this.field = field;
    allowedEmr = bench.limit().allowedEmr();
    utilityByCharger = request.gains().totalsByCharger(bench);
    maxLevels = new double[utilityByCharger.length];
    Arrays.setAll(
        maxLevels,
        i ->
            utilityByCharger[i] > 0
                ? Math.min(1, allowedEmr / LoneChargers.peakEmr(bench, field, i))
                : 0);
    Arrays.setAll(utilityByCharger, i -> utilityByCharger[i] * maxLevels[i]);
    shares = new double[utilityByCharger.length];
    Arrays.fill(shares, 1);
    groups = new ConstraintGroups(utilityByCharger.length);
    minUtility = request.problem() == Problem.FAIR ? objective(maxLevels) : 0;
  }

  public static Proposal propose(PlanRequest request) {
    return propose(request, EmrField.of(request.bench()));
  }

  static Proposal propose(PlanRequest request, EmrField field) {
    return new LevelPlanner(request, field).plan();
  }

  private Proposal plan() {
    double bound = objective(maxLevels);
    if (bound == 0) {
      return Proposal.bounded(new double[shares.length], 0, true);
    }
    double provenEmr = allowedEmr * Repair.PROVEN_SHARE;
    ViolationFinder violationFinder = new ViolationFinder(field, provenEmr);
    double[] levels = maxLevels;
    for (int round = 1; round <= MAX_ROUNDS; round++) {
      List<Excess> excesses = violationFinder.inspect(levels);
      for (Excess excess : excesses) {
        addLimitConstraint(excess.best(), levels);
      }
      boolean starved = minUtility > 0 && floorStarvedNodes(levels);
      if (excesses.isEmpty() && !starved) {
        return Proposal.bounded(levels, bound, true);
      }
      request.progress().report("round " + round + ", bound " + Numbers.brief(bound));
      if (!solveChangedGroups()) {
        break;
      }
      levels =
          IntStream.range(0, shares.length).mapToDouble(i -> shares[i] * maxLevels[i]).toArray();
      // Any safe plan, scaled by the planned share, meets every constraint of the programs.
      bound = Math.min(bound, (minUtility > 0 ? minUtility : objective(levels)) / PLANNED_SHARE);
    }
    double[] latest = Repair.scaleDown(field, provenEmr, levels);
    double[] even = Repair.scaleDown(field, provenEmr, maxLevels);
    return Proposal.bounded(objective(latest) >= objective(even) ? latest : even, bound, false);
  }

  private double objective(double[] levels) {
    return request.gains().objective(request.problem(), Levels.of(levels));
  }

  private void addLimitConstraint(Spot spot, double[] levels) {
    double perPower = request.bench().emrPerPower() / allowedEmr;
    SparseRow load = field.tangentAt(spot.x(), spot.y(), levels, perPower).weighted(maxLevels);
    if (load.dot(shares) > PLANNED_SHARE) {
      groups.addCeiling(new Constraint(load, PLANNED_SHARE));
    }
  }

  /** Constrains the worst-off node that each charger reaches, if it gets less than it should. */
  private boolean floorStarvedNodes(double[] levels) {
    Gains gains = request.gains();
    double[] utilities = gains.utilities(Levels.of(levels));
    List<Integer> starved =
        IntStream.range(0, utilities.length)
            .filter(node -> utilities[node] < minUtility * FLOOR_SHARE)
            .filter(node -> gains.isReached(node) && !flooredNodes.get(node))
            .boxed()
            .sorted(Comparator.comparingDouble(node -> utilities[node]))
            .toList();
    BitSet served = new BitSet();
    for (int node : starved) {
      int[] chargers = gains.chargersReaching(node);
      if (!Arrays.stream(chargers).allMatch(served::get)) {
        Arrays.stream(chargers).forEach(served::set);
        double[] values = Arrays.stream(chargers).mapToDouble(c -> gains.get(node, c)).toArray();
        groups.addFloor(new SparseRow(chargers, values).weighted(maxLevels));
        flooredNodes.set(node);
      }
    }
    return !starved.isEmpty();
  }

  /** False if the work was stopped, a solver failed, or there was nothing new to solve. */
  private boolean solveChangedGroups() {
    List<Group> changed = groups.takeChanged();
    if (changed.isEmpty() || request.progress().shouldStop()) {
      return false;
    }
    double reachable =
        changed.parallelStream().mapToDouble(this::maxMinUtility).min().orElseThrow();
    if (Double.isNaN(reachable)) {
      return false;
    }
    if (reachable < minUtility * (1 - 1e-9)) {
      minUtility = reachable;
      Set<Group> affected = new LinkedHashSet<>(changed);
      groups.all().stream().filter(group -> !group.floors().isEmpty()).forEach(affected::add);
      changed = List.copyOf(affected);
    }
    return changed.parallelStream().allMatch(this::maximiseTotal);
  }

  /**
   * The highest utility, up to {@link #minUtility}, that all of a group's nodes can get; NaN if not
   * found.
   */
  private double maxMinUtility(Group group) {
    if (group.floors().isEmpty()) {
      return minUtility;
    }
    LinearProgram program = groups.program(group, charger -> 0, false);
    int share = program.addVariable(1, 1, false);
    for (SparseRow gains : group.floors()) {
      program.addAtMost(groups.local(gains).times(-1 / utilityUnit()).plus(share, 1), 0);
    }
    Solution solution = group.maxMinSolver().solve(program, request.progress());
    return solution.isOptimal() && solution.bound() > 0
        ? Math.min(minUtility, utilityUnit() * solution.bound())
        : Double.NaN;
  }

  /**
   * The power of two above {@link #minUtility}. It seldom changes, so the solvers can keep their
   * rows.
   */
  private double utilityUnit() {
    return Math.scalb(2.0, Math.getExponent(minUtility));
  }

  private boolean maximiseTotal(Group group) {
    LinearProgram program = groups.program(group, charger -> utilityByCharger[charger], false);
    for (SparseRow gains : group.floors()) {
      program.addAtMost(
          groups.local(gains).times(-1 / utilityUnit()), -FLOOR_SHARE * minUtility / utilityUnit());
    }
    Solution solution = group.totalSolver().solve(program, request.progress());
    if (solution.isOptimal()) {
      for (int place = 0; place < group.chargers().size(); place++) {
        shares[group.chargers().get(place)] =
            solution.value(place) > NEARLY_FULL ? 1 : solution.value(place);
      }
    }
    return solution.isOptimal();
  }
}
