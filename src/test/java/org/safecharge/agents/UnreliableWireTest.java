package org.safecharge.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Node;
import org.safecharge.model.Point;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.internal.distributed.Assignment;
import org.safecharge.plan.internal.distributed.DistributedAlgorithm;

/** Agents on a simulated broker that repeats, reorders and loses frames. */
class UnreliableWireTest {
  private final AgentRuns runs = new AgentRuns();
  private final ScheduledExecutorService deliveries = Executors.newSingleThreadScheduledExecutor();
  private final Map<Integer, Consumer<String>> receivers = new ConcurrentHashMap<>();
  private final Map<Integer, List<String>> history = new ConcurrentHashMap<>();
  private final Random random = new Random(1);
  private volatile Predicate<String> lost = frame -> false;

  @AfterEach
  void stop() {
    runs.close();
    deliveries.shutdownNow();
  }

  @ParameterizedTest
  @EnumSource(names = "PRIMAL_DUAL", mode = EnumSource.Mode.EXCLUDE)
  void lateAndRepeatedFramesChangeNothingOnAFieldOfManySquares(DistributedAlgorithm algorithm)
      throws Exception {
    PlanRequest request = AgentRuns.request(row(), algorithm);
    AgentRuns.assertAgree(request, algorithm, startAll(request, algorithm, AgentRuns.PATIENT));
  }

  @Test
  void framesOfAnEarlierRunAreNotBelievedAndLostOnesAreSentAgain() throws Exception {
    DistributedAlgorithm algorithm = DistributedAlgorithm.SCAPE;
    PlanRequest earlier = AgentRuns.request(row(), algorithm);
    AgentRuns.assertAgree(earlier, algorithm, startAll(earlier, algorithm, AgentRuns.PATIENT));

    // The same settings, so that only the tokens tell the two runs apart.
    Bench moved = row().withChargers(row().chargers().stream().map(c -> c.times(1.3)).toList());
    PlanRequest request = AgentRuns.request(moved, algorithm);
    assertThat(Planners.solve(request, "scape").levels())
        .isNotEqualTo(Planners.solve(earlier, "scape").levels());
    Set<Integer> roundsToLose = ConcurrentHashMap.newKeySet();
    roundsToLose.addAll(List.of(3, 9));
    lost =
        frame ->
            frame.contains("DATA")
                && roundsToLose.remove(
                    (int) AgentJson.read(frame, AgentMessage.class).orElseThrow().round());
    AgentRuns.assertAgree(request, algorithm, startAll(request, algorithm, AgentRuns.PATIENT));
    assertThat(roundsToLose).isEmpty();
  }

  @Test
  void anAgentThatDiesInARunIsNamedByAllOthers() {
    AtomicBoolean dead = new AtomicBoolean();
    lost =
        text -> {
          AgentMessage frame = AgentJson.read(text, AgentMessage.class).orElseThrow();
          dead.compareAndSet(false, frame.from() == 2 && frame.round() > 8);
          return dead.get() && frame.from() == 2;
        };
    DistributedAlgorithm algorithm = DistributedAlgorithm.PRIMAL_DUAL;
    PlanRequest request = AgentRuns.request(row(), algorithm);
    List<Future<ChargerAgent.Result>> agents = new ArrayList<>();
    for (Assignment assignment : Assignment.allOf(request, algorithm)) {
      boolean sink = assignment.member().id() == 0;
      agents.add(start(request, assignment, sink ? Duration.ofSeconds(2) : AgentRuns.PATIENT));
    }
    for (int place : List.of(0, 1, 3, 4)) {
      assertThatThrownBy(agents.get(place)::get).hasMessageEndingWith("waiting for agent c2");
    }
  }

  @Test
  void anAgentWithOtherSettingsIsNotRunWith() {
    DistributedAlgorithm algorithm = DistributedAlgorithm.SCAPE;
    Bench pair = row().withChargers(row().chargers().subList(0, 2));
    PlanRequest request = AgentRuns.request(pair, algorithm);
    Future<?> other =
        start(
            request,
            Assignment.allOf(request.withEpsilon(0.3), algorithm).get(1),
            AgentRuns.PATIENT);
    Future<?> first =
        start(request, Assignment.allOf(request, algorithm).get(0), Duration.ofSeconds(1));

    assertThatThrownBy(first::get)
        .hasMessageContaining("agent c1 has other settings: [scape, epsilon 0.3");
    assertThat(other).isNotDone();
  }

  /** Four chargers that overlap across the borders of squares, and one that hears nobody. */
  private static Bench row() {
    List<Charger> chargers = new ArrayList<>();
    List<Node> nodes = new ArrayList<>();
    for (double x : new double[] {-0.4, 0.3, 1.6, 2.2, 9}) {
      chargers.add(
          new Charger("c" + chargers.size(), new Point(x, 0.5), 0, ChargerModel.disc(1, 1, 1)));
      nodes.add(new Node("n" + nodes.size(), new Point(x + 0.1, 0.6 + x / 50)));
    }
    return Bench.of("row", 1.1, chargers, nodes);
  }

  private List<Future<ChargerAgent.Result>> startAll(
      PlanRequest request, DistributedAlgorithm algorithm, Duration timeout) {
    receivers.clear();
    return Assignment.allOf(request, algorithm).stream()
        .map(assignment -> start(request, assignment, timeout))
        .toList();
  }

  private Future<ChargerAgent.Result> start(
      PlanRequest request, Assignment assignment, Duration timeout) {
    int place = assignment.member().id();
    Roster roster = Roster.of(request.bench(), false);
    Wire wire = new UnreliableWire(place);
    return runs.start(
        () -> AgentRuns.agent(request.bench(), place, timeout).run(wire, roster, assignment));
  }

  private final class UnreliableWire implements Wire {
    private final int place;
    private final List<String> leftOver;

    UnreliableWire(int place) {
      this.place = place;
      leftOver = List.copyOf(history.getOrDefault(place, List.of()));
    }

    @Override
    public void listen(Consumer<String> receiver) {
      receivers.put(place, receiver);
      leftOver.forEach(frame -> deliverLater(place, frame));
      List.of("", "null", "{}", "[1").forEach(junk -> deliverLater(place, junk));
    }

    @Override
    public boolean send(int party, String frame) {
      history
          .computeIfAbsent(party, key -> Collections.synchronizedList(new ArrayList<>()))
          .add(frame);
      if (!lost.test(frame)) {
        deliverLater(party, frame);
        deliverLater(party, frame);
      }
      return true;
    }

    @Override
    public boolean isConnected() {
      return true;
    }

    private void deliverLater(int party, String frame) {
      Future<?> unused =
          deliveries.schedule(
              () -> receivers.getOrDefault(party, nobody -> {}).accept(frame),
              random.nextInt(8),
              TimeUnit.MILLISECONDS);
    }
  }
}
