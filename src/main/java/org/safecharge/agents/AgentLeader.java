package org.safecharge.agents;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.safecharge.model.Levels;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.distributed.Assignment;
import org.safecharge.plan.internal.distributed.DistributedAlgorithm;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An experiment's side: it tells each waiting agent its own part, and collects their levels. */
public final class AgentLeader {
  private static final Logger LOG = LoggerFactory.getLogger(AgentLeader.class);

  private final AgentBroker broker;
  private final Duration timeout;

  public AgentLeader(AgentBroker broker, Duration timeout) {
    this.broker = broker;
    this.timeout = timeout;
  }

  /**
   * The agents' levels, certified here against the request's own bench.
   *
   * @throws IOException if the broker or an agent is missing, or an agent fails
   */
  public Plan plan(PlanRequest request, String algorithm) throws IOException, InterruptedException {
    List<Assignment> assignments =
        Assignment.allOf(request, DistributedAlgorithm.named(request.problem(), algorithm));
    Roster roster = Roster.of(request.bench(), true);
    try (MqttWire wire = MqttWire.open(broker, roster.leader(), timeout, LOG::info)) {
      return plan(wire, roster, request, assignments);
    }
  }

  private Plan plan(Wire wire, Roster roster, PlanRequest request, List<Assignment> assignments)
      throws IOException, InterruptedException {
    Session session =
        new Session(wire, roster, roster.leader(), roster.ledSettings(), timeout, LOG::warn);
    try {
      session.join(false);
      long startNanos = System.nanoTime();
      List<Assignment.Outcome> outcomes = collect(session, assignments, request.progress());
      long millis = Duration.ofNanos(System.nanoTime() - startNanos).toMillis();
      session.leave();
      return certified(request, outcomes, millis);
    } catch (AgentFailure e) {
      session.abort(String.valueOf(e.getMessage()));
      throw new IOException(e.getMessage(), e);
    } catch (InterruptedException e) {
      session.abort("it was stopped");
      throw e;
    }
  }

  private static List<Assignment.Outcome> collect(
      Session session, List<Assignment> assignments, Progress progress)
      throws InterruptedException {
    List<Integer> agents = IntStream.range(0, assignments.size()).boxed().toList();
    for (int agent : agents) {
      session.send(
          agent, SessionTransport.ASSIGNMENT_ROUND, AgentJson.write(assignments.get(agent)));
    }
    List<Assignment.Outcome> outcomes = new ArrayList<>();
    session
        .receive(agents, SessionTransport.OUTCOME_ROUND, progress::shouldStop)
        .forEach(
            (agent, text) ->
                outcomes.add(
                    AgentJson.read(text, Assignment.Outcome.class)
                        .filter(outcome -> outcome.level() >= 0 && outcome.level() <= 1)
                        .orElseThrow(() -> session.unreadable(agent))));
    return outcomes;
  }

  private static Plan certified(
      PlanRequest request, List<Assignment.Outcome> outcomes, long millis) {
    Assignment.Outcome first = outcomes.get(0);
    Map<String, Long> counts = new LinkedHashMap<>(first.simulated());
    counts.putAll(first.traffic());
    counts.put("mqttMillis", millis);
    List<String> notes = new ArrayList<>(first.notes());
    notes.add(
        String.format(
            Locale.ROOT,
            "The agents sent %d MQTT messages, %d bytes, in %.2f s. The simulated count is %d messages in %d rounds.",
            counts.get("mqttMessages"),
            counts.get("mqttBytes"),
            millis / 1000.0,
            counts.get("messages"),
            counts.get("rounds")));
    Levels levels = Levels.of(outcomes.stream().mapToDouble(Assignment.Outcome::level).toArray());
    return Planners.certify(request, levels, notes, counts);
  }
}
