package org.safecharge.plan.internal.scp;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.Field;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.CoverCuts;
import org.safecharge.plan.internal.LoneChargers;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.StoppedException;
import org.safecharge.plan.internal.lp.Constraint;
import org.safecharge.plan.internal.lp.LinearProgram;
import org.safecharge.plan.internal.lp.Solution;
import org.safecharge.plan.internal.lp.Solvers;

/** Algorithm 1. An MEP may be ε/2 too low, so it keeps it to (1 − ε/2) Rt. */
public final class Scp {
  private static final double MIN_CHOSEN_EPSILON = 0.001;

  private final Bench bench;
  private final Progress progress;
  private final double[] utilityByCharger;
  private final List<Integer> useful;
  private final double thresholdEmr;
  private final Mep mep;

  private Scp(PlanRequest request) {
    bench = request.bench();
    progress = request.progress();
    utilityByCharger = request.gains().totalsByCharger(bench);
    useful =
        IntStream.range(0, utilityByCharger.length)
            .filter(c -> utilityByCharger[c] > 0)
            .boxed()
            .toList();
    thresholdEmr = (1 - request.epsilon() / 2) * bench.limit().allowedEmr();
    mep =
        new Mep(
            bench,
            Levels.all(utilityByCharger.length, 1),
            request.epsilon() / 2,
            () -> StoppedException.check(progress));
  }

  public static Proposal propose(PlanRequest request) {
    double epsilon = request.isEpsilonFixed() ? request.epsilon() : epsilonWithRoom(request);
    if (epsilon == request.epsilon()) {
      return new Scp(request).knapsack();
    }
    try {
      return new Scp(request.withEpsilon(epsilon))
          .knapsack()
          .withNote(
              "Epsilon was lowered to "
                  + Numbers.brief(epsilon)
                  + ", because at "
                  + Numbers.brief(request.epsilon())
                  + " a charger alone would pass this algorithm's threshold of (1 − ε/2) times the limit.");
    } catch (BadInputException e) {
      // A smaller epsilon means more faces. The usual one may still answer, and says what it shuts
      // out.
      return new Scp(request).knapsack();
    }
  }

  /**
   * The request's epsilon, unless a safe charger would pass the threshold alone. Then one that puts
   * the threshold about midway between the strongest such charger and the limit.
   */
  private static double epsilonWithRoom(PlanRequest request) {
    Bench bench = request.bench();
    double[] utilities = request.gains().totalsByCharger(bench);
    double room =
        IntStream.range(0, utilities.length)
            .filter(charger -> utilities[charger] > 0)
            .mapToDouble(c -> 1 - LoneChargers.peakEmr(bench, c) / bench.limit().allowedEmr())
            .filter(share -> share >= MIN_CHOSEN_EPSILON)
            .min()
            .orElse(1);
    return room > request.epsilon() / 2
        ? request.epsilon()
        : BigDecimal.valueOf(room).round(new MathContext(1, RoundingMode.DOWN)).doubleValue();
  }

  private Proposal knapsack() {
    ActiveSets sets = new ActiveSets(mep, thresholdEmr, progress);
    List<ActiveSets.Breach> breaches = sets.breaches(useful);
    LinearProgram program = new LinearProgram();
    Arrays.stream(utilityByCharger).forEach(own -> program.addVariable(own, own > 0 ? 1 : 0, true));
    Field field = Field.of(bench);
    breaches.stream()
        .flatMap(breach -> constraints(breach, field).stream())
        .distinct()
        .forEach(constraint -> program.addAtMost(constraint.row(), constraint.upperBound()));
    progress.report("solving the knapsack of " + breaches.size() + " constraints");
    Solution solution = Solvers.solve(program, progress);
    return proposal(solution.isFound() ? solution.values() : program.packGreedily())
        .withCount("activeSets", sets.listed())
        .withCount("constraintsKept", breaches.size())
        .endedEarlyIf(!solution.isOptimal());
  }

  /**
   * Eq. 6, which for whole numbers says that not all of the set may be on, and seldom more. Put
   * that way, and widened to other chargers as strong at its MEP, it is quicker to solve and no
   * solver's tolerance can let the set through.
   */
  private List<Constraint> constraints(ActiveSets.Breach breach, Field field) {
    int[] chargers = breach.chargers().stream().mapToInt(Integer::intValue).toArray();
    double[] members = new double[utilityByCharger.length];
    Arrays.stream(chargers).forEach(charger -> members[charger] = 1);
    SparseRow loads =
        field.powersAt(breach.mep().x(), breach.mep().y(), bench.emrPerPower() / thresholdEmr);
    Constraint cover =
        CoverCuts.against(loads, members)
            .orElseGet(() -> CoverCuts.atMost(chargers, chargers.length - 1));
    SparseRow own = loads.weighted(members);
    double weakest = Arrays.stream(chargers).mapToDouble(own::at).min().orElseThrow();
    return own.sum() - weakest > 1 ? List.of(cover, new Constraint(own, 1)) : List.of(cover);
  }

  private Proposal proposal(double[] levels) {
    Proposal proposal = Proposal.of(Levels.of(levels));
    long shutOut =
        useful.stream()
            .filter(c -> levels[c] == 0)
            .mapToDouble(c -> LoneChargers.peakEmr(bench, c))
            .filter(emr -> emr > thresholdEmr && emr < bench.limit().allowedEmr())
            .count();
    return shutOut == 0
        ? proposal
        : proposal.withNote(
            "This algorithm keeps to "
                + Numbers.brief(thresholdEmr)
                + " µW/cm², which "
                + shutOut
                + " of the chargers would break alone. A smaller epsilon may let them on.");
  }
}
