package org.safecharge.agents;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.safecharge.cli.Main;
import org.safecharge.files.bench.BenchFile;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.internal.distributed.DistributedAlgorithm;
import org.safecharge.telemetry.Mosquitto;

/** Eight real {@code agent} processes, in random order, on Mosquitto with its default delays. */
@EnabledIfSystemProperty(named = "agentProcesses", matches = "true")
class AgentProcessesTest {
  @TempDir Path folder;

  @ParameterizedTest(name = "{0}, restart {1}")
  @CsvSource({
    "SCAPE, true",
    "PRIMAL_DUAL, true",
    "AREA_DIVISION, true",
    "LIGHTWEIGHT, true",
    "SCAPE_NO_SINK, true",
    "SCAPE, false",
    "PRIMAL_DUAL, false",
    "AREA_DIVISION, false",
    "LIGHTWEIGHT, false",
    "SCAPE_NO_SINK, false"
  })
  void giveTheLevelsOfSolve(DistributedAlgorithm algorithm, boolean restart) throws Exception {
    Bench bench = BenchFile.read(AgentRuns.EIGHT_CHARGERS).bench();
    Plan plan = Planners.solve(PlanRequest.of(bench, algorithm.problem()), algorithm.toString());
    List<String> ids = new ArrayList<>(bench.chargers().stream().map(Charger::id).toList());
    Collections.shuffle(ids, new Random(algorithm.toString().hashCode()));
    Map<String, Process> processes = new LinkedHashMap<>();
    try (Mosquitto mosquitto = Mosquitto.start("set_tcp_nodelay false");
        BrokerRestart outage = restart ? new BrokerRestart(mosquitto, bench.name(), 4) : null) {
      for (String id : ids) {
        processes.put(id, start(id, mosquitto.url(), algorithm));
      }
      if (outage != null) {
        outage.awaitStop();
        Thread.sleep(1000);
        assertThat(processes.values()).allMatch(Process::isAlive);
        mosquitto.resume();
      }
      double worst = 0;
      String last = "";
      for (String id : ids) {
        assertThat(processes.get(id).waitFor(5, TimeUnit.MINUTES)).isTrue();
        last = Files.readString(folder.resolve(id));
        assertThat(processes.get(id).exitValue()).as(last).isZero();
        JsonNode json = new ObjectMapper().readTree(last);
        assertThat(json.get("charger").asText()).isEqualTo(id);
        worst =
            Math.max(
                worst,
                Math.abs(
                    json.get("level").asDouble() - plan.levels().get(bench.indexOfCharger(id))));
      }
      System.out.printf(
          "%s, restart %s: largest difference %s; %s", algorithm, restart, worst, last);
      assertThat(worst).isLessThan(0.001);
    } finally {
      processes.values().forEach(Process::destroyForcibly);
    }
  }

  private Process start(String id, String url, DistributedAlgorithm algorithm) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "agent",
            AgentRuns.EIGHT_CHARGERS.toString(),
            "--charger",
            id,
            "--url",
            url,
            "--problem",
            algorithm.problem().toString(),
            "--algorithm",
            algorithm.toString(),
            "--json")
        .redirectOutput(folder.resolve(id).toFile())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }
}
