package org.safecharge.agents;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.plan.internal.agents.Terms;
import org.safecharge.plan.internal.distributed.Assignment;

/** One charger's agent on the broker. It only proposes a level, and never reaches a device. */
public final class ChargerAgent {
  /** How long a party that is needed may be silent, unless the user says otherwise. */
  public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

  /**
   * The end of a run.
   *
   * @param elapsed from the moment that all had joined
   */
  public record Result(Assignment.Outcome outcome, Duration elapsed) {}

  private final Bench bench;
  private final int self;
  private final Duration timeout;
  private final Consumer<String> log;

  /** Of the bench it takes only the chargers' ids, to know whom to wait for. */
  public ChargerAgent(Bench bench, int self, Duration timeout, Consumer<String> log) {
    this.bench = bench;
    this.self = self;
    this.timeout = timeout;
    this.log = log;
  }

  /**
   * Takes part in one run.
   *
   * @throws IOException if the broker or another agent is missing, or another agent fails
   */
  public Result run(AgentBroker broker, Assignment assignment)
      throws IOException, InterruptedException {
    Roster roster = Roster.of(bench, false);
    try (MqttWire wire = MqttWire.open(broker, self, timeout, log)) {
      return run(wire, roster, assignment);
    }
  }

  Result run(Wire wire, Roster roster, Assignment assignment)
      throws IOException, InterruptedException {
    Session session =
        new Session(wire, roster, self, roster.settings(describe(assignment)), timeout, log);
    try {
      session.join(false);
      Result result = perform(session, roster, assignment);
      session.leave();
      return result;
    } catch (AgentFailure e) {
      session.abort(String.valueOf(e.getMessage()));
      throw new IOException(e.getMessage(), e);
    } catch (RuntimeException e) {
      session.abort(String.valueOf(e.getMessage()));
      throw e;
    }
  }

  /** Takes part in every run that an experiment leads, until its thread is interrupted. */
  public void serve(AgentBroker broker, Consumer<Result> results)
      throws IOException, InterruptedException {
    Roster roster = Roster.of(bench, true);
    try (MqttWire wire = MqttWire.open(broker, self, timeout, log)) {
      log.accept("waiting for an experiment to plan");
      while (!Thread.interrupted()) {
        Session session = new Session(wire, roster, self, roster.ledSettings(), timeout, log);
        try {
          serveOnce(session, roster, results);
        } catch (AgentFailure | BadInputException e) {
          session.abort(String.valueOf(e.getMessage()));
          log.accept("no plan: " + e.getMessage());
        }
      }
    }
    throw new InterruptedException();
  }

  private void serveOnce(Session session, Roster roster, Consumer<Result> results)
      throws InterruptedException {
    int leader = roster.leader();
    session.join(true);
    String text =
        Objects.requireNonNull(
            session.receive(List.of(leader), SessionTransport.ASSIGNMENT_ROUND).get(leader));
    Assignment assignment =
        AgentJson.read(text, Assignment.class).orElseThrow(() -> session.unreadable(leader));
    Result result = perform(session, roster, assignment);
    session.send(leader, SessionTransport.OUTCOME_ROUND, AgentJson.write(result.outcome()));
    results.accept(result);
    session.leave();
  }

  private Result perform(Session session, Roster roster, Assignment assignment) {
    long startNanos = System.nanoTime();
    Assignment.Outcome outcome =
        assignment.run(new SessionTransport(session, roster.agents(), self));
    return new Result(outcome, Duration.ofNanos(System.nanoTime() - startNanos));
  }

  private static String describe(Assignment assignment) {
    Terms terms = assignment.terms();
    return assignment.algorithm()
        + ", epsilon "
        + terms.epsilon()
        + ", allowed EMR "
        + terms.limit().allowedEmr()
        + ", emrPerPower "
        + terms.emrPerPower();
  }
}
