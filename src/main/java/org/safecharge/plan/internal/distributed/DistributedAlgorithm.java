package org.safecharge.plan.internal.distributed;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.safecharge.model.BadInputException;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;
import org.safecharge.plan.internal.Algorithm;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.fair.AreaDivision;
import org.safecharge.plan.internal.fair.EqualLevels;
import org.safecharge.plan.internal.fair.PrimalDual;
import org.safecharge.plan.internal.scape.Scape;
import org.safecharge.plan.internal.scape.SinklessScape;

/** The algorithms that run as agents, in one process or in one for each charger. */
public enum DistributedAlgorithm implements Algorithm {
  SCAPE(Problem.ADJUSTABLE),
  SET_COVER(Problem.ADJUSTABLE),
  LIGHTWEIGHT(Problem.ADJUSTABLE),
  SCAPE_NO_SINK(Problem.ADJUSTABLE),
  PRIMAL_DUAL(Problem.FAIR),
  AREA_DIVISION(Problem.FAIR),
  EQUAL(Problem.FAIR);

  private final Problem problem;

  DistributedAlgorithm(Problem problem) {
    this.problem = problem;
  }

  /**
   * Finds one by the name that users write.
   *
   * @throws BadInputException if the problem has none of that name
   */
  public static DistributedAlgorithm named(Problem problem, String name) {
    for (DistributedAlgorithm algorithm : values()) {
      if (algorithm.problem == problem && algorithm.toString().equalsIgnoreCase(name)) {
        return algorithm;
      }
    }
    throw new BadInputException(
        "agents have no algorithm '"
            + name
            + "' for the "
            + problem
            + " problem; they run "
            + namesFor(Problem.ADJUSTABLE)
            + " for adjustable, and "
            + namesFor(Problem.FAIR)
            + " for fair");
  }

  private static String namesFor(Problem problem) {
    return Arrays.stream(values())
        .filter(algorithm -> algorithm.problem == problem)
        .map(DistributedAlgorithm::toString)
        .collect(Collectors.joining(", "));
  }

  public Problem problem() {
    return problem;
  }

  /** Runs every agent in this process. */
  @Override
  public Proposal propose(PlanRequest request) {
    return run(Network.simulated(request));
  }

  /** The levels of the network's own agents. */
  Proposal run(Network network) {
    return switch (this) {
      case SCAPE -> Scape.run(network);
      case SET_COVER -> Scape.setCover(network);
      case LIGHTWEIGHT -> Scape.lightweight(network);
      case SCAPE_NO_SINK -> SinklessScape.run(network);
      case PRIMAL_DUAL -> PrimalDual.run(network);
      case AREA_DIVISION -> AreaDivision.run(network);
      case EQUAL -> EqualLevels.run(network);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
