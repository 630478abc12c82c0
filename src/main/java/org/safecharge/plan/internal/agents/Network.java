package org.safecharge.plan.internal.agents;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.StoppedException;

/**
 * Carries messages between the chargers and a sink in their midst, in lockstep rounds, and counts
 * them. As in the papers, one hop spans twice the longest charging range.
 */
public final class Network {
  public static final int SINK = -1;

  /** Where an agent puts what it sends in a round. */
  @FunctionalInterface
  public interface Outbox<M> {
    void send(int receiver, M message);
  }

  /** What an agent does in a round, given the messages sent to it in the round before. */
  @FunctionalInterface
  public interface Turn<A, I, O> {
    void take(A agent, List<I> inbox, Outbox<O> outbox);
  }

  /** The outcome of an election, as each member of the group hears it. */
  public record Elected<K>(K group, int head) {}

  private final List<Point> positions;
  private final Point sink;
  private final double rangeM;
  private Progress progress;
  private long rounds;
  private long messages;
  private long delayHops;
  private long hopsThisRound;

  public Network(Bench bench, Progress progress) {
    this.progress = progress;
    positions = bench.chargers().stream().map(Charger::position).toList();
    sink =
        new Point(
            positions.stream().mapToDouble(Point::x).average().orElse(0),
            positions.stream().mapToDouble(Point::y).average().orElse(0));
    rangeM =
        bench.chargers().stream().mapToDouble(c -> c.model().rangeM()).max().orElse(0)
            + 10 * ChargerModel.TOUCH_M;
  }

  /** The papers' D, which every agent knows: no charger reaches this far. */
  public double rangeM() {
    return rangeM;
  }

  public <A extends Agent, I, O> Mail<O> round(List<A> agents, Mail<I> mail, Turn<A, I, O> turn) {
    Mail<O> sent = new Mail<>();
    for (A agent : agents) {
      StoppedException.check(progress);
      turn.take(
          agent,
          mail.of(agent),
          (receiver, message) -> {
            sent.add(receiver, message);
            count(agent.id(), receiver);
          });
    }
    endRound();
    return sent;
  }

  /** A round in which the agents send without having received anything. */
  public <A extends Agent, O> Mail<O> open(List<A> agents, BiConsumer<A, Outbox<O>> turn) {
    return round(agents, Mail.none(), (agent, inbox, outbox) -> turn.accept(agent, outbox));
  }

  /** Applies a function to each agent's inbox. Nothing is sent. */
  public <A extends Agent, I, R> List<R> read(
      List<A> agents, Mail<I> mail, BiFunction<A, List<I>, R> reader) {
    return agents.stream().map(agent -> reader.apply(agent, mail.of(agent))).toList();
  }

  /** A round in which each agent sends one message to all that are within a hop. */
  public <A extends Agent, M> Mail<M> announce(List<A> agents, Function<A, M> announcement) {
    Mail<M> heard = new Mail<>();
    for (A agent : agents) {
      StoppedException.check(progress);
      M message = announcement.apply(agent);
      Point from = position(agent.id());
      for (A other : agents) {
        if (other.id() != agent.id() && from.distanceTo(position(other.id())) <= 2 * rangeM) {
          heard.add(other.id(), message);
          count(agent.id(), other.id());
        }
      }
    }
    endRound();
    return heard;
  }

  /**
   * A round in which each agent broadcasts its id in the regions that it belongs to. The first in a
   * region, in the order given, becomes its head.
   */
  public <A extends Agent, K> Mail<Elected<K>> elect(
      List<A> agents, Function<A, Collection<K>> regions) {
    Map<K, Elected<K>> outcomes = new HashMap<>();
    Mail<Elected<K>> heard = new Mail<>();
    for (A agent : agents) {
      StoppedException.check(progress);
      for (K region : regions.apply(agent)) {
        Elected<K> outcome =
            outcomes.computeIfAbsent(region, key -> new Elected<>(key, agent.id()));
        heard.add(agent.id(), outcome);
        count(outcome.head(), agent.id());
      }
    }
    endRound();
    return heard;
  }

  /** The level that each charger was last sent. One that was sent none is off. */
  public double[] levels(List<? extends Agent> chargers, Mail<Double> orders) {
    return chargers.stream()
        .mapToDouble(charger -> orders.of(charger).stream().findFirst().orElse(0.0))
        .toArray();
  }

  /** Later rounds run even if the work is told to stop, so that an answer can be handed out. */
  public void finishRegardless() {
    progress = Progress.NONE;
  }

  /** The levels, with what it cost the agents to agree on them. */
  public Proposal proposal(double[] levels) {
    return Proposal.of(Levels.of(levels))
        .withCount("rounds", rounds)
        .withCount("messages", messages)
        .withCount("delayHops", delayHops)
        .withNote(
            "The agents ran in one process, each seeing only its own messages. No radio was used.");
  }

  private void count(int sender, int receiver) {
    if (sender != receiver) {
      messages++;
      double hops = position(sender).distanceTo(position(receiver)) / (2 * rangeM);
      hopsThisRound = Math.max(hopsThisRound, Math.max(1, (long) Math.ceil(hops)));
    }
  }

  private void endRound() {
    rounds += hopsThisRound > 0 ? 1 : 0;
    delayHops += hopsThisRound;
    hopsThisRound = 0;
  }

  private Point position(int id) {
    return id == SINK ? sink : positions.get(id);
  }
}
