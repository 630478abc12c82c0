package org.safecharge.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.safecharge.model.Bench;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.internal.distributed.Assignment;
import org.safecharge.plan.internal.distributed.DistributedAlgorithm;

/** Runs one agent on each of several threads, and gives the one-process answer to compare with. */
final class AgentRuns implements AutoCloseable {
  static final Path EIGHT_CHARGERS = Path.of("src/test/resources/cases/eight-chargers.yaml");
  static final Duration PATIENT = Duration.ofMinutes(1);

  private final ExecutorService threads = Executors.newCachedThreadPool();

  static PlanRequest request(Bench bench, DistributedAlgorithm algorithm) {
    return PlanRequest.of(bench, algorithm.problem()).withEpsilon(0.4);
  }

  static ChargerAgent agent(Bench bench, int place, Duration timeout) {
    return new ChargerAgent(bench, place, timeout, line -> {});
  }

  <T> Future<T> start(Callable<T> task) {
    return threads.submit(task);
  }

  /** The levels and the simulated counts must be those of {@code solve}. */
  static void assertAgree(
      PlanRequest request, DistributedAlgorithm algorithm, List<Future<ChargerAgent.Result>> agents)
      throws Exception {
    Plan plan = Planners.solve(request, algorithm.toString());
    assertThat(plan.levels().anyOn()).isTrue();
    for (int place = 0; place < agents.size(); place++) {
      Assignment.Outcome outcome = agents.get(place).get(2, TimeUnit.MINUTES).outcome();
      assertThat(outcome.level())
          .as("%s at %d", algorithm, place)
          .isCloseTo(plan.levels().get(place), within(1e-12));
      assertThat(outcome.simulated()).containsKeys("rounds", "messages", "delayHops");
      assertThat(plan.counts()).containsAllEntriesOf(outcome.simulated());
      assertThat(outcome.traffic().get("mqttBytes"))
          .isGreaterThan(outcome.traffic().get("mqttMessages"));
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
