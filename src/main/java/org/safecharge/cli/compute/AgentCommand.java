package org.safecharge.cli.compute;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.safecharge.agents.AgentBroker;
import org.safecharge.agents.ChargerAgent;
import org.safecharge.cli.terminal.Exit;
import org.safecharge.cli.terminal.Output;
import org.safecharge.experiment.history.SampledUtility;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.document.Quantities;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.MqttSettings;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Problem;
import org.safecharge.plan.internal.LevelText;
import org.safecharge.plan.internal.distributed.Assignment;
import org.safecharge.plan.internal.distributed.DistributedAlgorithm;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "agent",
    description =
        "Work out one charger's level with the other chargers' agents, over MQTT. It switches nothing.")
public final class AgentCommand implements Callable<Integer> {
  @Mixin private BenchUnderLimit input;
  @Mixin private Output output;

  @Option(
      names = "--charger",
      required = true,
      paramLabel = "ID",
      description = "The charger that this agent stands for.")
  private String chargerId;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The broker as this host reaches it, in place of the bench file's.")
  private @Nullable String url;

  @Option(names = "--problem", paramLabel = "PROBLEM", description = "adjustable or fair.")
  private @Nullable Problem problem;

  @Option(
      names = "--algorithm",
      paramLabel = "A",
      description =
          "For adjustable: scape, scape-no-sink, set-cover, lightweight. For fair: primal-dual, area-division, equal.")
  private @Nullable String algorithm;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description =
          "The error that the algorithm may make (default: " + PlanRequest.DEFAULT_EPSILON + ").")
  private @Nullable Double epsilon;

  @Option(
      names = "--serve",
      description = "Plan for experiments until stopped. They give the problem and the algorithm.")
  private boolean serve;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description =
          "Give up on the broker or an agent that is silent for this long (default: 30s).")
  private @Nullable String timeoutText;

  @Override
  public Integer call() throws IOException, InterruptedException {
    BenchSetup setup = input.setup();
    Bench bench = input.underLimit(setup.bench());
    int self = bench.indexOfCharger(chargerId);
    if (self < 0) {
      throw new BadInputException(
          "--charger: " + input.fileName() + " has no charger " + chargerId);
    }
    MqttSettings mqtt = setup.wiring().mqtt();
    AgentBroker broker = new AgentBroker(bench.name(), mqtt, brokerUrl(mqtt));
    ChargerAgent agent =
        new ChargerAgent(
            bench, self, timeout(), line -> output.progress().println(chargerId + ": " + line));
    if (serve) {
      if (problem != null || algorithm != null || epsilon != null || input.limitEmr() != null) {
        throw new BadInputException(
            "with --serve, the experiment gives the problem, algorithm, epsilon and limit; leave them out");
      }
      agent.serve(broker, this::print);
    } else {
      print(agent.run(broker, assignments(setup, bench).get(self)));
    }
    return Exit.OK;
  }

  private List<Assignment> assignments(BenchSetup setup, Bench bench) {
    if (problem == null || algorithm == null) {
      throw new BadInputException("give --problem and --algorithm, or --serve");
    }
    PlanRequest request =
        PlanRequest.of(bench, problem)
            .withEpsilon(epsilon == null ? PlanRequest.DEFAULT_EPSILON : epsilon);
    if (setup.calibration().isPresent()) {
      request = request.withGains(SampledUtility.unsampled(setup.bestFit(), bench));
    }
    return Assignment.allOf(request, DistributedAlgorithm.named(problem, algorithm));
  }

  private String brokerUrl(MqttSettings mqtt) {
    String given = url != null ? url : mqtt.url();
    if (given == null && mqtt.port() == 0) {
      throw new BadInputException(
          input.fileName() + " lets the broker pick its port, so give --url");
    }
    return given != null ? given : mqtt.localUrl();
  }

  private Duration timeout() {
    Duration timeout;
    try {
      timeout =
          timeoutText == null ? ChargerAgent.DEFAULT_TIMEOUT : Quantities.duration(timeoutText);
    } catch (BadInputException | IllegalArgumentException e) {
      throw new BadInputException("--timeout: " + e.getMessage(), e);
    }
    if (timeout.toSeconds() < 1) {
      throw new BadInputException("--timeout must be at least 1s");
    }
    return timeout;
  }

  private void print(ChargerAgent.Result result) {
    Assignment.Outcome outcome = result.outcome();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("charger", chargerId);
    fields.put("level", outcome.level());
    fields.putAll(outcome.simulated());
    fields.putAll(outcome.traffic());
    fields.put("mqttMillis", result.elapsed().toMillis());
    fields.put("notes", outcome.notes());
    output.result(
        fields,
        out -> {
          out.println(
              "Charger "
                  + chargerId
                  + " proposes level "
                  + LevelText.of(outcome.level())
                  + ". Nothing was switched.");
          out.printf(
              Locale.ROOT,
              "All agents together sent %d MQTT messages, %d bytes, in %.2f s.%n",
              outcome.traffic().get("mqttMessages"),
              outcome.traffic().get("mqttBytes"),
              result.elapsed().toMillis() / 1000.0);
          out.printf(
              Locale.ROOT,
              "The papers' radios would take %d messages in %d rounds (simulated).%n",
              outcome.simulated().get("messages"),
              outcome.simulated().get("rounds"));
          outcome.notes().forEach(out::println);
        });
  }
}
