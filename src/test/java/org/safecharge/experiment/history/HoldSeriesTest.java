package org.safecharge.experiment.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HoldSeriesTest {
  @Test
  void aLongHoldIsThinnedWithoutChangingItsMeansOrCountingSilenceAsZero() {
    Map<Integer, HoldSeries> byTrial = new HashMap<>();
    for (int minute = 1; minute <= 50_000; minute++) {
      Observation powerMw = minute % 2 == 0 ? Observation.exactly(4) : null;
      HoldSeries.addTo(
          byTrial,
          new HoldInterval(
              1, 60.0 * minute, 60, List.of(new HoldInterval.NodePower("n1", powerMw, 4, 0))));
    }
    HoldSeries series = byTrial.get(1);
    assertThat(series.bins())
        .hasSizeBetween(HoldSeries.MAX_BINS / 2, HoldSeries.MAX_BINS)
        .allMatch(bin -> bin.meanMw(0) == 4);
    assertThat(series.heardSeconds(0)).isEqualTo(25_000 * 60);
  }
}
