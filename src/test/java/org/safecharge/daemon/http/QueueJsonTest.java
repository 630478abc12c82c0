package org.safecharge.daemon.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.safecharge.daemon.run.PendingPrompts;
import org.safecharge.operator.Prompt;

class QueueJsonTest {
  @Test
  void aFoilPromptGivesTheWantedLevelAndWhatTheLastAttemptReached() {
    JsonNode first =
        QueueJson.prompt(new PendingPrompts.Pending(1, new Prompt.SetFoil("c4", 1, null)));
    assertThat(first.get("kind").asText()).isEqualTo("set-foil");
    assertThat(first.get("charger").asText()).isEqualTo("c4");
    assertThat(first.get("level").asDouble()).isEqualTo(1);
    assertThat(first.has("measured")).isFalse();

    JsonNode correction =
        QueueJson.prompt(new PendingPrompts.Pending(2, new Prompt.SetFoil("c4", 0.4, 0.55)));
    assertThat(correction.get("level").asDouble()).isEqualTo(0.4);
    assertThat(correction.get("measured").asDouble()).isEqualTo(0.55);
  }
}
