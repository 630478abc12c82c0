package org.safecharge.experiment.hold;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.safecharge.experiment.history.HoldInterval;
import org.safecharge.experiment.history.Observation;
import org.safecharge.model.Censoring;

class NodeWatchTest {
  private static NodeWatch after(Censoring censoring, double... powersMw) {
    NodeWatch watch = new NodeWatch(new double[] {10}, 0.2);
    for (double powerMw : powersMw) {
      watch.note(
          new HoldInterval(
              1,
              0,
              60,
              List.of(
                  new HoldInterval.NodePower(
                      "n1", new Observation(powerMw, censoring, 10, 0), 10, 0))));
    }
    return watch;
  }

  @Test
  void onlyAPowerThatStaysOnOneSideHasDeparted() {
    assertThat(after(Censoring.EXACT, 7, 7, 7).departed()).containsExactly(0);
    assertThat(after(Censoring.EXACT, 7, 13, 7, 13, 7, 7, 9, 7).departed()).isEmpty();
    assertThat(after(Censoring.AT_LEAST, 7, 7, 7).departed()).isEmpty();
  }

  @Test
  void aPowerThatIsNotTheSumOfUnchangedGainsIsAcceptedAsItIs() {
    NodeWatch watch = after(Censoring.EXACT, 7, 7, 7);
    assertThat(watch.offsetMw(0, 10, 10.5)).isEqualTo(-3.5);
    assertThat(watch.offsetMw(0, 10, 7.5)).isZero();
  }
}
