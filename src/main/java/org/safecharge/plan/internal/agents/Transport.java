package org.safecharge.plan.internal.agents;

import java.util.List;
import java.util.Map;

/** Carries the messages of each round between the processes that hold the agents. */
public interface Transport {
  /** The receiver of a broadcast. Its sender gets it too. */
  int EVERYONE = -2;

  /** For a process that holds every agent. */
  Transport IN_PROCESS =
      new Transport() {
        @Override
        public <M> List<Envelope<M>> exchange(Round<M> round, List<Envelope<M>> sent) {
          return sent;
        }
      };

  /** A message with the ids of its sender and receiver. */
  record Envelope<M>(int sender, int receiver, M message) {}

  /**
   * Sends what this process's agents wrote in a round, and waits for all that was written to them.
   * Every process calls it once in every round.
   *
   * @return each message once, by rising sender, and then in the order of sending
   */
  <M> List<Envelope<M>> exchange(Round<M> round, List<Envelope<M>> sent);

  /** What this process has really sent so far, by name. */
  default Map<String, Long> traffic() {
    return Map.of();
  }
}
