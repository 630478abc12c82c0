package org.safecharge.plan.internal.agents;

import java.util.ArrayList;
import java.util.List;
import org.safecharge.model.Charger;
import org.safecharge.model.Point;
import org.safecharge.plan.Gains;
import org.safecharge.plan.PlanRequest;

/**
 * All that an agent knows of the bench at the start: its charger, and the nodes that it reaches.
 */
public record Member(int id, Charger charger, List<Link> links) implements Agent {
  /** A node that the charger reaches, and the utility that it gets at full level. */
  public record Link(int node, Point position, double gain) {}

  /** One for each charger, in the bench's order. */
  public static List<Member> allOf(PlanRequest request) {
    List<Member> members = new ArrayList<>();
    for (Charger charger : request.bench().chargers()) {
      members.add(new Member(members.size(), charger, new ArrayList<>()));
    }
    Gains gains = request.gains();
    for (int node = 0; node < gains.nodes(); node++) {
      Point position = request.bench().nodes().get(node).position();
      for (int charger : gains.chargersReaching(node)) {
        members.get(charger).links.add(new Link(node, position, gains.get(node, charger)));
      }
    }
    return members;
  }
}
