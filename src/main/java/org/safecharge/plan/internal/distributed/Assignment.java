package org.safecharge.plan.internal.distributed;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.safecharge.exposure.Exposure;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Levels;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.Repair;
import org.safecharge.plan.internal.agents.Member;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.RadioCost;
import org.safecharge.plan.internal.agents.Terms;
import org.safecharge.plan.internal.agents.Transport;

/** One charger's part in a run: all that its agent knows before the first message. */
public record Assignment(DistributedAlgorithm algorithm, Terms terms, Member member) {
  /**
   * What one agent proposes.
   *
   * @param simulated what {@code solve} counts for the same run, for all agents together
   * @param traffic what all agents together really sent, up to the end of the algorithm
   */
  public record Outcome(
      double level, List<String> notes, Map<String, Long> simulated, Map<String, Long> traffic) {}

  private record Closing(
      Charger charger, double level, RadioCost.Share cost, Map<String, Long> traffic) {}

  /** One for each charger, in the bench's order. */
  public static List<Assignment> allOf(PlanRequest request, DistributedAlgorithm algorithm) {
    Terms terms = Terms.of(request);
    return Member.allOf(request).stream()
        .map(member -> new Assignment(algorithm, terms, member))
        .toList();
  }

  /**
   * Runs the algorithm with the other agents. In a last round they tell each other their chargers
   * and levels, so that each can certify the whole, and lower its level as {@code solve} would.
   */
  public Outcome run(
      Transport transport) { // An agent that stopped by itself would fall out of step, so only its
    // transport may end it.
    Network network = new Network(transport, List.of(member), terms, Progress.NONE);
    Proposal own =
        terms.limit().allowedEmr() == 0 ? Proposal.of(Levels.off(1)) : algorithm.run(network);
    Closing closing =
        new Closing(member.charger(), own.levels().get(0), network.cost(), transport.traffic());
    List<Closing> all = network.gather(Closing.class, self -> closing);

    Bench heard = terms.bench(all.stream().map(Closing::charger).toList());
    Levels levels = Levels.of(all.stream().mapToDouble(Closing::level).toArray());
    List<String> notes = new ArrayList<>(network.holdsAll() ? List.of() : own.notes());
    if (!Exposure.certify(heard, levels).safe()) {
      levels = Repair.certified(PlanRequest.of(heard, algorithm.problem()), levels).levels();
      notes.add("The algorithm's own levels could not be certified, so they were lowered.");
    }
    Map<String, Long> simulated = RadioCost.total(all.stream().map(Closing::cost).toList());
    simulated.putAll(own.counts());
    Map<String, Long> traffic = new LinkedHashMap<>();
    all.forEach(each -> each.traffic().forEach((name, n) -> traffic.merge(name, n, Long::sum)));
    return new Outcome(levels.get(member.id()), notes, simulated, traffic);
  }
}
