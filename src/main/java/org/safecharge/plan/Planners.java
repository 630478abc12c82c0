package org.safecharge.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Numbers;
import org.safecharge.plan.internal.Algorithm;
import org.safecharge.plan.internal.LevelPlanner;
import org.safecharge.plan.internal.LoneChargers;
import org.safecharge.plan.internal.OnOffPlanner;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.Repair;
import org.safecharge.plan.internal.distributed.DistributedAlgorithm;
import org.safecharge.plan.internal.scp.Greedy;
import org.safecharge.plan.internal.scp.Scp;

/** The algorithms that set levels, and the one place where their answers are certified. */
public final class Planners {
  /** The name of the best algorithm for every problem. */
  public static final String DEFAULT = "default";

  private static final int MAX_NAMED_NODES = 5;

  private record Entry(Problem problem, String name, Algorithm algorithm) {}

  private static final List<Entry> REGISTRY =
      List.of(
          new Entry(Problem.ONOFF, DEFAULT, OnOffPlanner::propose),
          new Entry(Problem.ADJUSTABLE, DEFAULT, LevelPlanner::propose),
          new Entry(Problem.FAIR, DEFAULT, LevelPlanner::propose),
          published(Problem.ONOFF, "scp", Scp::propose),
          published(Problem.ONOFF, "greedy", Greedy::propose),
          distributed(DistributedAlgorithm.SCAPE),
          distributed(DistributedAlgorithm.SET_COVER),
          distributed(DistributedAlgorithm.LIGHTWEIGHT),
          distributed(DistributedAlgorithm.SCAPE_NO_SINK),
          distributed(DistributedAlgorithm.PRIMAL_DUAL),
          distributed(DistributedAlgorithm.AREA_DIVISION),
          distributed(DistributedAlgorithm.EQUAL));

  private Planners() {}

  private static Entry published(Problem problem, String name, Algorithm algorithm) {
    return new Entry(problem, name, Algorithm.guarded(algorithm));
  }

  private static Entry distributed(DistributedAlgorithm algorithm) {
    return published(algorithm.problem(), algorithm.toString(), algorithm);
  }

  /** The algorithms for a problem, the default first. */
  public static List<String> names(Problem problem) {
    return REGISTRY.stream().filter(entry -> entry.problem == problem).map(Entry::name).toList();
  }

  /**
   * A plan whose certificate is safe, whatever the algorithm proposed.
   *
   * @throws BadInputException if the problem has no algorithm of that name, or is too large for it
   */
  public static Plan solve(PlanRequest request, String algorithm) {
    Problem problem = request.problem();
    for (Entry entry : REGISTRY) {
      if (entry.problem == problem && entry.name.equalsIgnoreCase(algorithm)) {
        return finish(request, entry.algorithm.propose(request));
      }
    }
    throw new BadInputException(
        "there is no algorithm '"
            + algorithm
            + "' for the "
            + problem
            + " problem; choose from "
            + String.join(", ", names(problem)));
  }

  /**
   * A plan from levels that were found elsewhere. They are lowered if they cannot be certified.
   *
   * @param counts see {@link Plan#counts}
   */
  public static Plan certify(
      PlanRequest request, Levels levels, List<String> notes, Map<String, Long> counts) {
    levels.requireSize(request.bench().chargers().size());
    return finish(request, new Proposal(levels, null, notes, counts));
  }

  static Plan finish(PlanRequest request, Proposal proposal) {
    Bench bench = request.bench();
    List<String> notes = new ArrayList<>(proposal.notes());
    Certificate certificate = Exposure.certify(bench, proposal.levels());
    if (!certificate.safe()) {
      notes.add(
          "The algorithm's own levels could not be certified (EMR up to "
              + Numbers.brief(certificate.peak().upper())
              + " µW/cm²), so they were lowered.");
      certificate = Repair.certified(request, proposal.levels());
    }
    notes.addAll(LoneChargers.notes(bench, Levels.all(bench.chargers().size(), 1)));
    List<String> unreachable =
        IntStream.range(0, bench.nodes().size())
            .filter(node -> !request.gains().isReached(node))
            .mapToObj(node -> bench.nodes().get(node).id())
            .toList();
    if (bench.nodes().isEmpty()) {
      notes.add("The bench has no nodes, so there is nothing to charge.");
    } else if (unreachable.size() == bench.nodes().size()) {
      notes.add(
          "No node is in range of any charger, so nothing is charged"
              + (certificate.levels().anyOn() ? ", although chargers are on." : "."));
    } else if (!unreachable.isEmpty()) {
      notes.add(unreachableNote(unreachable));
    }
    double objective = request.gains().objective(request.problem(), certificate.levels());
    Double bound = proposal.bound();
    // The two sums round differently, and a bound must not come out under what was reached.
    return new Plan(
        certificate,
        objective,
        bound == null ? null : Math.max(bound, objective),
        unreachable,
        notes,
        proposal.counts());
  }

  private static String unreachableNote(List<String> ids) {
    int named = Math.min(ids.size(), MAX_NAMED_NODES);
    return "No charger reaches "
        + String.join(", ", ids.subList(0, named))
        + (ids.size() > named ? " and " + (ids.size() - named) + " more." : ".");
  }
}
