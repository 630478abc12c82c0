package org.safecharge.plan.internal.scape;

import java.util.List;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.model.Point;
import org.safecharge.plan.internal.agents.Agent;
import org.safecharge.plan.internal.agents.Member;

/**
 * A charger's position, nodes and reduced constraints, as it sends them to the agent that plans for
 * it.
 *
 * @param constraints those that involve it, as loads by rising charger that may sum to 1 at most
 */
public record ChargerReport(
    int id, Point position, List<Member.Link> links, List<SparseRow> constraints) implements Agent {
  public double totalGain() {
    return links.stream().mapToDouble(Member.Link::gain).sum();
  }
}
