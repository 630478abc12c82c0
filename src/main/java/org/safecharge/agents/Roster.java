package org.safecharge.agents;

import java.util.List;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;

/**
 * The parties to a run: an agent for each charger, in the bench's order, and then the experiment if
 * one leads the run.
 */
record Roster(List<String> chargerIds, boolean led) {
  /** Every pair of agents exchanges a frame in most rounds. */
  private static final int MAX_AGENTS = 100;

  private static final int MAX_NAMED = 10;

  static Roster of(Bench bench, boolean led) {
    if (bench.chargers().size() > MAX_AGENTS) {
      throw new BadInputException(
          "at most "
              + MAX_AGENTS
              + " agents can run over MQTT, but bench "
              + bench.name()
              + " has "
              + bench.chargers().size()
              + " chargers; solve simulates more in one process");
    }
    return new Roster(bench.chargers().stream().map(Charger::id).toList(), led);
  }

  int agents() {
    return chargerIds.size();
  }

  int parties() {
    return agents() + (led ? 1 : 0);
  }

  /** The experiment's place. */
  int leader() {
    return agents();
  }

  /** Such as "agent c2", "agents c2, c5" or "the experiment". */
  String name(List<Integer> parties) {
    List<String> ids = parties.stream().filter(p -> p < agents()).map(chargerIds::get).toList();
    if (ids.isEmpty()) {
      return "the experiment";
    }
    return (ids.size() == 1 ? "agent " : "agents ")
        + String.join(", ", ids.subList(0, Math.min(ids.size(), MAX_NAMED)))
        + (ids.size() > MAX_NAMED ? " and " + (ids.size() - MAX_NAMED) + " more" : "");
  }

  /** What parties compare, so that those with different lists of chargers never run together. */
  String settings(String task) {
    return task
        + ", "
        + agents()
        + " chargers (list "
        + Integer.toHexString(chargerIds.hashCode())
        + ")";
  }

  String ledSettings() {
    return settings("plans for experiments");
  }
}
