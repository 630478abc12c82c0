package org.safecharge.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.safecharge.exposure.RandomBenches;
import org.safecharge.journal.Event;
import org.safecharge.journal.EventJson;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;

class StoredPlanTest {
  @Test
  void aPlanIsReadBackWithItsCountsOrWithNone() {
    Plan plan = Planners.solve(PlanRequest.of(RandomBenches.of(1, 5), Problem.ADJUSTABLE), "scape");
    String json = EventJson.write(plan);

    assertThat(plan.counts()).containsKey("messages");
    assertThat(read(json)).isEqualTo(plan);
    assertThat(read(json.replaceFirst(",\"counts\":\\{[^}]*}", "")).counts()).isEmpty();
  }

  private static Plan read(String json) {
    return EventJson.read(new Event(1, Instant.EPOCH, "plan", json), Plan.class);
  }
}
