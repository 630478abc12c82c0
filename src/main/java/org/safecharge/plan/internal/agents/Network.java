package org.safecharge.plan.internal.agents;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.StoppedException;
import org.safecharge.plan.internal.agents.Transport.Envelope;

/**
 * Takes the agents of one process through lockstep rounds: all of them in a simulation, and one on
 * a charger's own host. Every process runs the same code, on the agents that it holds, and learns
 * of the others only through the {@link Transport}.
 *
 * <p>Costs are counted as in the papers: the sink stands in the chargers' midst, and one hop spans
 * twice the longest charging range.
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

  /** The outcome of an election, as each candidate works it out. */
  public record Elected(Region region, int head) {}

  private record Station(Point position, double rangeM) {}

  private record Candidacy(List<Region> regions) {}

  private final Transport transport;
  private final List<Member> members;
  private final Terms terms;
  private final RadioCost cost = new RadioCost();
  private final List<Point> positions;
  private final Point sinkPosition;
  private final double rangeM;
  private Progress progress;

  /** Starts with a roll call, in which each agent gives its position and range. */
  public Network(Transport transport, List<Member> members, Terms terms, Progress progress) {
    this.transport = transport;
    this.members = members;
    this.terms = terms;
    this.progress = progress;
    List<Station> stations =
        gather(
            Station.class,
            member -> new Station(member.charger().position(), member.charger().model().rangeM()));
    positions = stations.stream().map(Station::position).toList();
    sinkPosition = middle(positions);
    rangeM =
        stations.stream().mapToDouble(Station::rangeM).max().orElse(0) + 10 * ChargerModel.TOUCH_M;
  }

  /** Every charger's agent, in this process. */
  public static Network simulated(PlanRequest request) {
    return new Network(
        Transport.IN_PROCESS, Member.allOf(request), Terms.of(request), request.progress());
  }

  /** The agents of this process, by rising id. */
  public List<Member> members() {
    return members;
  }

  /** The sink if this process plays it, and otherwise nobody. */
  public List<Sink> sink() {
    return holdsSink() ? List.of(new Sink()) : List.of();
  }

  /** How many chargers answered the roll call. */
  public int size() {
    return positions.size();
  }

  public boolean holdsAll() {
    return members.size() == size();
  }

  public Terms terms() {
    return terms;
  }

  public Progress progress() {
    return progress;
  }

  /** The papers' D: no charger reaches this far. */
  public double rangeM() {
    return rangeM;
  }

  public <A extends Agent, I, O> Mail<O> round(
      Round<O> round, List<A> agents, Mail<I> mail, Turn<A, I, O> turn) {
    List<Envelope<O>> sent = new ArrayList<>();
    for (A agent : agents) {
      StoppedException.check(progress);
      turn.take(
          agent,
          mail.of(agent),
          (receiver, message) -> sent.add(new Envelope<>(agent.id(), receiver, message)));
    }
    List<Envelope<O>> received = transport.exchange(round, sent);
    for (Envelope<O> envelope : round.flow() == Round.Flow.TO_SINK ? received : sent) {
      count(envelope.sender(), envelope.receiver());
    }
    if (round.flow() == Round.Flow.AMONG_CHARGERS) {
      cost.endRound(false);
    } else {
      cost.endSinkRound();
    }
    Mail<O> delivered = new Mail<>();
    received.forEach(envelope -> delivered.add(envelope.receiver(), envelope.message()));
    return delivered;
  }

  /** A round in which the agents send without having received anything. */
  public <A extends Agent, O> Mail<O> open(
      Round<O> round, List<A> agents, BiConsumer<A, Outbox<O>> turn) {
    return round(round, agents, Mail.none(), (agent, inbox, outbox) -> turn.accept(agent, outbox));
  }

  /** Applies a function to each agent's inbox. Nothing is sent. */
  public <A extends Agent, I, R> List<R> read(
      List<A> agents, Mail<I> mail, BiFunction<A, List<I>, R> reader) {
    return agents.stream().map(agent -> reader.apply(agent, mail.of(agent))).toList();
  }

  /** A round in which each agent broadcasts, and keeps what came from within a hop. */
  public <A extends Agent, M> Mail<M> announce(
      Class<M> type, List<A> agents, Function<A, M> announcement) {
    List<Envelope<M>> broadcasts = broadcast(type, agents, announcement);
    Mail<M> heard = new Mail<>();
    for (A agent : agents) {
      StoppedException.check(progress);
      for (Envelope<M> envelope : broadcasts) {
        if (envelope.sender() != agent.id() && hops(envelope.sender(), agent.id()) <= 1) {
          heard.add(agent.id(), envelope.message());
          count(envelope.sender(), agent.id());
        }
      }
    }
    cost.endRound(false);
    return heard;
  }

  /**
   * A round in which each agent broadcasts the regions that it belongs to. A region's head is the
   * candidate nearest the middle of them all, which keeps the trips to it short.
   */
  public <A extends Agent> Mail<Elected> elect(
      List<A> agents, Function<A, Collection<Region>> regions) {
    Map<Region, List<Integer>> candidates = new HashMap<>();
    for (Envelope<Candidacy> envelope :
        broadcast(Candidacy.class, agents, a -> new Candidacy(List.copyOf(regions.apply(a))))) {
      for (Region region : envelope.message().regions()) {
        candidates.computeIfAbsent(region, key -> new ArrayList<>()).add(envelope.sender());
      }
    }
    Map<Region, Elected> outcomes = new HashMap<>();
    candidates.forEach((region, ids) -> outcomes.put(region, new Elected(region, central(ids))));
    Mail<Elected> heard = new Mail<>();
    for (A agent : agents) {
      StoppedException.check(progress);
      for (Region region : regions.apply(agent)) {
        Elected outcome = Objects.requireNonNull(outcomes.get(region));
        heard.add(agent.id(), outcome);
        count(outcome.head(), agent.id());
      }
    }
    cost.endRound(true);
    return heard;
  }

  /**
   * One value from every charger, by rising id, in every process. It serves to start and end a run
   * together, is no step of a published algorithm, and so is not counted.
   */
  public <M> List<M> gather(Class<M> type, Function<Member, M> value) {
    return broadcast(type, members, value).stream().map(Envelope::message).toList();
  }

  /** The level that each of this process's chargers was sent. One that was sent none is off. */
  public double[] levels(Mail<Double> orders) {
    return members.stream()
        .mapToDouble(member -> orders.of(member).stream().findFirst().orElse(0.0))
        .toArray();
  }

  /** Later rounds run even if the work is told to stop, so that an answer can be handed out. */
  public void finishRegardless() {
    progress = Progress.NONE;
  }

  public RadioCost.Share cost() {
    return cost.share();
  }

  /** The levels of this process's chargers, with the cost of the run if it held them all. */
  public Proposal proposal(double[] levels) {
    if (!holdsAll()) {
      return Proposal.of(Levels.of(levels));
    }
    String note =
        "The agents ran in one process, each seeing only its own messages. No radio was used.";
    return new Proposal(Levels.of(levels), null, List.of(note), RadioCost.total(List.of(cost())));
  }

  private <A extends Agent, M> List<Envelope<M>> broadcast(
      Class<M> type, List<A> agents, Function<A, M> message) {
    return transport.exchange(
        Round.amongChargers(type),
        agents.stream()
            .map(agent -> new Envelope<>(agent.id(), Transport.EVERYONE, message.apply(agent)))
            .toList());
  }

  private boolean holdsSink() {
    return members.stream().anyMatch(member -> member.id() == Sink.HOST);
  }

  /** Of two that are as near the middle, the lower id. */
  private int central(List<Integer> ids) {
    Point middle = middle(ids.stream().map(positions::get).toList());
    return Collections.min(
        ids,
        Comparator.<Integer>comparingDouble(id -> positions.get(id).distanceTo(middle))
            .thenComparingInt(id -> id));
  }

  private static Point middle(List<Point> points) {
    return new Point(
        points.stream().mapToDouble(Point::x).average().orElse(0),
        points.stream().mapToDouble(Point::y).average().orElse(0));
  }

  private void count(int sender, int receiver) {
    if (sender != receiver) {
      cost.count(hops(sender, receiver));
    }
  }

  private double hops(int sender, int receiver) {
    return position(sender).distanceTo(position(receiver)) / (2 * rangeM);
  }

  private Point position(int id) {
    return id == SINK ? sinkPosition : positions.get(id);
  }
}
