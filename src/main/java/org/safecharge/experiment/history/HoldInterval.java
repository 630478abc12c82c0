package org.safecharge.experiment.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.journal.Event;
import org.safecharge.journal.EventJson;

/**
 * What the nodes received during one interval of a hold. It is stored with these fields, but is no
 * {@link RunEvent}: a run keeps those in memory, and a hold may last for months.
 *
 * @param heldSeconds how long the hold had lasted at the interval's end
 * @param nodes in the bench's order
 */
public record HoldInterval(int trial, double heldSeconds, double seconds, List<NodePower> nodes) {
  /**
   * One node's part.
   *
   * @param powerMw null when the node was not heard
   * @param expectedMw what the hold compared that with
   * @param energyJ since the hold began; intervals without a known power add nothing
   */
  public record NodePower(
      String nodeId, @Nullable Observation powerMw, double expectedMw, double energyJ) {}

  public HoldInterval {
    nodes = List.copyOf(nodes);
  }

  public static HoldInterval of(Event row) {
    return EventJson.read(row, HoldInterval.class);
  }
}
