package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.safecharge.experiment.history.RunEvent;
import org.safecharge.files.bench.BenchSetup;
import org.safecharge.files.experiment.ExperimentFile;
import org.safecharge.journal.RunStatus;
import org.safecharge.model.Levels;
import org.safecharge.plan.Planners;

class AgentPlanTest {
  private static final String EXPERIMENT =
      """
      version: 1
      algorithms: [scape]
      steps:
        - plan: {problem: adjustable, agents: true}
        - apply
      """;

  @TempDir Path folder;

  @Test
  void unsafeLevelsFromTheAgentsAreLoweredAndAMissingAgentFailsTheRun() throws Exception {
    try (LightBench bench = new LightBench(LightBench.eightChargers(folder), 0, folder)) {
      bench.agents =
          (request, algorithm) -> {
            throw new IOException("timed out waiting for agent c3");
          };
      ExperimentRunner.Ending ending = bench.run(EXPERIMENT);
      assertThat(ending.status()).isEqualTo(RunStatus.FAILED);
      assertThat(ending.reason()).contains("agent c3");
      assertThat(bench.history().trials().get(0).applied()).isEmpty();

      bench.agents =
          (request, algorithm) ->
              Planners.certify(request, Levels.all(8, 1), List.of(), Map.of("mqttMessages", 7L));
      assertThat(bench.resume().status()).isEqualTo(RunStatus.COMPLETED);
      RunEvent.Planned planned = bench.history().events().all(RunEvent.Planned.class).get(0);
      assertThat(planned.plan().counts()).containsEntry("mqttMessages", 7L);
      assertThat(planned.plan().notes()).anyMatch(note -> note.contains("lowered"));
      assertThat(bench.history().trials().get(0).applied().orElseThrow().certificate().safe())
          .isTrue();
    }
  }

  @Test
  void aFileThatGivesTheAgentsNothingToRunIsRefused() throws IOException {
    BenchSetup setup = LightBench.eightChargers(folder);
    assertThatThrownBy(
            () -> ExperimentFile.parse(EXPERIMENT.replace("scape", "default"), "e.yaml", setup))
        .hasMessageContaining("name one under 'algorithms'");
    assertThatThrownBy(
            () -> ExperimentFile.parse(EXPERIMENT.replace("adjustable", "onoff"), "e.yaml", setup))
        .hasMessageContaining("only the adjustable and fair problems");
  }
}
