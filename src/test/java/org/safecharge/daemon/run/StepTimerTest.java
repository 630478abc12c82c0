package org.safecharge.daemon.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class StepTimerTest {
  @Test
  void aBreakDoesNotSpoilTheEstimateAndANewStepStartsAfresh() {
    StepTimer timer = new StepTimer();
    long[] seconds = {0, 20, 40, 940, 960};
    for (int done = 0; done < seconds.length; done++) {
      timer.onProgress("sweep", done, 10, Duration.ofSeconds(seconds[done]).toNanos());
    }
    assertThat(timer.timeLeft()).contains(Duration.ofMinutes(2));

    timer.onProgress("sample", 5, 10, Duration.ofSeconds(961).toNanos());
    assertThat(timer.timeLeft()).isEmpty();
  }
}
