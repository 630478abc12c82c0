package org.safecharge.plan.budget;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A change of nodes, with a limit on how much the levels may change in response.
 *
 * @param leave ids of nodes
 * @param levels those now in force, one for each site; without them, TCA's for the earlier nodes
 * @param maxCost the paper's F: the most that the sites' powers may change, summed, in the budget's
 *     unit
 * @param trigger the paper's δ: levels stay unless this fraction of the nodes leaves or joins
 */
public record Reconfiguration(
    Set<String> leave,
    List<Receiver> join,
    @Nullable List<Integer> levels,
    double maxCost,
    double trigger) {
  public Reconfiguration {
    if (!(maxCost >= 0 && trigger >= 0)) {
      throw new IllegalArgumentException("maxCost and trigger must be 0 or more");
    }
    leave = Set.copyOf(leave);
    join = List.copyOf(join);
    levels = levels == null ? null : List.copyOf(levels);
  }

  /** The nodes after the change. */
  public List<Receiver> applyTo(List<Receiver> nodes) {
    return Stream.concat(nodes.stream().filter(node -> !leave.contains(node.id())), join.stream())
        .toList();
  }

  /**
   * The result of a reconfiguration.
   *
   * @param turnover the nodes that left or joined, as a fraction of the earlier ones
   * @param cost the change in power, summed over the sites
   */
  public record Outcome(
      Allocation allocation,
      List<Integer> before,
      double turnover,
      boolean triggered,
      double cost) {}
}
