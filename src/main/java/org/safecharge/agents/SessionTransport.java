package org.safecharge.agents;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.safecharge.calibration.Envelope;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Round;
import org.safecharge.plan.internal.agents.Sink;
import org.safecharge.plan.internal.agents.Transport;

/**
 * An algorithm's rounds over a {@link Session}. An agent sends to every agent that could get a
 * message from it in a round, even when it has none, since that is how the round is known to be
 * over.
 */
final class SessionTransport implements Transport {
  /** An experiment's assignment comes before the algorithm's rounds. */
  static final long ASSIGNMENT_ROUND = 0;

  /** The answer to an experiment comes after them all. */
  static final long OUTCOME_ROUND = Long.MAX_VALUE;

  private final Session session;
  private final int self;
  private final List<Integer> others;
  private long number = ASSIGNMENT_ROUND;

  SessionTransport(Session session, int agents, int self) {
    this.session = session;
    this.self = self;
    others = IntStream.range(0, agents).filter(agent -> agent != self).boxed().toList();
  }

  @Override
  public <M> List<Envelope<M>> exchange(Round<M> round, List<Envelope<M>> sent) {
    number++;
    for (int other : others) {
      if (carries(round, self, other)) {
        session.send(other, number, AgentJson.write(addressedTo(other, sent)));
      }
    }
    Map<Integer, List<Envelope<M>>> bySender = new TreeMap<>();
    bySender.put(self, addressedTo(self, sent));
    try {
      session
          .receive(others.stream().filter(other -> carries(round, other, self)).toList(), number)
          .forEach(
              (other, text) ->
                  bySender.put(
                      other,
                      AgentJson.readEnvelopes(text, round.type())
                          .orElseThrow(() -> session.unreadable(other))));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AgentFailure("it was stopped");
    }
    return bySender.values().stream().flatMap(List::stream).toList();
  }

  @Override
  public Map<String, Long> traffic() {
    return session.traffic();
  }

  private static boolean carries(Round<?> round, int from, int to) {
    return switch (round.flow()) {
      case AMONG_CHARGERS -> true;
      case TO_SINK -> to == Sink.HOST;
      case FROM_SINK -> from == Sink.HOST;
    };
  }

  private static <M> List<Envelope<M>> addressedTo(int agent, List<Envelope<M>> sent) {
    return sent.stream()
        .filter(
            envelope ->
                envelope.receiver() == agent
                    || envelope.receiver() == EVERYONE
                    || (envelope.receiver() == Network.SINK && agent == Sink.HOST))
        .toList();
  }
}
