package org.safecharge.agents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Bench;
import org.safecharge.model.MqttSettings;
import org.safecharge.plan.Gains;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.plan.internal.distributed.Assignment;
import org.safecharge.plan.internal.distributed.DistributedAlgorithm;
import org.safecharge.telemetry.Mosquitto;

/** Agents on threads of their own, and a real broker. */
class MosquittoAgentsTest {
  private final Bench bench = BenchFile.read(AgentRuns.EIGHT_CHARGERS).bench();

  @Test
  void eightAgentsGiveTheLevelsOfOneProcessAcrossABrokerRestart() throws Exception {
    DistributedAlgorithm algorithm = DistributedAlgorithm.PRIMAL_DUAL;
    PlanRequest request = AgentRuns.request(bench, algorithm);
    try (Mosquitto mosquitto = Mosquitto.start();
        AgentRuns runs = new AgentRuns()) {
      List<Future<ChargerAgent.Result>> agents = new ArrayList<>();
      try (BrokerRestart restart = new BrokerRestart(mosquitto, bench.name(), 12)) {
        for (Assignment assignment : Assignment.allOf(request, algorithm)) {
          ChargerAgent agent = AgentRuns.agent(bench, assignment.member().id(), AgentRuns.PATIENT);
          agents.add(runs.start(() -> agent.run(broker(mosquitto), assignment)));
        }
        restart.awaitStop();
        assertThat(agents).noneMatch(Future::isDone);
        mosquitto.resume();
      }
      AgentRuns.assertAgree(request, algorithm, agents);
    }
  }

  @Test
  void anExperimentNamesAMissingAgentAndPlansOnceItHasCome() throws Exception {
    try (Mosquitto mosquitto = Mosquitto.start();
        AgentRuns runs = new AgentRuns()) {
      Bench three = bench.withChargers(bench.chargers().subList(0, 3));
      IntFunction<Future<?>> serve =
          place ->
              runs.start(
                  () -> {
                    AgentRuns.agent(three, place, AgentRuns.PATIENT)
                        .serve(broker(mosquitto), result -> {});
                    return null;
                  });
      List<Future<?>> agents = new ArrayList<>(List.of(serve.apply(0), serve.apply(2)));
      // Neither this limit nor these gains are in the agents' own bench.
      PlanRequest request =
          PlanRequest.of(three.withLimitEmr(60), Problem.ADJUSTABLE)
              .withGains(Gains.of(new double[][] {{1, 0, 3}, {1, 2, 0}}));
      assertThatThrownBy(
              () ->
                  new AgentLeader(broker(mosquitto), Duration.ofSeconds(1)).plan(request, "scape"))
          .hasMessageContaining("waiting for agent")
          .hasMessageContaining("c2");

      agents.add(serve.apply(1));
      for (String algorithm : List.of("scape", "lightweight")) {
        Plan plan = new AgentLeader(broker(mosquitto), AgentRuns.PATIENT).plan(request, algorithm);
        assertThat(plan.certificate().safe()).isTrue();
        assertThat(plan.counts())
            .containsKeys("messages", "mqttMessages", "mqttBytes", "mqttMillis");
        assertThat(plan.levels().toArray())
            .containsExactly(Planners.solve(request, algorithm).levels().toArray(), within(1e-12));
      }
      AgentLeader hurried = new AgentLeader(broker(mosquitto), AgentRuns.PATIENT);
      assertThatThrownBy(() -> hurried.plan(request.withProgress(() -> true), "scape"))
          .hasMessageContaining("time limit");
      assertThat(agents).noneMatch(Future::isDone);
    }
  }

  private AgentBroker broker(Mosquitto mosquitto) {
    return new AgentBroker(bench.name(), MqttSettings.outside(mosquitto.url()), mosquitto.url());
  }
}
